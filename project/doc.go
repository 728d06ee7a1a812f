// Package project holds an interpreter's data (wells, MT profiles, results and
// figures) and the SQLite file that keeps them.
//
// Data is kept as it came, in its own units. Every change is one transaction
// and can be undone. A Project may be used from many goroutines at once.
package project

// Package assets holds the files that are built into the program: fonts, tables and templates.
package assets

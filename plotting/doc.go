// Package plotting draws a project.Figure: on screen through a View, and as PNG, SVG and PDF
// through Write and Save. One drawing code serves all four. It also writes reports.
package plotting

package assets

import _ "embed" // for the templates

// LogTemplates holds the built-in layouts of log plots: JSON lists of tracks, by name.
//
//go:embed templates.json
var LogTemplates []byte

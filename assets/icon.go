package assets

import _ "embed" // for the icon

// Icon is the program's icon, a PNG of 512 pixels made by "rsvg-convert -w 512 icon.svg".
//
//go:embed icon.png
var Icon []byte

package assets

import _ "embed" // for the fonts

// The TrueType fonts of every figure. They cover Latin, Greek, Cyrillic, Arabic and superscripts.
var (
	//go:embed fonts/DejaVuSansCondensed.ttf
	FontRegular []byte
	//go:embed fonts/DejaVuSansCondensed-Bold.ttf
	FontBold []byte
)

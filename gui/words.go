package gui

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/petrostation/petrostation/project"
)

// sentence starts a message with a capital, unless its first word is a name, a path or a key.
func sentence(text string) string {
	first, _, _ := strings.Cut(text, " ")
	if first == "" || strings.ContainsFunc(first, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLower(r) }) {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// spoken turns an output's name, such as "by_station", into a label.
func spoken(name string) string {
	first, _, _ := strings.Cut(name, "_")
	return sentence(first) + strings.ReplaceAll(name[len(first):], "_", " ")
}

// itemTitle names an item in a tab or a list.
func itemTitle(item project.Item) string {
	switch {
	case item.Curve != "":
		return item.Curve + ": " + item.Name
	case item.Part != "" && item.Folder == project.InResults:
		return spoken(item.Part) + ": " + item.Name
	case item.Part != "":
		return item.Part + ": " + item.Name
	}
	return item.Name
}

// ownName is the last word of an item's path.
func ownName(item project.Item) string {
	return cmp.Or(item.Curve, item.Part, item.Name)
}

package engine

import (
	"cmp"

	"github.com/petrostation/petrostation/project"
)

// styleSettings apply to every figure, whether a recipe or a result's ready data.
var styleSettings = []Setting{
	{Key: "title", Label: "Title", Type: Text, Help: "Replaces the figure's title."},
	{Key: "note", Label: "Note", Type: Text, Advanced: true, Help: "A footnote under the figure."},
}

func applyStyle(j *job, figure *project.Figure) error {
	figure.Title, figure.Note = cmp.Or(j.text("title"), figure.Title), cmp.Or(j.text("note"), figure.Note)
	return nil
}

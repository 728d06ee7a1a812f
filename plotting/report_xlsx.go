package plotting

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/petrostation/petrostation/project"
)

// workbook writes sheets, and does nothing more after its first failure.
// Text goes in as text, so that none of it can become a formula.
type workbook struct {
	file   *excelize.File
	header int // a style
	err    error
}

const overviewSheet = "Contents"

func writeWorkbook(ctx context.Context, w io.Writer, title string, chapters []*chapter) (err error) {
	b := workbook{file: excelize.NewFile()}
	defer func() { err = errors.Join(err, b.file.Close()) }()
	b.header, b.err = b.file.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true}, Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"F0F2F5"}},
	})
	b.check(b.file.SetSheetName(b.file.GetSheetName(0), overviewSheet))
	b.check(b.file.SetDocProps(&excelize.DocProperties{Title: title, Creator: "Petrostation"}))
	var contents, scores, settings, messages [][]any
	for _, c := range chapters {
		name := c.title
		if c.synthetic {
			name += " (synthetic)"
		}
		for _, m := range c.result.Metrics {
			scores = append(scores, []any{name, m.Name, m.Label, cellOf(float64(m.Value)), m.Unit})
		}
		for _, f := range c.result.Used {
			settings = append(settings, []any{name, f.Name, f.Value, f.Unit})
		}
		for _, warning := range c.warnings {
			messages = append(messages, []any{name, "warning", warning})
		}
		for _, note := range c.result.Notes {
			messages = append(messages, []any{name, "note", note})
		}
	}
	b.list(b.newSheet("Scores"), []string{"result", "metric", "meaning", "value", "unit"}, scores)
	b.list(b.newSheet("Settings"), []string{"result", "key", "value", "unit"}, settings)
	b.list(b.newSheet("Warnings and notes"), []string{"result", "kind", "text"}, messages)
	b.figures(ctx, chapters)
	for _, c := range chapters {
		contents = append(contents, []any{c.title, c.label(), c.result.Version})
		for _, table := range c.tables {
			b.check(ctx.Err())
			sheet := b.newSheet(joined(" ", shortened(c.title, 18), table.Name))
			b.table(sheet, table.Table)
			contents = append(contents, []any{nil, nil, nil, cmp.Or(table.Title, table.Name), sheet, table.Rows()})
		}
	}
	b.list(overviewSheet, []string{"item", "what it is", "Petrostation version", "table", "sheet", "rows"}, contents)
	if b.err != nil {
		return b.err
	}
	return b.file.Write(w)
}

func (b *workbook) check(err error) { b.err = cmp.Or(b.err, err) }

func cellOf(v float64) any {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return v
}

func shortened(text string, most int) string {
	runes := []rune(text)
	return strings.TrimSpace(string(runes[:min(len(runes), most)]))
}

// newSheet adds a sheet under the nearest name that Excel allows and that is free.
func (b *workbook) newSheet(wanted string) string {
	wanted = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) || r < ' ' || r > 0xffff {
			return '-'
		}
		return r
	}, wanted)
	name := shortened(wanted, excelize.MaxSheetNameLength)
	for n := 2; slices.ContainsFunc(b.file.GetSheetList(), func(s string) bool { return strings.EqualFold(s, name) }); n++ {
		name = fmt.Sprintf("%s %d", shortened(wanted, excelize.MaxSheetNameLength-5), n)
	}
	_, err := b.file.NewSheet(name)
	b.check(err)
	return name
}

func (b *workbook) list(sheet string, headings []string, rows [][]any) {
	b.stream(sheet, headings, len(rows), func(i int) []any { return rows[i] })
}

// table writes numbers at full precision, and an array as a column for each bin.
func (b *workbook) table(sheet string, table project.Table) {
	var columns []project.Curve
	var headings []string
	for _, c := range table.Columns {
		if len(c.Bins) == 0 {
			columns = append(columns, c)
		}
		for i, at := range c.Bins {
			bin := c.Bin(i)
			if bin.Name == c.Name {
				bin.Name += " " + plain(at, 4)
			}
			columns = append(columns, bin)
		}
	}
	for _, c := range columns {
		headings = append(headings, c.Heading())
	}
	b.stream(sheet, headings, table.Rows(), func(row int) []any {
		cells := make([]any, len(columns))
		for i, c := range columns {
			if c.IsText() || len(c.Classes) > 0 {
				cells[i] = c.Cell(row)
			} else {
				cells[i] = cellOf(c.Values[row])
			}
		}
		return cells
	})
}

func (b *workbook) stream(sheet string, headings []string, rows int, row func(int) []any) {
	if rows >= excelize.TotalRows {
		b.check(fmt.Errorf("%s has %d rows, more than a sheet holds: export it as CSV", sheet, rows))
	}
	out, err := b.file.NewStreamWriter(sheet)
	if b.check(err); b.err != nil {
		return
	}
	header := make([]any, len(headings))
	widths := make([]int, len(headings))
	for i, heading := range headings {
		header[i], widths[i] = excelize.Cell{StyleID: b.header, Value: heading}, max(len([]rune(heading)), 10)
	}
	for i := range min(rows, 200) {
		for k, cell := range row(i) {
			text, _ := cell.(string)
			widths[k] = max(widths[k], len([]rune(text)))
		}
	}
	for i, width := range widths {
		b.check(out.SetColWidth(i+1, i+1, float64(min(width, 100)+2)))
	}
	b.check(out.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	b.check(out.SetRow("A1", header))
	for i := 0; i < rows && b.err == nil; i++ {
		b.check(out.SetRow(fmt.Sprintf("A%d", i+2), row(i)))
	}
	b.check(out.Flush())
}

// figures sets the figures one under another, at the size and resolution of a screen.
func (b *workbook) figures(ctx context.Context, chapters []*chapter) {
	const sheetRow = 20 // pixels
	sheet, row := "", 1
	for _, c := range chapters {
		for _, figure := range c.figures {
			if b.check(ctx.Err()); b.err != nil {
				return
			}
			if sheet == "" {
				sheet = b.newSheet("Figures")
			}
			var file bytes.Buffer
			page, name := figure.pageSize(Options{}), joined(": ", c.result.Name, figure.name)
			b.check(writePNG(&file, figure.scene, figure.homes(), page, 96))
			b.check(b.file.SetCellStr(sheet, fmt.Sprintf("A%d", row), name))
			b.check(b.file.AddPictureFromBytes(sheet, fmt.Sprintf("A%d", row+1), &excelize.Picture{
				Extension: ".png", File: file.Bytes(), Format: &excelize.GraphicOptions{AltText: name, Positioning: "oneCell"},
			}))
			row += int(page.Height()/sheetRow) + 4
		}
	}
}

package project

import (
	"cmp"
	"math"
	"regexp"
	"slices"

	"github.com/petrostation/petrostation/project/internal/text"
)

var topsFile = regexp.MustCompile(`(?i)tops|picks|markers|horizons`)

// listTops turns a table with a row for each well and a column for each top into one with a row for each pick.
func (t *wellTable) listTops() {
	asked := t.options.Role == Tops || t.options.Role == "" && topsFile.MatchString(t.file.stem()+" "+t.file.Sheet)
	isOther := func(c Curve) bool { return c.IsText() || isDepthHeading(c.Name) || c.Unit != "" && !isLength(c.Unit) }
	if !asked || t.wells.Name == "" || t.options.Depth != "" || slices.ContainsFunc(t.Curves, isOther) {
		return
	}
	isHead := func(c Curve) bool {
		return slices.ContainsFunc([]headings{latHeadings, lonHeadings, eastHeadings, northHeadings, datumHeadings}, func(h headings) bool { return h.has(c.Name) })
	}
	columns := slices.DeleteFunc(slices.Clone(t.Curves), isHead)
	if len(columns) == 0 || slices.ContainsFunc(columns, func(c Curve) bool { return c.Unit != columns[0].Unit }) {
		return
	}
	names, depths := Curve{Name: "Top", Text: []string{}}, Curve{Name: "MD", Unit: columns[0].Unit}
	var wells []string
	for row, well := range t.wells.Text {
		for _, c := range columns {
			if text.Finite(c.Values[row]) {
				wells, names.Text, depths.Values = append(wells, well), append(names.Text, c.Name), append(depths.Values, c.Values[row])
			}
		}
	}
	if len(wells) == 0 {
		return
	}
	t.describe(&depths)
	t.wells.Text, t.Curves, t.options.Role = wells, []Curve{depths, names}, Tops
	t.warnf("took each column for the measured depth of a top: %s", text.List(curveNames(columns)))
}

// checkOrder names a depth that breaks the order of a log or a survey, which is most often mistyped.
func (t *wellTable) checkOrder(well string, set DataSet) {
	depths := set.Depth.Values
	if set.Role != Logs && set.Role != Survey || len(depths) < 3 {
		return
	}
	var steps [3]int // up, level and down
	for i := 1; i < len(depths); i++ {
		steps[1+cmp.Compare(depths[i], depths[i-1])]++
	}
	direction := math.Copysign(1, float64(steps[2]-steps[0]))
	for i := 1; i < len(depths); i++ {
		if (depths[i]-depths[i-1])*direction < 0 {
			t.warnf("well %s: the depths turn back in %s, first from %s to %s; the rows are kept as they are",
				well, text.Count(min(steps[0], steps[2]), "place"), text.Format(depths[i-1]), text.Format(depths[i]))
			return
		}
	}
}

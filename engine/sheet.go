package engine

import "github.com/petrostation/petrostation/project"

// sheet builds a table row by row: text columns first, then numbers.
type sheet struct{ columns []project.Curve }

func newSheet(textColumns ...string) *sheet {
	s := &sheet{}
	for _, name := range textColumns {
		s.columns = append(s.columns, project.Curve{Name: name, Text: []string{}})
	}
	return s
}

func (s *sheet) numberColumn(name, unit string) *sheet {
	s.columns = append(s.columns, project.Curve{Name: name, Unit: unit, Values: project.Series{}})
	return s
}

func (s *sheet) add(texts []string, numbers ...float64) {
	for c, text := range texts {
		s.columns[c].Text = append(s.columns[c].Text, text)
	}
	for c, v := range numbers {
		column := &s.columns[len(texts)+c]
		column.Values = append(column.Values, v)
	}
}

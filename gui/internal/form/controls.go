package form

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/petrostation/petrostation/engine"
	"github.com/petrostation/petrostation/gui/internal/look"
	"github.com/petrostation/petrostation/project"
)

func inputHelp(input engine.Input) string {
	help := input.Help
	if unit := input.Kind.Info().Unit; unit != "" && !input.Measured {
		help += " Choose a curve, or type a number in " + project.UnitLabel(unit) + "."
	}
	return help + "\nKey: " + input.Key
}

func settingHelp(s engine.Setting) string {
	help := s.Help
	if s.Min != s.Max {
		help += fmt.Sprintf(" From %.10g to %.10g.", s.Min, s.Max)
	}
	return help + "\nKey: " + s.Key
}

// entry returns a text field for a key. The request follows each keystroke,
// and listeners hear when the user leaves the field.
func (f *Form) entry(key string) *look.Entry {
	entry, told := look.NewEntry(), f.request.Settings[key]
	entry.Text = told
	entry.OnChanged = func(text string) { f.request.Settings[key] = strings.TrimSpace(text) }
	entry.OnLeft = func() {
		if told != f.request.Settings[key] {
			told = f.request.Settings[key]
			f.changed()
		}
	}
	entry.OnSubmitted = func(string) {
		if entry.OnLeft(); f.OnSubmitted != nil {
			f.OnSubmitted()
		}
	}
	f.entries[key] = entry
	return entry
}

func fill(entry *look.Entry, text string) {
	entry.SetText(text)
	entry.OnLeft()
}

// suggest gives an entry a list to pick from: one word, or with many a comma-separated list of them.
func suggest(entry *look.Entry, many bool, options func() []string, extra ...*fyne.MenuItem) *look.Entry {
	button := look.NewIconLink("Choose", theme.MenuDropDownIcon(), func() {
		if many {
			chosen := strings.FieldsFunc(entry.Text, func(r rune) bool { return r == ',' })
			look.ShowTicks(entry, options(), chosen, func(now []string) { fill(entry, strings.Join(now, ",")) })
			return
		}
		items := []*fyne.MenuItem{fyne.NewMenuItem("Default", func() { fill(entry, "") })}
		for _, option := range options() {
			items = append(items, fyne.NewMenuItem(option, func() { fill(entry, option) }))
		}
		look.ShowMenu(entry, append(items, extra...)...)
	})
	button.Help = ""
	entry.ActionItem = button
	return entry
}

func (f *Form) inputControl(input engine.Input) fyne.CanvasObject {
	return suggest(f.entry(input.Key), input.Many, func() []string {
		curves := Curves(f.wells(), input.Kind)
		if input.Optional && !input.Many {
			return append([]string{"none"}, curves...)
		}
		return curves
	})
}

func (f *Form) settingControl(s engine.Setting) fyne.CanvasObject {
	switch s.Type {
	case engine.Choice:
		return f.choice(s)
	case engine.Switch:
		check := widget.NewCheck("", func(on bool) { f.set(s.Key, map[bool]string{true: "yes", false: "no"}[on]) })
		f.selectors[s.Key] = func(value string) { check.Checked = value == "yes"; check.Refresh() }
		return check
	case engine.Choices:
		return suggest(f.entry(s.Key), true, func() []string { return s.Choices })
	case engine.ZoneNames:
		return suggest(f.entry(s.Key), true, f.zones)
	case engine.StationName:
		return suggest(f.entry(s.Key), false, f.stations)
	case engine.ResultName, engine.ResultOrFile, engine.File:
		return f.source(s)
	}
	entry := f.entry(s.Key)
	if len(s.Choices) > 0 {
		return suggest(entry, false, func() []string { return s.Choices })
	}
	if s.Unit == "" {
		return entry
	}
	unit := look.NewText(project.UnitLabel(s.Unit), look.Muted)
	unit.SizeName = theme.SizeNameCaptionText
	return container.NewStack(entry, container.NewBorder(nil, nil, nil, look.Inset(unit, 0, 7, 0, 0)))
}

func (f *Form) choice(s engine.Setting) fyne.CanvasObject {
	const unset = "(default)"
	options := s.Choices
	if s.Default == "" {
		options = append([]string{unset}, options...)
	}
	choice := widget.NewSelect(options, func(value string) { f.set(s.Key, strings.TrimPrefix(value, unset)) })
	choice.PlaceHolder = "—"
	f.selectors[s.Key] = func(value string) { choice.Selected = value; choice.Refresh() }
	return look.Bordered(choice)
}

// source is the field of a result's name or a file's path.
func (f *Form) source(s engine.Setting) fyne.CanvasObject {
	entry := f.entry(s.Key)
	var extra []*fyne.MenuItem
	if s.Type != engine.ResultName {
		extra = append(extra, fyne.NewMenuItem("File…", func() { f.Browse(func(path string) { fill(entry, path) }) }))
	}
	return suggest(entry, false, func() (names []string) {
		for _, result := range f.project.Results() {
			if s.Type != engine.File && (len(s.Choices) == 0 || slices.Contains(s.Choices, result.Method)) {
				names = append(names, result.Name)
			}
		}
		return names
	}, extra...)
}

func (f *Form) wells() []project.Well {
	return slices.DeleteFunc(f.project.Wells(), func(w project.Well) bool {
		return len(f.request.Wells) > 0 && !slices.Contains(f.request.Wells, w.Name)
	})
}

// Curves lists the wells' curves as "DATASET/CURVE", those of a kind first.
func Curves(wells []project.Well, first project.Kind) []string {
	var fitting, others []string
	seen := map[string]bool{}
	for _, well := range wells {
		for _, set := range well.Sets {
			for _, curve := range set.Curves {
				switch ref := set.Name + "/" + curve.Name; {
				case seen[ref] || set.Role == project.Tops:
				case curve.Kind == first && first != "":
					fitting, seen[ref] = append(fitting, ref), true
				default:
					others, seen[ref] = append(others, ref), true
				}
			}
		}
	}
	return append(fitting, others...)
}

func (f *Form) zones() []string {
	var names []string
	for _, well := range f.wells() {
		// A well whose tops cannot be read offers none, and the run then says why.
		zones, _ := f.project.Zones(well)
		for _, zone := range zones {
			if !slices.Contains(names, zone.Name) {
				names = append(names, zone.Name)
			}
		}
	}
	return names
}

func (f *Form) stations() []string {
	var names []string
	for _, profile := range f.project.Profiles() {
		if f.request.Profile == "" || f.request.Profile == profile.Name {
			for _, station := range profile.Stations {
				names = append(names, station.Name)
			}
		}
	}
	return names
}

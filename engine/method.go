// Package engine declares Petrostation's methods and runs them on a project.
//
// A method is declared once, in a file of its own. Its form in the window, its
// keys on the command line and its reference page all come from that.
package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/petrostation/petrostation/project"
)

// Version is the program's version, which every result records.
const Version = "1.0.0"

// Method describes one thing that the engine can compute, edit or draw.
type Method struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	// Help is a sentence or two, shown above the form.
	Help  string `json:"help"`
	Group string `json:"group"`
	Scope Scope  `json:"scope"`
	// Edits marks a method that changes the project's data and leaves no result.
	Edits    bool      `json:"edits,omitempty"`
	Inputs   []Input   `json:"inputs"`
	Settings []Setting `json:"settings"`
	Outputs  []Output  `json:"outputs"`
	Presets  []Preset  `json:"presets,omitempty"`

	// step places the method in its group's menu, in the order of work. Those without one come last.
	step int
	run  func(*job) error
	// apply uses the model that run kept, on other wells.
	apply func(*job) error
	// draw takes the place of run in a kind of plot.
	draw func(*job) (project.Figure, error)
	// propose fills in the form from the data, through job.use. It must be quick.
	propose func(*job) error
	// wholeWells leaves out the keys that limit a run to an interval.
	wholeWells bool
}

// Scope says what a method runs on.
type Scope string

// The scopes.
const (
	OnWells   Scope = "wells"
	OnProfile Scope = "profile"
	OnBoth    Scope = "wells and profile"
	OnProject Scope = "project"
)

// HasWells reports whether the scope takes wells.
func (s Scope) HasWells() bool { return s == OnWells || s == OnBoth }

// HasProfile reports whether the scope takes a profile.
func (s Scope) HasProfile() bool { return s == OnProfile || s == OnBoth }

// The groups of methods, in the order of the menus.
const (
	groupBasics     = "Log basics"
	groupSaturation = "Water saturation"
	groupLearning   = "Learning"
	groupPerm       = "Permeability"
	groupVelocities = "Velocities"
	groupSourceRock = "Source rock"
	groupWellEdits  = "Well data"
	groupMT         = "Magnetotellurics"
	groupWellsAndMT = "Wells and MT"
	groupPlots      = "Plots"
)

var groupOrder = []string{groupBasics, groupSaturation, groupLearning, groupPerm, groupVelocities,
	groupSourceRock, groupWellEdits, groupMT, groupWellsAndMT, groupPlots}

// Input is a curve that a method reads. Its key takes "CURVE", "DATASET/CURVE",
// a number in the kind's working unit, or "none". Left unset, it is found by its kind.
type Input struct {
	Key   string `json:"key"`
	Label string `json:"label"`
	Help  string `json:"help"`
	// Kind is empty for any curve, which then comes in the working unit of its own kind.
	Kind project.Kind `json:"kind,omitempty"`
	// Default is the number that stands in where a well has no such curve.
	Default  string `json:"default,omitempty"`
	Optional bool   `json:"optional,omitempty"`
	// Manual inputs are used only when they are set.
	Manual bool `json:"manual,omitempty"`
	// Measured inputs, such as core, keep their own depths. They are sought in
	// point data first and never among results, and only some wells need have them.
	Measured bool `json:"measured,omitempty"`
	// Many inputs take a comma-separated list.
	Many bool `json:"many,omitempty"`
	// When is as in Setting. An input is not sought while it does not hold.
	When     string `json:"when,omitempty"`
	Advanced bool   `json:"advanced,omitempty"`

	// raw leaves the values in the curve's own unit.
	raw bool
	// also lists further kinds to seek, where the well has none of Kind.
	also []project.Kind
}

// Output is something that a method gives.
type Output struct {
	// Kind is "curve", "metric", "table" or "figure".
	Kind string `json:"kind"`
	Name string `json:"name"`
	Help string `json:"help"`
}

func curveOutput(name, help string) Output  { return Output{"curve", name, help} }
func metricOutput(name, help string) Output { return Output{"metric", name, help} }
func tableOutput(name, help string) Output  { return Output{"table", name, help} }
func figureOutput(name, help string) Output { return Output{"figure", name, help} }

// Preset is a named set of keys, chosen by the key "preset". Keys that the user sets win over it.
type Preset struct {
	Name     string            `json:"name"`
	Help     string            `json:"help"`
	Settings map[string]string `json:"settings"`
}

var registry []Method

// register adds a method or a kind of plot, with the keys that all of its sort take.
func register(m Method) {
	m.Scope = cmp.Or(m.Scope, OnWells)
	// Empty lists stay lists in JSON.
	m.Inputs, m.Settings, m.Outputs = append([]Input{}, m.Inputs...), append([]Setting{}, m.Settings...), append([]Output{}, m.Outputs...)
	if len(m.Presets) > 0 {
		preset := Setting{Key: "preset", Label: "Preset", Type: Choice, Help: "A ready set of keys."}
		for _, p := range m.Presets {
			preset.Choices = append(preset.Choices, p.Name)
			preset.Help += " " + p.Name + ": " + p.Help
		}
		m.Settings = slices.Insert(m.Settings, 0, preset)
	}
	if m.Scope == OnWells && len(m.Inputs) > 0 && !m.Edits && !m.wholeWells {
		m.Settings = append(m.Settings, intervalSettings...)
	}
	if m.draw != nil {
		m.Group, m.Settings = groupPlots, append(m.Settings, styleSettings(m)...)
	}
	registry = append(registry, m)
}

func registered(plots bool) []Method {
	methods := slices.DeleteFunc(slices.Clone(registry), func(m Method) bool { return (m.draw != nil) != plots })
	slices.SortStableFunc(methods, func(a, b Method) int {
		return cmp.Or(slices.Index(groupOrder, a.Group)-slices.Index(groupOrder, b.Group),
			cmp.Or(a.step, len(methods))-cmp.Or(b.step, len(methods)), strings.Compare(a.Name, b.Name))
	})
	return methods
}

// Methods lists the methods, by group.
func Methods() []Method { return registered(false) }

// PlotKinds lists the kinds of plot, which are declared as methods are.
func PlotKinds() []Method { return registered(true) }

// FindMethod finds a method by name.
func FindMethod(name string) (Method, error) { return findIn(Methods(), "method", name) }

// FindPlotKind finds a kind of plot by name. The empty name gives the keys of
// a figure that is ready data.
func FindPlotKind(name string) (Method, error) {
	if name == "" {
		return Method{Title: "Figure", Scope: OnProject, Settings: styleSettings(Method{})}, nil
	}
	return findIn(PlotKinds(), "kind of plot", name)
}

func findIn(methods []Method, what, name string) (Method, error) {
	var names []string
	for _, m := range methods {
		if m.Name == name {
			return m, nil
		}
		names = append(names, m.Name)
	}
	return Method{}, fmt.Errorf("there is no %s %q; choose from %s", what, name, strings.Join(names, ", "))
}

func (m Method) setting(key string) (Setting, bool) {
	i := slices.IndexFunc(m.Settings, func(s Setting) bool { return s.Key == key })
	if i < 0 {
		return Setting{}, false
	}
	return m.Settings[i], true
}

// Keys lists the keys of the method's inputs and settings.
func (m Method) Keys() []string {
	var keys []string
	for _, input := range m.Inputs {
		keys = append(keys, input.Key)
	}
	for _, setting := range m.Settings {
		keys = append(keys, setting.Key)
	}
	return keys
}

package look

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Entry is a line of text that also tells when editing ends, and lets its owner see keys first.
type Entry struct {
	widget.Entry
	// OnLeft is called when the entry loses the keyboard.
	OnLeft func()
	// OnKey returns true for a key that it has dealt with.
	OnKey func(fyne.KeyName) bool
}

// NewEntry returns an empty entry.
func NewEntry() *Entry {
	e := &Entry{}
	e.Wrapping = fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

// FocusLost implements fyne.Focusable.
func (e *Entry) FocusLost() {
	e.Entry.FocusLost()
	if e.OnLeft != nil {
		e.OnLeft()
	}
}

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(event *fyne.KeyEvent) {
	if e.OnKey == nil || !e.OnKey(event.Name) {
		e.Entry.TypedKey(event)
	}
}

// EscapeCloses returns an OnKey that calls closer for the Escape key.
func EscapeCloses(closer func()) func(fyne.KeyName) bool {
	return func(key fyne.KeyName) bool {
		if key == fyne.KeyEscape {
			closer()
		}
		return key == fyne.KeyEscape
	}
}

// Choose returns a drop-down.
func Choose(options []string, selected string, changed func(string)) fyne.CanvasObject {
	choice := widget.NewSelect(options, nil)
	choice.PlaceHolder, choice.Selected, choice.OnChanged = "—", selected, changed
	return Bordered(choice)
}

// ChooseMany returns a button that opens a list of ticks. It reads unset while none is ticked.
func ChooseMany(options, selected []string, unset string, changed func([]string)) fyne.CanvasObject {
	text := NewText("", Ink)
	show := func() {
		text.Value, text.Color = unset, theme.ColorNamePlaceHolder
		for i, word := range selected {
			if text.Color = Ink; i == 0 {
				text.Value = word
			} else {
				text.Value += ", " + word
			}
		}
		text.Refresh()
	}
	show()
	face := container.NewBorder(nil, nil, nil, widget.NewIcon(theme.MenuDropDownIcon()), text)
	button := newLink(text, container.NewStack(NewBox(theme.ColorNameInputBackground, Border, 4), Inset(face, 5, 5, 5, 8)), nil)
	button.OnTapped = func() {
		ShowTicks(button, options, selected, func(now []string) {
			selected = now
			show()
			changed(now)
		})
	}
	return button
}

// ShowTicks opens a list of ticks under an object.
func ShowTicks(under fyne.CanvasObject, options, selected []string, changed func([]string)) {
	ticks := widget.NewCheckGroup(options, nil)
	ticks.Selected = slices.Clone(selected)
	ticks.OnChanged = func(now []string) { changed(slices.Clone(now)) }
	var list fyne.CanvasObject = ticks
	if len(options) == 0 {
		list = Inset(NewText("Nothing to choose from", Muted), 6, 6, 6, 6)
	}
	size := list.MinSize()
	widget.ShowPopUpAtRelativePosition(Sized(container.NewVScroll(list), max(size.Width+12, under.Size().Width-8), min(size.Height, 360)),
		fyne.CurrentApp().Driver().CanvasForObject(under), fyne.NewPos(0, under.Size().Height), under)
}

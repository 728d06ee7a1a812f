package gui

import (
	"github.com/petrostation/petrostation/engine"
	"github.com/petrostation/petrostation/project"
)

// markDrag runs a result again while the user drags one of its marks. One run
// is under way at a time, on the latest place, and all are one step of the history.
type markDrag struct {
	panel  *figurePanel
	action project.Action
	// wanted is the marks' latest text, and made that of the last run.
	wanted, made            string
	busy, changed, released bool
	problem                 error
}

// MarkDragged implements plotview.Listener.
func (f *figurePanel) MarkDragged(action project.Action, text string, released bool) {
	if f.item.Folder != project.InResults || action.Method != "" {
		if released {
			f.Gestured(action, text)
		}
		return
	}
	if f.drag == nil {
		f.drag = &markDrag{panel: f, action: action}
	}
	f.drag.wanted, f.drag.released = text, released
	f.space.readout.Set(action.Key + " = " + text)
	f.drag.advance()
}

func (d *markDrag) advance() {
	f, s := d.panel, d.panel.space
	if d.busy {
		return
	}
	if d.wanted == d.made {
		if d.released {
			// Drawing afresh puts back a mark whose place was refused.
			f.drag, f.revision = nil, -1
			f.refresh()
			s.jobs.report(d.action.Label+": "+d.made, d.problem)
		}
		return
	}
	d.busy, d.made = true, d.wanted
	text, amend := d.wanted, d.changed
	s.background(func() error {
		request, err := s.requestAgain(f.item.Name)
		if err == nil {
			request.Settings[d.action.Key], request.Amend = text, amend
			_, err = engine.Run(s.ctx, s.project, request, engine.Watcher{})
		}
		return err
	}, func(err error) {
		d.busy, d.changed, d.problem = false, d.changed || err == nil, err
		d.advance()
	})
}

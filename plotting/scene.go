package plotting

import (
	"bytes"
	"cmp"
	"image"
	"image/draw"
	_ "image/jpeg" // pictures beneath sections
	"math"
	"slices"

	"github.com/petrostation/petrostation/plotting/internal/canvas"
	"github.com/petrostation/petrostation/project"
)

// scene is a figure with all settled that depends on neither size nor zoom.
type scene struct {
	project.Figure
	theme  *theme
	panels []*panel
}

type panel struct {
	project.Panel
	layers  []*layer
	palette *palette // nil if no layer has a Z
	home    window
	legend  []legendEntry
}

// window is the visible part of a panel.
type window struct{ x, y span }

type layer struct {
	project.Layer
	color, color2, fill canvas.Color
	colors              []canvas.Color // of each Z
	axis                project.Axis   // its own X axis in a track, with span
	span                span
	sortedX, sortedY    bool
	excess              project.Series // of a fill's first bound over its second
	amplitude           float64        // that a full wiggle stands for
	picture             image.Image
}

func (s *scene) tracks() bool { return s.Layout == project.LayoutTracks }

func newScene(figure project.Figure, t *theme) *scene {
	s := &scene{Figure: figure, theme: t}
	for _, source := range figure.Panels {
		p := &panel{Panel: source}
		if s.tracks() {
			p.Y, p.Aspect = figure.Panels[0].Y, 0
			p.Y.Reversed, p.Y.Link = true, "depth"
		}
		p.X, p.Y = ordered(p.X), ordered(p.Y)
		p.prepare(t)
		s.panels = append(s.panels, p)
	}
	s.fit()
	return s
}

// ordered reads bounds that are given backward as a reversed axis.
func ordered(a project.Axis) project.Axis {
	if a.Min > a.Max && a.Max != 0 {
		a.Min, a.Max, a.Reversed = a.Max, a.Min, true
	}
	return a
}

func (p *panel) prepare(t *theme) {
	values, colored := noSpan, false
	for _, l := range p.Layers {
		if len(l.Z) > 0 && l.Kind != project.LayerWiggles {
			values, colored = values.union(spanOf(l.Z, p.Colors.Log)), true
		}
	}
	if colored {
		p.palette = newPalette(p.Colors, values)
	}
	unnamed := 0
	for _, source := range p.Layers {
		l := &layer{Layer: source}
		if l.Color == "" {
			l.Color = defaultColor(&l.Layer, &unnamed)
		}
		l.color, l.color2 = translucent(t.color(l.Color), l.Opacity), translucent(t.color(l.Color2), l.Opacity)
		l.fill = translucent(t.color(l.Fill), l.Opacity)
		if l.prepare() {
			l.paint(p.palette, t)
			p.layers = append(p.layers, l)
		}
	}
	p.legend = p.legendEntries()
}

func defaultColor(l *project.Layer, unnamed *int) project.Color {
	switch l.Kind {
	case project.LayerLine, project.LayerPoints, project.LayerBars:
		if l.Guide || len(l.Z) > 0 {
			return project.ColorGray
		}
		*unnamed++
		return seriesColors[(*unnamed-1)%len(seriesColors)]
	case project.LayerFill, project.LayerBands:
		return project.ColorWater
	case project.LayerWiggles:
		return project.ColorBlue
	}
	return project.ColorInk
}

// prepare derives what drawing needs, and reports whether the layer can be drawn at all.
func (l *layer) prepare() bool {
	defer func() { l.sortedX, l.sortedY = rising(l.X), rising(l.Y) }()
	switch l.Kind {
	case project.LayerLine, project.LayerPoints, project.LayerPolygons, project.LayerEllipses,
		project.LayerLabels, project.LayerArrows:
		n := min(len(l.X), len(l.Y))
		l.X, l.Y = l.X[:n], l.Y[:n]
	case project.LayerFill:
		run, first, second := l.fillSeries()
		l.excess = make(project.Series, len(run))
		for i := range run {
			l.excess[i] = nth(first, i) - nth(second, i)
		}
	case project.LayerCells:
		return len(l.X) > 1 && len(l.Y) > 1 && len(l.Z) >= (len(l.X)-1)*(len(l.Y)-1)
	case project.LayerWiggles:
		l.amplitude = typicalPeak(l.Z, len(l.X))
		return len(l.X) > 1 && len(l.Y) > 0 && len(l.Z) >= len(l.X)*len(l.Y) && l.amplitude > 0
	case project.LayerPicture:
		l.picture = decodePicture(l.Picture, l.Opacity)
		return l.picture != nil && len(l.X) == 2 && len(l.Y) == 2
	default:
	}
	return true
}

// paint gives each Z its colour.
func (l *layer) paint(p *palette, t *theme) {
	if len(l.Z) == 0 || l.Kind == project.LayerWiggles {
		return
	}
	l.colors = make([]canvas.Color, len(l.Z))
	for i, z := range l.Z {
		c := p.color(z)
		if c.A == 0 && l.Kind == project.LayerPoints {
			c = t.frame // the point is still there, though its colour is unknown
		}
		if fade := nth(l.Fade, i); fade > 0 {
			c = mix(c, t.paper, min(fade, 1))
		}
		l.colors[i] = translucent(c, l.Opacity)
	}
}

// colorOf is the colour of one item: by its Z, or else plain.
func (l *layer) colorOf(i int, plain canvas.Color) canvas.Color {
	if i < len(l.colors) {
		return l.colors[i]
	}
	return plain
}

// fillSeries gives the values that a fill runs along, and its two bounds.
func (l *layer) fillSeries() (run, first, second project.Series) {
	if len(l.X2) > 0 {
		return l.Y, l.X, l.X2
	}
	return l.X, l.Y, l.Y2
}

func (l *layer) pen() canvas.Pen {
	return canvas.Pen{Color: l.color, Width: cmp.Or(max(l.Width, 0), 1.3), Dashed: l.Dashed}
}

func rising(values project.Series) bool {
	for i := 1; i < len(values); i++ {
		if !(values[i] >= values[i-1]) {
			return false
		}
	}
	return len(values) > 1
}

// typicalPeak is the height that all but a tenth of the rows stay under.
func typicalPeak(values project.Series, width int) float64 {
	var peaks []float64
	for row := range slices.Chunk(values, max(width, 1)) {
		if peak := spanOf(row, false).hi; peak > 0 {
			peaks = append(peaks, peak)
		}
	}
	if len(peaks) == 0 {
		return 0
	}
	slices.Sort(peaks)
	return peaks[len(peaks)*9/10]
}

// maxPicturePixels keeps a small file that claims a vast size from exhausting memory.
const maxPicturePixels = 100e6

func decodePicture(file []byte, opacity float64) image.Image {
	size, _, err := image.DecodeConfig(bytes.NewReader(file))
	if err != nil || float64(size.Width)*float64(size.Height) > maxPicturePixels {
		return nil
	}
	decoded, _, err := image.Decode(bytes.NewReader(file))
	if err != nil {
		return nil
	}
	picture := image.NewRGBA(decoded.Bounds())
	draw.DrawMask(picture, picture.Rect, decoded, picture.Rect.Min, image.NewUniform(translucent(white, opacity)), image.Point{}, draw.Src)
	return picture
}

// fit settles each panel's first window. Linked axes fit all of their data together.
func (s *scene) fit() {
	extents := make([]window, len(s.panels))
	for i, p := range s.panels {
		extents[i] = p.extent(s.tracks())
	}
	for i, p := range s.panels {
		all := extents[i]
		for j, other := range s.panels {
			if linked(p.X, other.X) {
				all.x = all.x.union(extents[j].x)
			}
			if linked(p.Y, other.Y) {
				all.y = all.y.union(extents[j].y)
			}
		}
		p.home = window{bounded(p.X, all.x), bounded(p.Y, all.y)}
		for _, l := range p.layers {
			l.axis, l.span = p.X, p.home.x
			if l.Scale != nil && s.tracks() {
				l.axis = ordered(*l.Scale)
				l.span = bounded(l.axis, spanOf(l.X, l.axis.Log))
			}
		}
	}
}

func linked(a, b project.Axis) bool { return a.Link != "" && a.Link == b.Link && a.Log == b.Log }

// extent is the window that shows the panel's data. Blocks reach its edges; points keep clear.
func (p *panel) extent(track bool) window {
	flush, clear, guides := window{noSpan, noSpan}, window{noSpan, noSpan}, window{noSpan, noSpan}
	for _, l := range p.layers {
		e := l.extent(p.X.Log, p.Y.Log)
		if l.Scale != nil && track {
			e.x = noSpan
		}
		into := &clear
		switch l.Kind {
		case project.LayerCells, project.LayerPicture, project.LayerBands, project.LayerWiggles:
			into = &flush
		case project.LayerBars:
			if l.Horizontal && !p.X.Log {
				flush.x = flush.x.union(span{})
			} else if !l.Horizontal && !p.Y.Log {
				flush.y = flush.y.union(span{})
			}
		default:
		}
		if l.Guide {
			into = &guides
		}
		*into = window{into.x.union(e.x), into.y.union(e.y)}
	}
	margin := 0.045
	if track {
		margin = 0
	}
	return window{padded(flush.x, clear.x, guides.x, margin), padded(flush.y, clear.y, guides.y, margin)}
}

// padded joins two spans, with a margin at each end where the second sticks out.
func padded(flush, clear, fallback span, margin float64) span {
	all := flush.union(clear)
	if all.empty() {
		return fallback
	}
	margin *= all.length()
	if clear.lo < flush.lo {
		all.lo -= margin
	}
	if clear.hi > flush.hi {
		all.hi += margin
	}
	return all
}

func (l *layer) extent(logX, logY bool) window {
	e := window{spanOf(l.X, logX), spanOf(l.Y, logY)}
	switch l.Kind {
	case project.LayerFill, project.LayerBands, project.LayerArrows:
		return window{e.x.union(spanOf(l.X2, logX)), e.y.union(spanOf(l.Y2, logY))}
	case project.LayerEllipses:
		return window{e.x.widened(spacing(l.X, logX) / 4), e.y.widened(spacing(l.Y, logY) / 4)}
	case project.LayerBars:
		base, length, starts, ends, log := &e.x, &e.y, l.X, l.X2, logX
		if l.Horizontal {
			base, length, starts, ends, log = &e.y, &e.x, l.Y, l.Y2, logY
		}
		if *base = base.union(spanOf(ends, log)); len(ends) == 0 {
			*base = base.widened(0.45 * cmp.Or(spacing(starts, log), 1))
		}
		if len(l.Texts) > 0 && length.hi > 0 {
			length.hi *= 1.12
		}
		if logX && l.Horizontal || logY && !l.Horizontal {
			length.lo -= 0.3 // or the shortest bar would have no length
		}
	default:
	}
	return e
}

func (s span) widened(by float64) span { return span{s.lo - by, s.hi + by} }

// spacing is the usual small step between the distinct values, or zero if there is only one.
func spacing(values project.Series, log bool) float64 {
	var sorted, steps []float64
	for _, v := range values {
		if u := along(v, log); !math.IsNaN(u) {
			sorted = append(sorted, u)
		}
	}
	slices.Sort(sorted)
	for i := 1; i < len(sorted); i++ {
		if step := sorted[i] - sorted[i-1]; step > 0 {
			steps = append(steps, step)
		}
	}
	if len(steps) == 0 {
		return 0
	}
	slices.Sort(steps)
	return steps[len(steps)/10]
}

// bounded applies an axis's own bounds to the range of the data. The result is always usable.
func bounded(a project.Axis, s span) span {
	if s.empty() {
		s = span{0, 1}
	}
	if a.Min != a.Max {
		if lo := along(a.Min, a.Log); !math.IsNaN(lo) {
			s = span{lo, max(s.hi, lo)}
		}
		if hi := along(a.Max, a.Log); a.Max > a.Min && !math.IsNaN(hi) {
			s = span{min(s.lo, hi), hi}
		}
	}
	if !s.usable(a.Log) {
		s = s.widened(cmp.Or(math.Abs(s.lo)/10, 0.5))
	}
	if !s.usable(a.Log) {
		return span{0, 1}
	}
	return s
}

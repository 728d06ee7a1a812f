package engine

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/petrostation/petrostation/project"
)

func TestHotGammaRayWrapsToTheNextScale(t *testing.T) {
	layers := drawnPlot(t, newProject(t, usualWell("A", 1)), testPlot("log")).Panels[0].Layers
	i := slices.IndexFunc(layers, func(l project.Layer) bool { return l.Dashed })
	if i < 0 || layers[i].Scale.Min != 150 || layers[i].Scale.Max != 300 {
		t.Fatalf("no backup from 150 to 300 among %+v", layers)
	}
	wantValues(t, layers[i].X, []float64{math.NaN(), math.NaN(), math.NaN(), 240}, 0)
}

func TestLogSaysWhoseCurveItShowsAndIfItIsStale(t *testing.T) {
	p := newProject(t, usualWell("A", 1))
	mustRun(t, p, "shale-volume", "interval=Hod")
	mustRun(t, p, "tops", "put=Tor=1002")
	figure, warnings, err := Draw(t.Context(), p, testPlot("log", "tracks=shale-volume"))
	must(t, err)
	if label := layerOfKind(t, figure.Panels[0], project.LayerLine).Label; label != "vsh (shale-volume)" {
		t.Errorf("the curve is labelled %q", label)
	}
	wantSaid(t, warnings, "shale-volume is stale", true)
}

func TestWellsWithoutTopsInPlotsOfTheField(t *testing.T) {
	bare := usualWell("B", 1)
	bare.Sets = bare.Sets[:1]
	p := newProject(t, usualWell("A", 1), bare)
	figure, warnings, err := Draw(t.Context(), p, testPlot("log", "flatten=Hod"))
	must(t, err)
	if slices.ContainsFunc(figure.Panels, func(p project.Panel) bool { return p.Well != "A" }) {
		t.Error("a well with no such top was flattened")
	}
	wantSaid(t, warnings, "well B, tops: there is no Hod", true)
	refusedPlot(t, p, "well B has no top", testPlot("log", "well=B", "flatten=Hod"))

	figure = drawnPlot(t, p, testPlot("crossplot", "group=zone"))
	if !strings.Contains(figure.Note, "4 grey points have no Zone") || figure.Panels[0].Layers[0].Well != "B" {
		t.Errorf("note %q, with well %s underneath", figure.Note, figure.Panels[0].Layers[0].Well)
	}
}

func TestComputedClassesOnUnevenSamplesMakeOneBand(t *testing.T) {
	p := newProject(t, testWell("A", testSet("core", []float64{100, 110, 122, 130, 145}, testCurve("TOC", "wt%", 1.2, 1.3, 1.4, 1.5, 1.6))))
	result := mustRun(t, p, "rock-eval", "zones=1")
	figure := drawnPlot(t, p, testPlot("log", "tracks="+result.Name+"/richness"))
	if bands := layerOfKind(t, figure.Panels[0], project.LayerBands); len(bands.Z) != 1 {
		t.Errorf("bands from %v to %v", bands.Y, bands.Y2)
	}
}

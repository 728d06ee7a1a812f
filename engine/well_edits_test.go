package engine

import (
	"fmt"
	"testing"
)

func TestEditedTopsLimitRunsAndMakeThemStale(t *testing.T) {
	p := newProject(t, gammaWell())
	mustRun(t, p, "tops", "put=Sand=3; Chalk=1; Shale=9")
	result := mustRun(t, p, "shale-volume", "interval=chalk", "gr_clean=0", "gr_shale=100")
	if got := fmt.Sprint(storedCurve(t, p, "A", "vsh").Values); got != "[0 0.5 NaN NaN]" {
		t.Errorf("in the chalk: %s", got)
	}
	mustRun(t, p, "tops", "put=sand=2", "remove=Shale")
	zones, err := p.Zones(p.Wells()[0])
	if fmt.Sprint(zones) != "[{Chalk 1 2} {Sand 2 +Inf}]" || err != nil || p.Stale(result.Name) == "" {
		t.Errorf("zones %v, %v, stale %q", zones, err, p.Stale(result.Name))
	}
	mustRefuse(t, p, "NAME=DEPTH", "tops", "put=Sand")
	mustRefuse(t, p, `no top "Salt"`, "tops", "remove=Salt")
}

func TestVerticalDepthFollowsTheDatumAndATVDCurve(t *testing.T) {
	p := newProject(t, testWell("A", testSet("logs", []float64{100, 200}, testCurve("TVD", "", 100, 180))))
	mustRefuse(t, p, "both lat and lon", "well-head", "lat=3")
	mustRun(t, p, "well-head", "datum_m=25")
	wantValues(t, storedCurve(t, p, "A", mustRun(t, p, "vertical-depth").Name+"/tvdss").Values, []float64{75, 155}, 1e-9)
}

func TestAWellsFirstTopsMakeAZonedResultStale(t *testing.T) {
	p := newProject(t, gammaWell())
	zoned, plain := mustRun(t, p, "pay-summary", "phi=0.2", "sw=0.3"), mustRun(t, p, "shale-volume")
	if why := p.Stale(zoned.Name); why != "" {
		t.Fatalf("it is stale at once: %s", why)
	}
	if mustRun(t, p, "tops", "put=Sand=2"); p.Stale(zoned.Name) != "well A has gained its tops" || p.Stale(plain.Name) != "" {
		t.Errorf("stale: %q and %q", p.Stale(zoned.Name), p.Stale(plain.Name))
	}
}

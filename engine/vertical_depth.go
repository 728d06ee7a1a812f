package engine

import (
	"fmt"

	"github.com/petrostation/petrostation/project"
)

func init() {
	register(Method{
		Name: "vertical-depth", Title: "True vertical depth", Group: groupBasics,
		Help: "Gives the true vertical depth at each log depth, from the deviation survey by minimum curvature or from a TVD curve.",
		Outputs: []Output{
			curveOutput("tvd", "Depth below the datum, in metres."), curveOutput("tvdss", "Depth below sea level, in metres."),
			curveOutput("north", "Metres north of the well head."), curveOutput("east", "Metres east of the well head."),
		},
		run: runVerticalDepth,
	})
}

func runVerticalDepth(j *job) error {
	wells, err := j.wells()
	if err != nil {
		return err
	}
	for _, w := range wells {
		if !w.frame.HasDepth() {
			return fmt.Errorf("well %s has no depths", w.Name)
		}
		path, err := j.trajectory(w.Well)
		if err != nil {
			return err
		}
		j.reads(project.Item{Folder: project.InWells, Name: w.Name, Part: w.frame.Name})
		tvd, tvdss, north, east := w.missing(), w.missing(), w.missing(), w.missing()
		for i, depth := range w.depth {
			place := path.At(depth)
			tvd[i], tvdss[i], north[i], east[i] = place.TVD, place.TVDSS, place.North, place.East
		}
		w.put(project.Curve{Name: "tvd", Kind: "tvd", Values: tvd}, project.Curve{Name: "tvdss", Kind: "tvdss", Values: tvdss},
			project.Curve{Name: "north", Unit: "m", Values: north}, project.Curve{Name: "east", Unit: "m", Values: east})
	}
	return nil
}

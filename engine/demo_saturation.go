package engine

func init() {
	const reservoir, water, freeWater = "interval=Reservoir", "rw=0.035", "fwl=1140"
	const porosity = "Porosity/phit"
	demoParts = append(demoParts,
		demoPart{groupSaturation, func(d *demo) {
			d.run("Rt zones", "fractal-zones", reservoir, "min_thickness=2")
			d.run("Archie fit", "archie-fit", reservoir, water, freeWater, "phi="+porosity, "target=core/SW", "zones=fractal",
				"a_min=0.5", "a_max=1.5")
			d.run("Shaly Sw", "saturation", reservoir, water, "model=dem", "phi="+porosity, "vsh=Shale/vsh")
		}},
		demoPart{groupLearning, func(d *demo) {
			d.run("ANFIS Sw", "learn", reservoir, water, freeWater, "inputs=RT,"+porosity, "target=core/SW", "model=anfis", "compare=all")
		}},
		demoPart{groupSourceRock, func(d *demo) {
			d.run("Source rock", "source-rock", "interval=Source", "compare=yes")
			d.run("Rock-Eval", "rock-eval", "toc=rock-eval-lab/TOC", "s2=rock-eval-lab/S2")
		}})
}

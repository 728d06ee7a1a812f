package engine

func init() {
	demoParts = append(demoParts, demoPart{groupBasics, func(d *demo) {
		d.run("Shale", "shale-volume", "gr_clean=12", "gr_shale=137")
	}})
}

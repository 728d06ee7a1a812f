package engine

import (
	"maps"
	"slices"

	"github.com/petrostation/petrostation/project"
)

// keepInterpretation carries what the user laid on a section (horizons, faults, a picture, its
// exaggeration and colours) from the result that this run replaces, if that was of the same line.
func (j *job) keepInterpretation(tx *project.Tx) {
	earlier, err := tx.Record(j.result.Name)
	if err != nil || earlier.Method != j.result.Method || earlier.Profile == "" || earlier.Profile != j.result.Profile {
		return
	}
	keys := []string{"color_min", "color_max", "colormap"}
	for _, setting := range sectionSettings {
		keys = append(keys, setting.Key)
	}
	for _, old := range earlier.Figures {
		i := slices.IndexFunc(j.result.Figures, func(plot project.Plot) bool { return plot.Name == old.Name })
		if i < 0 {
			continue
		}
		kept := map[string]string{}
		for _, key := range keys {
			if value := old.Settings[key]; value != "" {
				kept[key] = value
			}
		}
		if len(kept) > 0 {
			maps.Copy(kept, j.result.Figures[i].Settings)
			j.result.Figures[i].Settings = kept
		}
	}
}

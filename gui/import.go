package gui

import (
	"context"
	"path/filepath"

	"github.com/petrostation/petrostation/project"
)

// importFiles reads files and folders, and adds them to the project as one change.
func (s *workspace) importFiles(paths []string) {
	var plans []project.FilePlan
	s.jobs.start("Import", func(ctx context.Context, progress func(float64, string)) error {
		names, _, err := project.ListFiles(paths)
		files := make([]*project.File, len(names))
		for i := 0; i < len(names) && err == nil; i++ {
			files[i], err = project.ReadFile(ctx, names[i], project.ImportOptions{}, func(done float64) {
				progress((float64(i)+done)/float64(len(names)), filepath.Base(names[i]))
			})
		}
		if err == nil {
			plans, err = s.project.Import(ctx, files)
		}
		return err
	}, func(err error) {
		if failed(err) {
			s.window.complain("Nothing was imported", err)
		}
		for _, plan := range plans {
			s.jobs.warn(plan.Warnings)
		}
	})
}

package mt2d

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// workers returns how many goroutines share the jobs: one a core, as far as memory allows.
func workers(jobs int, bytesEach, budget int64) int {
	n := min(runtime.GOMAXPROCS(0), jobs)
	if budget > 0 {
		n = min(n, int(budget/max(bytesEach, 1)))
	}
	return max(n, 1)
}

// inParallel does the jobs 0 to n−1, and stops at the first error or when ctx ends.
func inParallel(ctx context.Context, workers, n int, do func(worker, job int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for worker := range workers {
		group.Go(func() (err error) {
			// The job runner cannot catch a panic on a goroutine that it did not start.
			defer func() {
				if fault := recover(); fault != nil {
					err = fmt.Errorf("internal fault in the MT solver: %v", fault)
				}
			}()
			for job := int(next.Add(1)) - 1; job < n && err == nil; job = int(next.Add(1)) - 1 {
				if err = ctx.Err(); err == nil {
					err = do(worker, job)
				}
			}
			return err
		})
	}
	return group.Wait()
}

// TooBigError reports a job that was refused because it would not fit in memory.
type TooBigError struct{ Need, Limit int64 }

func (e TooBigError) Error() string {
	return fmt.Sprintf("the job needs about %d MB of memory, and the limit is %d MB", e.Need>>20, e.Limit>>20)
}

package fusion

import (
	"context"
	"slices"

	"github.com/petrostation/petrostation/engine/internal/optimize"
	"github.com/petrostation/petrostation/engine/internal/simplex"
)

// The densities stop short of 0 and 1, where λ has no root.
const leastDensity, mostDensity = 0.001, 0.999

// Fit chooses the constants with the least squared relative error. values[i] holds every model's
// prediction of measured[i]; all are finite, and the measurements positive.
func Fit(ctx context.Context, rule Rule, values [][]float64, measured []float64, seed uint64) (Fusion, error) {
	models := len(values[0])
	weights := bestWeights(values, measured)
	if rule == SAW {
		return New(SAW, weights), nil
	}
	orders := make([][]int, len(values))
	for i, v := range values {
		orders[i] = descending(v, nil)
	}
	for i, w := range weights {
		weights[i] = min(mostDensity, max(leastDensity, w))
	}
	// The Sugeno integral has plateaus, on which a gradient would stall.
	search := optimize.DefaultSwarm
	search.Particles, search.Steps = 24, 40
	best, err := search.Minimize(ctx, optimize.Problem{
		Bounds: optimize.Bounds{
			Lower: slices.Repeat([]float64{leastDensity}, models),
			Upper: slices.Repeat([]float64{mostDensity}, models),
		},
		Start: weights,
		Cost: func(densities []float64) (sum float64) {
			f := New(rule, densities)
			for i, v := range values {
				miss := f.merge(v, orders[i])/measured[i] - 1
				sum += miss * miss
			}
			return sum
		},
	}, seed)
	if err != nil {
		return Fusion{}, err
	}
	return New(rule, best.X), nil
}

// bestWeights works on the models' errors, which with Σw = 1 is the same problem, better conditioned.
func bestWeights(values [][]float64, measured []float64) []float64 {
	misses := make([][]float64, len(values[0]))
	for m := range misses {
		misses[m] = make([]float64, len(values))
		for i, v := range values {
			misses[m][i] = v[m]/measured[i] - 1
		}
	}
	return simplex.New(misses).Solve(make([]float64, len(values)))
}

package mt2d

import (
	"context"
	"math/cmplx"
	"slices"

	"github.com/petrostation/petrostation/engine/internal/mt2d/band"
)

// adjoint is a field's memory for sensitivities.
type adjoint struct {
	panel   band.Panel
	weights [][4]complex64 // ∂A/∂ln ρ · u at the corners of each earth cell
	sums    [][band.Lanes]complex64
}

// block is the rows of the Jacobian that one batch gives: a pair for each point, weighted by the
// errors. Cells below the batch's reach have no column. Eight bits are enough: rounding is far
// below the error of linearizing, and the time of a step goes on reading these rows.
type block struct {
	batch
	columns int
	rows    []band.Pair
	partial []float32 // the block's share of Jᵀu
}

func (b *block) row(i int) []band.Pair { return b.rows[i*b.columns:][:b.columns] }

func alignedColumns(cells int) int {
	return (cells + band.RowAlign - 1) / band.RowAlign * band.RowAlign
}

// sensitivities fills a block from the solved field, by reciprocity: one more solve for each
// point, on the factor that is already there. slope is ∂ln ρ/∂parameter for each cell.
func (p *problem) sensitivities(ctx context.Context, f *field, b *block, slope []float64) error {
	a, cells := &f.adjoint, p.grid.layerEnd[f.rows-1]
	b.columns = alignedColumns(cells)
	size := len(b.points) * b.columns
	if cap(b.rows) < size {
		// Room for all layers at once: pages never written cost nothing, and regrowing would.
		b.rows = make([]band.Pair, len(b.points)*alignedColumns(p.grid.Len()))
	}
	b.rows = b.rows[:size]
	a.sums = slices.Grow(a.sums[:0], b.columns)[:b.columns]
	p.weighCells(f, slope)
	for first := 0; first < len(b.points); first += band.Lanes {
		if err := ctx.Err(); err != nil {
			return err
		}
		points := b.points[first:min(first+band.Lanes, len(b.points))]
		scales := p.loadSources(f, points)
		from, to := f.matrix.SolvePanel(&a.panel)
		clear(a.sums)
		columns := len(p.mesh.Y) - 1
		for column := from / f.height; column < min(to/f.height, columns); column++ {
			node := column*f.height + f.air
			for row := range f.rows {
				sum, w := &a.sums[p.cellOf[row*columns+column]], &a.weights[column*f.rows+row]
				a.panel.Subtract(sum, w[:2], node+row)
				a.panel.Subtract(sum, w[2:], node+row+f.height)
			}
		}
		b.store(first, a.sums, scales[:len(points)])
	}
	return nil
}

func (p *problem) weighCells(f *field, slope []float64) {
	a, columns := &f.adjoint, len(p.mesh.Y)-1
	a.weights = slices.Grow(a.weights[:0], len(f.derivatives))[:len(f.derivatives)]
	for column := range columns {
		for row := range f.rows {
			i, n := column*f.rows+row, f.corners(column, row)
			k := slope[p.cellOf[row*columns+column]]
			for corner, w := range f.derivatives[i].apply([4]complex128{f.u[n[0]], f.u[n[1]], f.u[n[2]], f.u[n[3]]}) {
				a.weights[i][corner] = complex64(scaled(k, w))
			}
		}
	}
}

// loadSources puts each point's adjoint source, scaled to 1, in a lane of the panel. It returns
// what turns the real and the imaginary part of each lane into a weighted row.
func (p *problem) loadSources(f *field, points []int) (scales [band.Lanes][2]float32) {
	f.adjoint.panel.Reset(len(f.u))
	for lane, i := range points {
		d := p.data[i]
		_, source := f.respond(d.Point)
		size := 0.0
		for _, v := range source {
			size = max(size, cmplx.Abs(v))
		}
		for entry, v := range source {
			f.adjoint.panel.Add(f.stencilNode(p.mesh.node[d.Station], entry), lane, scaled(1/size, v))
		}
		scales[lane] = [2]float32{float32(size * d.weight(0)), float32(size * d.weight(1))}
		if d.Mode != Tipper {
			scales[lane][0] *= 2 // ρa goes as |Z|²
		}
	}
	return scales
}

// store turns sums, which are by cell and then by lane, into the rows of the points from first on.
func (b *block) store(first int, sums [][band.Lanes]complex64, scales [][2]float32) {
	const tile = 128 // cells that stay in the first-level cache
	for start := 0; start < len(sums); start += tile {
		part := sums[start:min(start+tile, len(sums))]
		for lane, scale := range scales {
			row := b.row(first + lane)[start:][:len(part)]
			for i := range part {
				v := part[i][lane%band.Lanes]
				row[i] = band.Pack(scale[0]*real(v), scale[1]*imag(v))
			}
		}
	}
}

// sweep sets u ← J·x − alpha·u and then t ← Jᵀ·u. The Jacobian is far larger than any cache, so
// both products come from one pass over it.
func (p *problem) sweep(ctx context.Context, x []float64, alpha float64, u, t []float64) error {
	cells := p.grid.Len()
	single := make([]float32, alignedColumns(cells))
	for i, v := range x[:cells] {
		single[i] = float32(v)
	}
	err := inParallel(ctx, workers(len(p.blocks), 0, 0), len(p.blocks), func(_, job int) error {
		b := &p.blocks[job]
		b.partial = slices.Grow(b.partial[:0], b.columns)[:b.columns]
		clear(b.partial)
		last, weights := b.row(0), [2]float32{}
		for k, i := range b.points {
			dots := band.DotAxpy(b.row(k), last, single, b.partial, weights)
			re, im := float64(dots[0])-alpha*u[2*i], float64(dots[1])-alpha*u[2*i+1]
			if shift := p.shiftOf[i]; shift >= 0 {
				re += p.data[i].weight(0) * x[shift]
			}
			u[2*i], u[2*i+1] = re, im
			last, weights = b.row(k), [2]float32{float32(re), float32(im)}
		}
		band.DotAxpy(last, last, single, b.partial, weights)
		return nil
	})
	clear(t)
	for _, b := range p.blocks {
		for i, v := range b.partial[:min(len(b.partial), cells)] {
			t[i] += float64(v)
		}
	}
	for i, shift := range p.shiftOf {
		if shift >= 0 {
			t[shift] += p.data[i].weight(0) * u[2*i]
		}
	}
	return err
}

package mt2d

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Datum is one measured response.
type Datum struct {
	Point
	Value complex128
	// Error is the standard error of the real and of the imaginary part; 0 leaves that part out.
	Error [2]float64
}

func (d Datum) weight(part int) float64 {
	if d.Error[part] > 0 {
		return 1 / d.Error[part]
	}
	return 0
}

// Residual returns observed minus modelled, in standard errors; 0 for a part that is left out.
func (d Datum) Residual(modelled complex128) (r [2]float64) {
	if d.Error[0] > 0 {
		r[0] = real(d.Value-modelled) / d.Error[0]
	}
	if d.Error[1] > 0 {
		difference := imag(d.Value - modelled)
		if d.Mode != Tipper {
			difference = math.Remainder(difference, 2*math.Pi)
		}
		r[1] = difference / d.Error[1]
	}
	return r
}

// problem maps parameters to responses and their Jacobian. The parameters are ln ρ of each cell
// (before bounds), then the static shifts in ln ρa.
type problem struct {
	grid       *Grid
	mesh       *mesh
	cellOf     []int // the grid's cell for each of the mesh's
	data       []Datum
	count      float64 // of the parts of the data that are in use
	shiftOf    []int   // the parameter that shifts each datum, or −1
	parameters int
	low, high  float64 // bounds on ln ρ
	blocks     []block
	fields     []field
}

func newProblem(s Survey, data []Datum, g *Grid, opt Options) (*problem, error) {
	p := &problem{grid: g, data: data, parameters: g.Len(), low: math.Log(opt.MinRho), high: math.Log(opt.MaxRho)}
	p.mesh, p.cellOf = g.mesh(s)
	points, shifts := make([]Point, len(data)), map[Point]int{}
	for i, d := range data {
		points[i] = d.Point
		for _, e := range d.Error {
			if e > 0 {
				p.count++
			}
		}
		shift := -1
		if key := (Point{Station: d.Station, Mode: d.Mode}); opt.Statics && d.Mode != Tipper {
			if _, ok := shifts[key]; !ok {
				shifts[key] = p.parameters
				p.parameters++
			}
			shift = shifts[key]
		}
		p.shiftOf = append(p.shiftOf, shift)
	}
	for _, b := range batches(s, points) {
		p.blocks = append(p.blocks, block{batch: b})
	}
	need, solver := g.Bytes(s, len(data)), p.mesh.solverBytes()
	budget := int64(0)
	if opt.MaxBytes > 0 {
		if need > opt.MaxBytes {
			return nil, TooBigError{need, opt.MaxBytes}
		}
		budget = opt.MaxBytes - need + solver
	}
	p.fields = make([]field, workers(len(p.blocks), solver, budget))
	return p, nil
}

// Bytes returns the most memory that inverting so many data on the grid needs, on one core.
func (g *Grid) Bytes(s Survey, data int) int64 {
	m, _ := g.mesh(s)
	perCell := 4*data + 8*maxSteps + 8*len(g.Y) // Jacobian, Lanczos basis, roughness factor
	return int64(perCell)*int64(g.Len()) + m.solverBytes()
}

// bounded returns ln ρ for a parameter, and its derivative. They are the same until near a bound,
// which ln ρ then approaches without reaching, so that the cell never drops out of the Jacobian.
func (p *problem) bounded(x float64) (logRho, slope float64) {
	margin := min(0.3, (p.high-p.low)/2)
	if over := (x - p.high + margin) / margin; over > 0 {
		return p.high - margin/(1+over), 1 / ((1 + over) * (1 + over))
	}
	if under := (p.low + margin - x) / margin; under > 0 {
		return p.low + margin/(1+under), 1 / ((1 + under) * (1 + under))
	}
	return x, 1
}

// state is a model and how it fits.
type state struct {
	x        []float64
	rho      []float64
	response []complex128
	residual []float64 // two for each datum
	rms      float64
}

// evaluate computes the responses of x and, if asked, replaces the Jacobian by the one at x.
func (p *problem) evaluate(ctx context.Context, x []float64, jacobian bool) (*state, error) {
	s := &state{x: x, rho: make([]float64, p.grid.Len()), response: make([]complex128, len(p.data)), residual: make([]float64, 2*len(p.data))}
	slope := make([]float64, len(s.rho))
	for i := range s.rho {
		s.rho[i], slope[i] = p.bounded(x[i])
		s.rho[i] = math.Exp(s.rho[i])
	}
	for i, cell := range p.cellOf {
		p.mesh.Rho[i] = s.rho[cell]
	}
	err := inParallel(ctx, len(p.fields), len(p.blocks), func(worker, job int) error {
		f, b := &p.fields[worker], &p.blocks[job]
		if err := f.solve(ctx, p.mesh, b.batch, p.mesh.rowsFor(b.freq)); err != nil {
			return err
		}
		for _, i := range b.points {
			s.response[i], _ = f.respond(p.data[i].Point)
			if shift := p.shiftOf[i]; shift >= 0 {
				s.response[i] += complex(x[shift], 0)
			}
			r := p.data[i].Residual(s.response[i])
			copy(s.residual[2*i:], r[:])
		}
		if !jacobian {
			return nil
		}
		return p.sensitivities(ctx, f, b, slope)
	})
	s.rms = floats.Norm(s.residual, 2) / math.Sqrt(p.count)
	return s, err
}

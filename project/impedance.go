package project

import (
	"math"
	"math/cmplx"
)

const degreesPerRadian = 180 / math.Pi

// Rho is a component's apparent resistivity in ohm·m, 0.2·|Z|²/f, or NaN.
func (s Sample) Rho(component int) float64 {
	z := s.Z[component]
	return 0.2 * (real(z)*real(z) + imag(z)*imag(z)) / s.Freq
}

// Phase is a component's phase in degrees, unfolded: over a half-space XY is at 45 and YX at −135.
func (s Sample) Phase(component int) float64 {
	return cmplx.Phase(s.Z[component]) * degreesPerRadian
}

// RhoError is the standard error of Rho in ohm·m, or NaN if it is unknown.
func (s Sample) RhoError(component int) float64 {
	return 2 * s.Rho(component) * s.ZErr[component] / cmplx.Abs(s.Z[component])
}

// PhaseError is the standard error of Phase in degrees: the file's own, else the one that ZErr implies.
func (s Sample) PhaseError(component int) float64 {
	if given := s.PhaseErr[component]; given > 0 {
		return given
	}
	return s.ZErr[component] / cmplx.Abs(s.Z[component]) * degreesPerRadian
}

// PhaseTensor holds the invariants and angles of a phase tensor, in degrees.
// Its major axis lies at Alpha − Beta, clockwise from the stored x axis.
type PhaseTensor struct {
	PhiMin, PhiMax float64
	Alpha          float64
	// Beta is the skew, which is zero over a 1-D or 2-D earth.
	Beta float64
}

// PhaseTensor is Φ = X⁻¹Y for Z = X + iY (Caldwell, Bibby and Brown 2004).
// It is all NaN where a component is missing or X is singular.
func (s Sample) PhaseTensor() PhaseTensor {
	z := s.Z
	det := real(z[XX])*real(z[YY]) - real(z[XY])*real(z[YX])
	if det == 0 {
		det = math.NaN()
	}
	xx := (real(z[YY])*imag(z[XX]) - real(z[XY])*imag(z[YX])) / det
	xy := (real(z[YY])*imag(z[XY]) - real(z[XY])*imag(z[YY])) / det
	yx := (real(z[XX])*imag(z[YX]) - real(z[YX])*imag(z[XX])) / det
	yy := (real(z[XX])*imag(z[YY]) - real(z[YX])*imag(z[XY])) / det
	pi1, pi2 := math.Hypot(xx-yy, xy+yx)/2, math.Hypot(xx+yy, xy-yx)/2
	return PhaseTensor{
		PhiMin: math.Atan(pi2-pi1) * degreesPerRadian,
		PhiMax: math.Atan(pi2+pi1) * degreesPerRadian,
		Alpha:  math.Atan2(xy+yx, xx-yy) / 2 * degreesPerRadian,
		Beta:   math.Atan((xy-yx)/(xx+yy)) / 2 * degreesPerRadian,
	}
}

package project

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"path/filepath"
	"slices"
	"strings"

	"github.com/petrostation/petrostation/project/internal/edi"
	"github.com/petrostation/petrostation/project/internal/text"
)

func (f *File) readEDI(ctx context.Context, source text.Source) error {
	read, err := edi.Read(ctx, source)
	if err != nil {
		return err
	}
	station := &Station{Name: cmp.Or(tidyName(read.Name), f.stem()), Source: filepath.Base(f.Path), Elevation: known(read.Elevation), Y: known(read.Y)}
	if !math.IsNaN(read.Lat) {
		station.LatLon = &LatLon{read.Lat, read.Lon}
	} else if station.Y == nil {
		f.warnf("the station has no position")
	}
	for _, s := range read.Samples {
		station.Samples = append(station.Samples, Sample(s))
	}
	f.Station, f.synthetic = station, read.Synthetic
	f.note(read.Warnings)
	if fault := phaseFaultOf(station.Samples); fault != (phaseFault{}) {
		f.warnf("the phases are not near 45° for xy and −135° for yx, which suggests %s; correct it with mt-edit (%s)", fault, fault.settings())
	}
	return nil
}

// known returns nil for NaN.
func known(v float64) *float64 {
	if math.IsNaN(v) {
		return nil
	}
	return &v
}

// A phaseFault is what keeps a station's impedances from the usual quadrants.
type phaseFault struct{ conjugated, reversedX, reversedY bool }

// phaseFaultOf takes a component to be out of place only if most of its samples agree on a quadrant.
func phaseFaultOf(samples []Sample) phaseFault {
	var conjugated, reversed [2]bool
	var decided [2]bool
	for row, c := range [2]int{XY, YX} {
		votes, count := map[[2]bool]int{}, 0
		for _, s := range samples {
			if z := s.Z[c] * complex(float64(1-2*row), 0); !cmplx.IsNaN(z) {
				votes[[2]bool{real(z)*imag(z) < 0, real(z) < 0}]++
				count++
			}
		}
		for quadrant, n := range votes {
			if 2*n > count {
				conjugated[row], reversed[row], decided[row] = quadrant[0], quadrant[1], true
			}
		}
	}
	// A time convention holds for both components or for neither.
	both := (conjugated[0] || !decided[0]) && (conjugated[1] || !decided[1]) && (decided[0] || decided[1])
	return phaseFault{both, reversed[0] && conjugated[0] == both, reversed[1] && conjugated[1] == both}
}

func (f phaseFault) String() string {
	switch {
	case !f.conjugated:
		return "reversed polarity"
	case f.reversedX || f.reversedY:
		return "the other time convention and reversed polarity"
	}
	return "the other time convention"
}

// settings are those of the method that corrects the fault.
func (f phaseFault) settings() string {
	var settings []string
	if f.conjugated {
		settings = append(settings, "conjugate=yes")
	}
	switch {
	case f.reversedX && f.reversedY:
		settings = append(settings, "reverse=ex,ey")
	case f.reversedX:
		settings = append(settings, "reverse=ex")
	case f.reversedY:
		settings = append(settings, "reverse=ey")
	}
	return strings.Join(settings, " ")
}

// numbersIn finds a column by its usual names. It is all NaN if the table has none.
func numbersIn(t Table, names string) Series {
	if c := headingsOf(names).in(t.Columns); c != nil && !c.IsText() {
		return c.Values
	}
	return slices.Repeat(Series{math.NaN()}, t.Rows())
}

func hasColumn(t Table, names string) bool { return headingsOf(names).in(t.Columns) != nil }

func isResponseTable(t Table) bool { return hasColumn(t, "rhote rhotm zxyre") }

func isModelTable(t Table) bool { return hasColumn(t, "yminm") && hasColumn(t, "rhoohmm") }

var componentNames = [4]string{"xx", "xy", "yx", "yy"}

// stationsIn reads a response table, or the table of impedances that a profile exports as.
func stationsIn(f *File, notes *text.Notes) ([]Station, error) {
	t := f.Tables[0]
	names := stationHeadings.in(t.Columns)
	if names == nil || !names.IsText() || !hasColumn(t, "freqhz freq frequency periods period") {
		return nil, errors.New("an MT table needs the columns station and freq_hz")
	}
	samples := samplesIn(t)
	if !hasColumn(t, "zxyre") {
		if !hasColumn(t, "ym y") {
			return nil, errors.New("a response table needs the column y_m, each station's distance along the line")
		}
		addResponses(t, samples, notes)
	}
	y, lat, lon, elevation := numbersIn(t, "ym y"), numbersIn(t, "lat"), numbersIn(t, "lon"), numbersIn(t, "elevm elev elevation")
	if column := headingsOf("ym y").in(t.Columns); column != nil && isLength(column.Unit) {
		y, _ = y.Convert(column.Unit, "m")
	}
	var stations []Station
	index := map[string]int{}
	for row, sample := range samples {
		name := tidyName(names.Text[row])
		if name == "" || !(sample.Freq > 0) || !text.Finite(sample.Freq) {
			return nil, fmt.Errorf("row %d of the data needs a station's name and a frequency above zero", row+1)
		}
		i, seen := index[name]
		if !seen {
			i, index[name] = len(stations), len(stations)
			stations = append(stations, Station{Name: name, Source: filepath.Base(f.Path), Y: known(y[row]), Elevation: known(elevation[row])})
			if !math.IsNaN(lat[row] + lon[row]) {
				stations[i].LatLon = &LatLon{lat[row], lon[row]}
			}
		}
		if at := stations[i].Y; at != nil && math.Abs(*at-y[row]) > 1e-3 {
			return nil, fmt.Errorf("row %d of the data puts station %s at y = %g m, but an earlier row at %g m", row+1, name, y[row], *at)
		}
		stations[i].Samples = append(stations[i].Samples, sample)
	}
	for _, s := range stations {
		slices.SortStableFunc(s.Samples, func(a, b Sample) int { return cmp.Compare(b.Freq, a.Freq) })
		for i := 1; i < len(s.Samples); i++ {
			if s.Samples[i].Freq == s.Samples[i-1].Freq {
				return nil, fmt.Errorf("station %s has two rows at %g Hz", s.Name, s.Samples[i].Freq)
			}
		}
	}
	return stations, nil
}

// samplesIn reads each row's frequency, and its impedances and tipper if the table has them.
func samplesIn(t Table) []Sample {
	freq, period, rotation := numbersIn(t, "freqhz freq frequency"), numbersIn(t, "periods period"), numbersIn(t, "rotation")
	samples := make([]Sample, t.Rows())
	for row := range samples {
		if samples[row] = NewSample(freq[row]); math.IsNaN(freq[row]) {
			samples[row].Freq = 1 / period[row]
		}
		if !math.IsNaN(rotation[row]) {
			samples[row].Rotation = rotation[row]
		}
	}
	for c, name := range []string{"zxx", "zxy", "zyx", "zyy", "tx", "ty"} {
		if name == "ty" && hasColumn(t, "tipperre") {
			name = "tipper" // a response table's one component, across the strike
		}
		re, im, errs := numbersIn(t, name+"re"), numbersIn(t, name+"im"), numbersIn(t, name+"err")
		for row := range samples {
			if s, v := &samples[row], complex(re[row], im[row]); c < len(s.Z) {
				s.Z[c], s.ZErr[c] = v, errs[row]
			} else {
				s.Tipper[c-len(s.Z)], s.TipperErr[c-len(s.Z)] = v, errs[row]
			}
		}
	}
	return samples
}

// addResponses makes impedances in strike axes: Zxy from TE, Zyx from TM, and zeros on the diagonal.
func addResponses(t Table, samples []Sample, notes *text.Notes) {
	halves, folded := 0, 0
	for i, mode := range []string{"te", "tm"} {
		c := XY + i
		rho, phase := numbersIn(t, "rho"+mode), numbersIn(t, "phase"+mode)
		rhoErr, phaseErr := numbersIn(t, "rho"+mode+"err"), numbersIn(t, "phase"+mode+"err")
		for row := range samples {
			s := &samples[row]
			if s.Z[XX], s.Z[YY] = 0, 0; !cmplx.IsNaN(s.Tipper[1]) {
				s.Tipper[0] = 0
			}
			if !(rho[row] > 0) || math.IsNaN(phase[row]) {
				if !math.IsNaN(rho[row]) || !math.IsNaN(phase[row]) {
					halves++
				}
				continue
			}
			size := math.Sqrt(5 * s.Freq * rho[row])
			s.Z[c] = cmplx.Rect(size, phase[row]*math.Pi/180)
			if c == YX && (phase[row] < -90 || phase[row] > 180) {
				folded++
			} else if c == YX {
				s.Z[c] = -s.Z[c]
			}
			if rhoErr[row] > 0 {
				s.ZErr[c] = size * rhoErr[row] / (2 * rho[row])
			}
			if phaseErr[row] > 0 {
				s.PhaseErr[c] = phaseErr[row]
			}
		}
	}
	if halves > 0 {
		notes.Addf(0, "left out %s without both a resistivity above zero and a phase", text.Count(halves, "value"))
	}
	if folded > 0 {
		notes.Addf(0, "moved %s from the third quadrant to the first", text.Count(folded, "TM phase"))
	}
}

// placeStations adds stations to their profile: the one asked for, else one named after an EDI file's folder or after a table.
func (p *planner) placeStations(f *File, stations []Station, plan *FilePlan, notes *text.Notes) error {
	name := f.Options.Profile
	if name == "" {
		name = f.stem()
		if path, err := filepath.Abs(f.Path); err == nil && f.Station != nil {
			name = cmp.Or(tidyName(filepath.Base(filepath.Dir(path))), name)
		}
	}
	profile, isNew, err := p.profile(name)
	if err != nil {
		return err
	}
	clashes := func(s Station) bool { old := profile.Station(s.Name); return old != nil && !sameStation(*old, s) }
	if f.Options.Profile == "" && f.Station == nil && !f.Options.Replace && slices.ContainsFunc(stations, clashes) {
		// A table is a whole line, so another of the same name is another line.
		name = numbered(name, append(p.project.Names(InProfiles), namesOf(p.profiles, func(p *Profile) string { return p.Name })...))
		notes.Addf(0, "the project already has the profile %s, which is kept; this one is %s", profile.Name, name)
		if profile, isNew, err = p.profile(name); err != nil {
			return err
		}
	}
	profile.Synthetic = profile.Synthetic || f.synthetic
	var again, replaced, renamed []string
	for _, station := range stations {
		placed := Placement{FileName: station.Name, Rows: len(station.Samples), New: isNew}
		switch old := profile.Station(station.Name); {
		case old == nil:
			profile.Stations = append(profile.Stations, station)
		case sameStation(*old, station):
			again = append(again, station.Name)
		case f.Options.Replace:
			*old, replaced = station, append(replaced, station.Name)
		default:
			station.Name = numbered(station.Name, namesOf(profile.Stations, func(s Station) string { return s.Name }))
			profile.Stations, renamed = append(profile.Stations, station), append(renamed, station.Name)
		}
		placed.Item = Item{Folder: InProfiles, Name: profile.Name, Part: station.Name}
		plan.Placements = append(plan.Placements, placed)
	}
	report := func(names []string, what string) {
		if len(names) > 0 {
			notes.Addf(0, "profile %s %s: %s", profile.Name, what, text.List(names))
		}
	}
	report(again, "already has these stations, so they were not imported again")
	report(replaced, "had these stations, which were replaced")
	report(renamed, "has other stations of the same names, so these were numbered")
	return nil
}

// sameStation compares as text, in which NaN equals itself.
func sameStation(a, b Station) bool {
	describe := func(s Station) string {
		return fmt.Sprint(s.LatLon, orNaN(s.Y), orNaN(s.Elevation), s.Samples)
	}
	return len(a.Samples) == len(b.Samples) && describe(a) == describe(b)
}

func orNaN(v *float64) float64 {
	if v == nil {
		return math.NaN()
	}
	return *v
}

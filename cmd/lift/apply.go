package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lifting/lifting"
)

// This file is lift apply. It settles the transform, from the operand, the flags and any record, and runs it.

// An applyJob is the flags of lift apply.
type applyJob struct {
	flags        *pflag.FlagSet
	tolerance    tolerance
	search       searchFlags
	conventions  conventions
	block        lifting.Block
	origin, axes []int
	out          outputFlags
	save         string

	integer, inverse, unitGain bool
}

func defineApply(flags *pflag.FlagSet) func(*app, []string) error {
	j := &applyJob{flags: flags, block: lifting.Block{Levels: 1}}
	j.tolerance.define(flags)
	j.conventions.define(flags)
	j.out.define(flags, ".txt, .csv, .npy, .png, .pgm or .ppm")
	j.search.define(flags)
	defineUnitGain(flags, &j.unitGain)
	flags.BoolVar(&j.integer, "int", false, "run the reversible transform on integers")
	flags.BoolVar(&j.inverse, "inverse", false, "undo the transform")
	flags.StringVar(&j.save, "save", "",
		"store the whole transform in `FILE.json`, which undoes it with no flag but --inverse")
	intFlag(flags, &j.block.Levels, "levels", "transform `N` levels (default 1)", 0, maxLevels)
	intFlag(flags, &j.block.HorizontalLevels, "horizontal-levels",
		"then transform `N` more along the rows only (default 0)", 0, maxLevels)
	listFlag(flags, &j.origin, "origin",
		"put the first sample at `X[,Y…]`, with X along the last axis that is transformed (default 0)")
	defineAxes(flags, &j.axes)
	return j.run
}

func (j *applyJob) run(a *app, operands []string) error {
	if err := j.out.check(a, operands, "one array of samples", sampleKinds, j.save); err != nil {
		return err
	}
	if others := given(j.flags, "order", "horizontal-levels"); j.axes != nil && others != nil {
		return usageError(others[0] + " cannot go with --axes, which gives the axes of every level and their order")
	}
	if j.search.PartialSums && !j.search.countsRegisters() {
		return usageError("--partial-sums needs --by registers or --max-registers here, since both forms give the same samples")
	}
	origin := slices.Concat(j.origin, []int{0, 0})
	j.block.X0, j.block.Y0 = origin[0], origin[1]
	a.rounding = j.conventions.rounding
	t, err := j.transform(a, operands[0], operands[1])
	switch {
	case err != nil:
		return err
	case has(j.flags, "rounding") && !j.integer:
		return usageError("--rounding needs --int")
	case j.integer:
		return apply[int64](a, j, t, operands[0], operands[1])
	}
	return apply[float64](a, j, t, operands[0], operands[1])
}

// transform returns what the operand, the flags and the record of any bands ask for.
func (j *applyJob) transform(a *app, operand, samples string) (t lifting.Transform, err error) {
	var record string
	if j.inverse {
		record, err = readRecord(a, samples, func(r io.Reader) (err error) {
			if t, err = lifting.ReadTransform(r); err == nil && t.Applied == nil {
				err = errors.New(`it has no "applied"`)
			}
			return err
		})
	}
	if err != nil {
		return t, err
	}
	s, err := a.open(operand, j.tolerance.orAnyFor(record))
	if err != nil {
		return t, err
	}
	if record != "" {
		return t, cmp.Or(j.adopt(t, record), j.checkBank(a, s, t, record))
	}
	if t, err = j.steps(a, s); err != nil {
		return t, err
	}
	switch {
	case s.IsWhole:
		return s.Transform, j.adopt(s.Transform, operand)
	case j.integer:
		err = j.conventions.checkRounding(s)
	case s.Rounded > 0:
		a.stderr.remark("this ran on floats, which ignore the rounding that %s states: --int follows it", s.name())
	}
	if isDefault := !s.hasSteps && !has(j.flags, "edge"); err == nil && isDefault && !j.inverse {
		err = j.checkDefaultEdge(s, t)
	}
	return j.conventions.over(t), err
}

// steps returns the transform of s, with the steps that the flags ask for.
func (j *applyJob) steps(a *app, s source) (lifting.Transform, error) {
	isSearch, err := j.search.needsSearch(a, &s)
	if err == nil && isSearch && !s.hasSteps {
		err = a.findBank(&s)
	}
	t := s.Transform
	switch {
	case err != nil:
		return t, err
	case isSearch && (s.hasSteps || s.bank.IsStandard()):
		return t, usageError(fmt.Sprintf("%s steers the search, which a cascade does not need: the steps of %s are given",
			given(j.flags, searchFlagNames...)[0], s.name()))
	case isSearch:
		found, err := j.search.search(a, s)
		if err = cmp.Or(err, a.ctx.Err()); err != nil { // another run could not undo a search that was cut short
			return t, err
		}
		t = withSteps(t, found.Cascade)
	}
	if !j.unitGain {
		return t, nil
	}
	return await(a.ctx, func() (lifting.Transform, error) { return withUnitGain(t) })
}

// checkBank refuses an operand that, with the flags, cannot have given the transform of a record.
// The flags that chose other steps of the same bank may be left out.
func (j *applyJob) checkBank(a *app, s source, stored lifting.Transform, record string) error {
	areStored := func(t lifting.Transform) bool {
		unit, err := t.Cascade.UnitGain()
		return t.Cascade.Equal(stored.Cascade) || err == nil && unit.Equal(stored.Cascade)
	}
	isSteered := given(j.flags, "by", "linear-phase", "max-taps", "max-registers") != nil
	var agrees bool
	switch own := s.Transform; {
	case s.IsWhole:
		own.Applied = stored.Applied
		agrees = own.Equal(stored)
	case isSteered, s.hasSteps:
		t, err := j.steps(a, s)
		if err != nil {
			return err
		}
		mayBeAnySteps := !has(j.flags, "by") && !s.hasSteps && j.search.Allows(stored.Cascade)
		agrees = areStored(t) || mayBeAnySteps && a.isOfBank(s, stored)
	default:
		agrees = s.hasTransform && own.Cascade.Equal(stored.Cascade) || a.isOfBank(s, stored)
	}
	if !agrees {
		return errOtherBank(s.operand, record)
	}
	return nil
}

// isOfBank reports whether t has the filters of s, but for the scale that unit gains give a highpass.
func (a *app) isOfBank(s source, t lifting.Transform) bool {
	if a.findBank(&s) != nil {
		return false
	}
	c, err := lifting.StepFile{Transform: t}.Compare(s.bank, lifting.Tolerance(tableRounding))
	isPlain := func(gain lifting.Number) bool { return math.Abs(gain.Float64()-1) <= tableRounding }
	hasSameShapes := err == nil && c.Verdict != lifting.VerdictDifferent && c.Reversed == [2]bool{}
	hasSameGains := isPlain(c.Gain[0]) && (isPlain(c.Gain[1]) || hasUnitGains(t.Cascade))
	return hasSameShapes && hasSameGains
}

func hasUnitGains(c lifting.Cascade) bool {
	gain := c.Factors().Gain
	return math.Abs(gain[0].Float64()) == 1 && math.Abs(gain[1].Float64()) == 1
}

// checkDefaultEdge asks for --edge where mirroring spoils the bands. Steps that are
// not symmetric can amplify what they mirror, many times over in a long cascade.
func (j *applyJob) checkDefaultEdge(s source, t lifting.Transform) error {
	const side, levels, most = 64, 3, 10
	plan, err := lifting.CompileTransform[float64](t)
	if err != nil || t.Edge != lifting.Symmetric || j.block.Levels+j.block.HorizontalLevels == 0 {
		return nil // any error shows again
	}
	// The energy that white noise gains along one axis is that of the bands of all impulses.
	energy := func(edge lifting.Edge) (sum float64) {
		for place := range side {
			x := make([]float64, side)
			x[place] = 1
			_ = plan.Forward(x, nil, lifting.Block{Levels: levels, Edge: edge}) // these arguments are valid
			for _, v := range x {
				sum += v * v
			}
		}
		return sum
	}
	if ratio := math.Pow(energy(lifting.Symmetric)/energy(lifting.Periodic), 2); ratio > most {
		return fmt.Errorf("the default edge spoils the bands of %s: at %d levels it gives a noisy image of %d×%[3]d "+
			"%.0f times its energy; give --edge periodic, which keeps it, or another --edge", s.name(), levels, side, ratio)
	}
	return nil
}

// adopt takes the settings of a stored transform, and refuses a flag that says otherwise.
func (j *applyJob) adopt(stored lifting.Transform, path string) error {
	asked, rounded := j.conventions.over(stored), stored
	rounded.Rounding = asked.Rounding
	settings := []setting{
		{"unit-gain", j.unitGain == hasUnitGains(stored.Cascade), "other gains"},
		{"rounding", rounded.Equal(stored), stored.Rounding},
		{"edge", asked.Edge == stored.Edge, stored.Edge},
		{"order", asked.Order == stored.Order, stored.Order},
		{"shift", asked.Shift == stored.Shift, stored.Shift},
		{"lone", asked.KeepLone == stored.KeepLone, fmt.Sprintf(`"keep_lone": %t`, stored.KeepLone)},
	}
	if r := stored.Applied; r != nil {
		shape, origin, axes := layoutOf(stored)
		askedAxes, _ := countAxesFromZero(j.axes, len(shape)) // any that are out of range disagree
		askedOrigin, _ := originOf(j.origin, shape, axes)
		if r.Axes == nil && !r.Image && len(j.origin) == 2 {
			askedOrigin = nil // two coordinates make an image
		}
		settings = append(settings,
			setting{"levels", j.block.Levels == r.Levels, r.Levels},
			setting{"horizontal-levels", j.block.HorizontalLevels == r.HorizontalLevels, r.HorizontalLevels},
			setting{"origin", slices.Equal(askedOrigin, origin), originText(r) + " for " + samplesText(r)},
			setting{"axes", slices.Equal(askedAxes, axes), axesText(axes)},
			setting{"int", j.integer == r.Integer, fmt.Sprintf(`"integer": %t`, r.Integer)})
		j.block, j.integer = blockOf(r), r.Integer
	}
	return checkSettings(j.flags.Changed, path, settings)
}

func apply[T sample](a *app, j *applyJob, t lifting.Transform, name, path string) error {
	plan, err := lifting.CompileTransform[T](t)
	if err != nil {
		return err
	}
	defer collectOften()()
	r, err := readSamples[T](a, path)
	if err != nil {
		return err
	}
	stored := t.Applied
	if t.Applied, err = layOut(j, t, &r); err != nil {
		return inFile(path, err)
	}
	if stored != nil && j.inverse {
		r.white = stored.White
	}
	t.Applied.White = r.white
	j.remarkOnStandards(a, strings.ToLower(name), t)
	if j.integer && !j.inverse {
		remarkOnGains(a, t.Cascade, plan.OmittedGain())
	}
	outputs := []output{recordOutput(j.out.path, nil)}
	if holdsBands := !j.inverse && j.out.clip == 0; holdsBands {
		outputs[0] = recordOutput(j.out.path, t)
	}
	if j.save != "" {
		outputs = append(outputs, output{j.save, func(w io.Writer) error { return writeJSON(w, t) }})
	}
	if j.out.picture != "" {
		bands := r
		if j.inverse {
			bands.data = slices.Clone(r.data) // the inverse overwrites them
		}
		picture, err := packedPicture(bands, t.Applied)
		if err != nil {
			return err
		}
		outputs = append(outputs, output{j.out.picture, picture.encode})
	}
	if isScaled := j.out.kind == pngFile && r.channels() > 1; isScaled && !j.inverse && t.Applied.Levels > 0 {
		r.white = max(r.white, math.MaxUint8) // such a file would stretch a lower white, and bands must stay as they are
	}
	a.stderr.startProgress("transforming")
	run := func() (raster[T], error) { return r, runPlan(plan.WithOverflowCheck(), r, t.Applied, j.inverse) }
	if _, err := await(a.ctx, run); err != nil {
		return err
	}
	return a.write(append(outputs, sampleOutput(a, j.out, r))...)
}

func runPlan[T sample](plan *lifting.Plan[T], r raster[T], how *lifting.Applied, inverse bool) (err error) {
	onArray, onImage, onSignal := plan.ForwardAxes, plan.Forward2D, plan.Forward
	if inverse {
		onArray, onImage, onSignal = plan.InverseAxes, plan.Inverse2D, plan.Inverse
	}
	switch {
	case how.Axes != nil:
		err = onArray(lifting.Array[T]{Data: r.data, Shape: how.Shape, Origin: how.Origin}, nil, how.Levels, how.Axes...)
	case how.Image:
		err = onImage(r.image(), nil, blockOf(how))
	default:
		err = onSignal(r.data, nil, blockOf(how))
	}
	return cmp.Or(err, checkFinite(r.data))
}

func remarkOnGains(a *app, c lifting.Cascade, omitted [2]lifting.Number) {
	advice := "; --unit-gain folds them into the steps"
	if checkUnitGain(c) != nil {
		advice = ""
	}
	if low, high := omitted[0].Float64(), omitted[1].Float64(); low != 1 || high != 1 {
		a.stderr.remark("the integer transform leaves out gains of %.17g (lowpass) and %.17g (highpass)%s", low, high, advice)
	}
}

// remarkOnStandards warns of a name that does not give the numbers that it suggests.
func (j *applyJob) remarkOnStandards(a *app, name string, t lifting.Transform) {
	isReversible := name == "jpeg2000-53" || name == "ccsds122" || strings.HasPrefix(name, "vc2-")
	switch {
	case name == "ccsds97m" && t.Applied.Image && t.Order == lifting.ColumnsFirst:
		a.stderr.remark("ccsds97m takes the columns of an image first, and CCSDS 122 takes the rows first: " +
			"for the standard's integers, use ccsds122")
	case isReversible && !j.integer && isCatalogName(name):
		a.stderr.remark("this ran on floats, with no rounding: the integers of %s need --int", name)
	}
}

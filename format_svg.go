package lifting

import (
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file draws in SVG: the ladder diagram of a cascade, and the plots of a bank.

// SVG returns the ladder diagram of the causal analysis bank: filters, delays,
// gains and swap, with the signal running left to right. A long ladder wraps into
// rows. Numbers that are not short are rounded, and the diagram then says so.
// The title may be any text of a few lines, or empty.
func (c Cascade) SVG(title string) string {
	d := &diagram{numbers: numberStyle{longest: 8, digits: 5}}
	y, width := margin, 0
	const mostLines = 16
	for line, n := range lines(title) {
		if line = abridge(line); line != "" && n <= mostLines {
			d.text(margin, y+6, "start", line)
			y, width = y+lineHeight+margin, max(width, 2*margin+textWidth(line))
		}
	}
	title = abridge(title)
	rungs := d.rungs(c)
	for row := 0; len(rungs) > 0; row++ {
		const link = 36 // room for the mark that joins two rows
		n, x := 1, margin+link*min(row, 1)
		for end := x + rungs[0].width; n < len(rungs) && (end+rungs[n].width <= diagramWidth-link-margin || n == len(rungs)-1); n++ {
			end += rungs[n].width
		}
		tallest := slices.MaxFunc(rungs[:n], func(a, b rung) int { return a.lines - b.lines })
		rails := []int{y + 14, y + 14 + 2*clearance + boxHeight(tallest.lines)}
		if row > 0 {
			d.link(x-link/2, rails, row)
			d.rails(x-link/2, link/2, rails)
		}
		for _, r := range rungs[:n] {
			r.draw(x, rails)
			x += r.width
		}
		rungs = rungs[n:]
		if len(rungs) > 0 {
			d.rails(x, link/2, rails)
			d.link(x+link/2, rails, row+1)
			x += link
		}
		y, width = rails[1]+14+margin*3/2, max(width, x+margin)
	}
	if d.numbers.rounded {
		d.text(margin, y, "start", fmt.Sprintf("Decimals are rounded to %d digits.", d.numbers.digits))
		y, width = y+margin, max(width, 340)
	}
	return d.document(width, y, strings.TrimSuffix("Lifting ladder: "+title, ": "))
}

// SVG returns plots of the real bank b: the frequency responses of its analysis and
// synthesis filters, and their scaling functions and wavelets. Those are drawn from a few
// levels of iterating the filters, with the lowpass scaled to sum to √2, and are left
// out if it sums to zero. The title may be any text, or empty.
func (b Bank) SVG(title string) (string, error) {
	filters, err := b.allFilters()
	if err != nil {
		return "", err
	}
	d := new(diagram)
	top := 0
	if title = abridge(title); title != "" {
		d.text(margin, margin, "start", title)
		top = margin
	}
	width, height := max(2*(panelLeft+panelWidth)+2*margin, 2*margin+textWidth(title)), 0
	for side, name := range []string{"Analysis", "Synthesis"} {
		for row, p := range panelsOf(name, floatFilterOf(filters[2*side]), floatFilterOf(filters[2*side+1])) {
			y := top + panelTop + row*(panelTop+panelHeight+panelBottom)
			if err := d.panel(panelLeft+side*(panelLeft+panelWidth+margin), y, p); err != nil {
				return "", err
			}
			height = max(height, y+panelHeight+panelBottom+margin/2)
		}
	}
	return d.document(width, height, strings.TrimSuffix("Filter bank: "+title, ": ")), nil
}

// Sizes in the diagram, in pixels.
const (
	diagramWidth = 900 // past which the ladder goes on in a new row
	margin       = 20
	charWidth    = 8 // of the monospace font, with a little to spare
	lineHeight   = 17
	clearance    = 34 // between a rail and the tallest filter box
)

// A rung is one part of the ladder, which draws itself between x and x+width.
type rung struct {
	width, lines int
	draw         func(x int, rails []int)
}

// A diagram collects SVG elements. Shapes are drawn over lines.
type diagram struct {
	lines, shapes strings.Builder
	numbers       numberStyle
}

// document returns the whole picture.
func (d *diagram) document(width, height int, title string) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" role="img" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13">
<title>%[3]s</title>
<rect width="%[1]d" height="%[2]d" fill="white"/>
<g stroke="#222" stroke-width="1.3" fill="none">
%[4]s</g>
<g stroke="#222" stroke-width="1.3" fill="white">
%[5]s</g>
</svg>
`, width, height, escapeXML(title), &d.lines, &d.shapes)
}

// rungs returns the parts of the ladder from left to right.
func (d *diagram) rungs(c Cascade) []rung {
	all := []rung{{width: 140, draw: d.input}}
	all = append(all, d.boxes(delayLabels(c.f.Delays.Column), "#fdf3d7")...)
	if c.f.Swap {
		all = append(all, rung{width: 60, draw: func(x int, rails []int) {
			d.path("M%d %dh8L%d %dh8M%[1]d %[4]dh8L%[3]d %[2]dh8", x, rails[0], x+52, rails[1])
		}})
	}
	for _, s := range c.f.Steps {
		all = append(all, d.step(s))
	}
	all = append(all, d.boxes(delayLabels(c.f.Delays.Row), "#fdf3d7")...)
	gains := make([]string, 2)
	for i, gain := range c.gains() {
		if !gain.Equal(numberOne) {
			gains[i] = "×" + d.numbers.text(gain)
		}
	}
	all = append(all, d.boxes(gains, "#e3f4e1")...)
	return append(all, rung{width: 64, draw: func(x int, rails []int) {
		d.rails(x, 20, rails)
		for i, y := range rails {
			fmt.Fprintf(&d.shapes, "<path d=\"M%d %dl-8 -4v8z\" fill=\"#222\"/>\n", x+22, y)
			d.text(x+28, y, "start", bandNames[i])
		}
	}})
}

// input draws the signal parting into its even samples and its delayed odd ones.
func (d *diagram) input(x int, rails []int) {
	d.text(x, rails[0], "start", "x")
	d.path("M%d %dh126M%d %[2]dV%[4]dh110", x+14, rails[0], x+30, rails[1])
	d.dot(x+30, rails[0])
	d.box(x+64, rails[1], "#fdf3d7", superscriptPower(1))
	for _, y := range rails {
		d.circle(x+114, y, 14)
		d.text(x+114, y, "middle", "↓2")
	}
}

// step returns a lifting step, after its delay.
func (d *diagram) step(s Step) rung {
	const maxLines = 12
	terms := s.Filter.termTexts(d.numbers.text, superscriptPower)
	if len(terms) > maxLines {
		terms = append(terms[:maxLines-1], fmt.Sprintf("%d more", len(terms)-maxLines+1))
	}
	for k := 1; k < len(terms); k++ {
		terms[k] = strings.TrimPrefix(joinTerms([]string{"", terms[k]}, " "), " ")
	}
	delay, half := superscriptPower(s.Delay), boxWidth(terms...)/2+8
	left := half
	if delay != "" {
		left = max(half, boxWidth(delay)+26)
	}
	return rung{left + half, len(terms), func(x int, rails []int) {
		to, from := rails[s.Update], rails[1-s.Update]
		d.rails(x, left+half, rails)
		if delay != "" {
			d.box(x+left-20-boxWidth(delay)/2, to, "#fdf3d7", delay)
		}
		x += left
		back := 1 - 2*s.Update // the direction from the sum to its source
		d.path("M%d %dV%d", x, from, to)
		d.dot(x, from)
		d.box(x, (from+to)/2, "#e2edfb", terms...)
		d.circle(x, to, 9)
		fmt.Fprintf(&d.shapes, "<path d=\"M%d %dh10m-5 -5v10\"/>\n<path d=\"M%d %dl-4 %dh8z\" fill=\"#222\"/>\n",
			x-5, to, x, to+11*back, 8*back)
	}}
}

func delayLabels(m [2]int) []string { return []string{superscriptPower(m[0]), superscriptPower(m[1])} }

// boxes returns a rung with a box on each rail that has a label, or nothing if neither has.
func (d *diagram) boxes(labels []string, fill string) []rung {
	if labels[0] == "" && labels[1] == "" {
		return nil
	}
	width := boxWidth(labels...) + 16
	return []rung{{width: width, draw: func(x int, rails []int) {
		d.rails(x, width, rails)
		for i, label := range labels {
			if label != "" {
				d.box(x+width/2, rails[i], fill, label)
			}
		}
	}}}
}

// link marks where the rails leave one row and enter the next.
func (d *diagram) link(x int, rails []int, number int) {
	for i, y := range rails {
		d.box(x, y, "#eee", strconv.Itoa(number)+"ab"[i:i+1])
	}
}

// superscriptPower returns z^-k with a raised exponent, or "" for k = 0.
func superscriptPower(k int) string {
	if k == 0 {
		return ""
	}
	digits := []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")
	return "z⁻" + strings.Map(func(r rune) rune { return digits[r-'0'] }, strconv.Itoa(k))
}

func textWidth(text string) int { return charWidth * utf8.RuneCountInString(text) }

func boxWidth(lines ...string) (width int) {
	for _, line := range lines {
		width = max(width, textWidth(line)+12)
	}
	return width
}

func boxHeight(lines int) int { return lineHeight*lines + 8 }

func (d *diagram) path(format string, coordinates ...any) {
	fmt.Fprintf(&d.lines, "<path d=\"%s\"/>\n", fmt.Sprintf(format, coordinates...))
}

func (d *diagram) rails(x, width int, rails []int) {
	d.path("M%d %dh%dM%[1]d %[4]dh%[3]d", x, rails[0], width, rails[1])
}

func (d *diagram) circle(x, y, radius int) {
	fmt.Fprintf(&d.shapes, "<circle cx=\"%d\" cy=\"%d\" r=\"%d\"/>\n", x, y, radius)
}

func (d *diagram) dot(x, y int) {
	fmt.Fprintf(&d.shapes, "<circle cx=\"%d\" cy=\"%d\" r=\"2.5\" fill=\"#222\"/>\n", x, y)
}

// box draws lines of text in a box with its centre at x, y.
func (d *diagram) box(x, y int, fill string, lines ...string) {
	width, height := boxWidth(lines...), boxHeight(len(lines))
	fmt.Fprintf(&d.shapes, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"3\" fill=\"%s\"/>\n",
		x-width/2, y-height/2, width, height, fill)
	for i, line := range lines {
		d.text(x, y+lineHeight*(2*i+1-len(lines))/2, "middle", line)
	}
}

// text draws a line whose middle is at height y.
func (d *diagram) text(x, y int, anchor, text string) {
	fmt.Fprintf(&d.shapes, "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\" fill=\"#111\" stroke=\"none\">%s</text>\n",
		x, y+5, anchor, escapeXML(text))
}

// escapeXML makes text safe in an element or an attribute.
// Package xml would add to every program that imports this one.
func escapeXML(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '<':
			b.WriteString("&lt;")
		case r == '>':
			b.WriteString("&gt;")
		case r == '&':
			b.WriteString("&amp;")
		case strings.ContainsRune("'\"\t\n\r", r):
			fmt.Fprintf(&b, "&#%d;", r)
		case r < ' ' || r == 0xfffe || r == 0xffff: // XML has no way to write these
			b.WriteRune(unicode.ReplacementChar)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Sizes in a plot, in pixels.
const (
	panelWidth, panelHeight = 340, 170
	panelLeft, panelTop     = 74, 50 // the room for labels, before and above each panel
	panelBottom             = 48
)

var curveColours = []string{"#1f5fbf", "#c2410c"} // of the lowpass and the highpass

// A panel is one pair of axes, with a curve for the lowpass and one for the highpass.
type panel struct {
	title, xLabel, yLabel string
	names                 [2]string
	curves                [2]floatFilter
	step                  float64 // along x, between the points of a curve
}

func panelsOf(side string, low, high floatFilter) []panel {
	const frequencies, mostPoints = 256, 1500
	response := panel{
		title: side + " filters", xLabel: "frequency, as a fraction of Nyquist", yLabel: "gain",
		names: [2]string{"lowpass", "highpass"}, step: 1.0 / frequencies,
	}
	for i, f := range []floatFilter{low, high} {
		for k := range frequencies + 1 {
			z, sum := cmplx.Rect(1, -math.Pi*float64(k)/frequencies), complex(0, 0)
			for _, tap := range slices.Backward(f) {
				sum = sum*z + complex(tap, 0)
			}
			response.curves[i] = append(response.curves[i], cmplx.Abs(sum))
		}
	}
	positive, negative := low.sums()
	sum := positive - negative
	if math.Abs(sum) <= 1e-9*positive {
		return []panel{response}
	}
	levels := max(1, bits.Len(uint(mostPoints/max(len(low), len(high))))-1)
	functions := panel{
		title: side + " functions", xLabel: "time, in samples of the last level", yLabel: "value",
		names: [2]string{"scaling function", "wavelet"}, step: math.Exp2(-float64(levels)),
	}
	// Each level doubles the points, so each lowpass sums to 2. The highpass keeps the bank's product of gains.
	times := func(f floatFilter, gain float64) floatFilter { return floatFilter{}.plus(floatFilter{gain}, f, 0, 1) }
	copy(functions.curves[:], iterated(times(low, 2/sum), times(high, sum), levels))
	return []panel{response, functions}
}

// panel draws p with its top left corner at x, y.
func (d *diagram) panel(x, y int, p panel) error {
	all := slices.Concat(p.curves[0], p.curves[1], floatFilter{0})
	least, most := slices.Min(all), slices.Max(all)
	if !(most-least > 1e-300 && most-least < 1e300) {
		return errorf(ErrRange, "the taps of this bank are out of the range that can be plotted")
	}
	xTicks := ticks(0, p.step*float64(max(len(p.curves[0]), len(p.curves[1]), 2)-1))
	yTicks := ticks(least, most)
	atX := func(v float64) float64 { return float64(x) + panelWidth*v/last(xTicks) }
	atY := func(v float64) float64 { return float64(y) + panelHeight*(last(yTicks)-v)/(last(yTicks)-yTicks[0]) }

	const grid = "<path d=\"M%.1f %.1f%s%d\" stroke=\"#ddd\" stroke-width=\"1\"/>\n"
	for _, v := range xTicks {
		fmt.Fprintf(&d.lines, grid, atX(v), float64(y), "v", panelHeight)
		d.text(int(atX(v)), y+panelHeight+13, "middle", strconv.FormatFloat(v, 'g', 4, 64))
	}
	for _, v := range yTicks {
		fmt.Fprintf(&d.lines, grid, float64(x), atY(v), "h", panelWidth)
		d.text(x-6, int(atY(v)), "end", strconv.FormatFloat(v, 'g', 4, 64))
	}
	d.path("M%d %dv%dh%d", x, y, panelHeight, panelWidth)
	d.text(x, y-32, "start", p.title)
	d.text(x+panelWidth/2, y+panelHeight+33, "middle", p.xLabel)
	fmt.Fprintf(&d.shapes, "<g transform=\"rotate(-90 %d %d)\">\n", x-58, y+panelHeight/2)
	d.text(x-58, y+panelHeight/2, "middle", p.yLabel)
	d.shapes.WriteString("</g>\n")

	key := x
	for i, curve := range p.curves[:] {
		var points strings.Builder
		for k, v := range curve {
			fmt.Fprintf(&points, "%.1f %.1f ", atX(p.step*float64(k)), atY(v))
		}
		const stroke = "<path d=\"M%s\" stroke=\"%s\" stroke-width=\"1.6\" stroke-linejoin=\"round\"/>\n"
		fmt.Fprintf(&d.lines, stroke, points.String(), curveColours[i])
		fmt.Fprintf(&d.lines, stroke, fmt.Sprintf("%d %dh18", key, y-13), curveColours[i])
		d.text(key+24, y-14, "start", p.names[i])
		key += 44 + textWidth(p.names[i])
	}
	return nil
}

// ticks returns a few round numbers, evenly spaced, that cover a range.
func ticks(least, most float64) (all []float64) {
	const fewest, slack = 5, 1e-6
	rough := (most - least) / fewest
	power := math.Pow(10, math.Floor(math.Log10(rough)+slack))
	multiples := []float64{1, 2, 5, 10}
	step := power * multiples[slices.IndexFunc(multiples, func(m float64) bool { return m*power >= rough*(1-slack) })]
	for k := math.Floor(least/step + slack); k <= math.Ceil(most/step-slack); k++ {
		all = append(all, k*step+0) // adding 0 turns −0 into 0
	}
	return all
}

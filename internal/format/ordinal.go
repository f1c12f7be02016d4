package format

// Orders the values of a column, for the ordinal and the interordinal scale.

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/format/values"
	"github.com/kbase/kbase/internal/option"
)

// A ranking gives each value of a column that is not missing one of its levels.
type ranking struct {
	levels []string // from low to high
	ranks  map[int32]int
}

// rank orders the values of a column. order is what follows the colon in the name of
// the scale: nothing, a convention, or the values from low to high.
func (t *table) rank(c *column, present []int32, scale, order string) (ranking, error) {
	conventions := values.Conventions()
	switch chosen := values.Convention(order); {
	case slices.Contains(conventions, chosen):
		conventions = []values.Convention{chosen}
	case order != "":
		var levels []string
		for level := range strings.SplitSeq(order, ",") {
			levels = append(levels, norm.NFC.String(trimText(level)))
		}
		return t.rankAsListed(c, present, levels)
	}
	var known []int32
	var texts, missing []string
	for _, value := range present {
		if text := t.text(value); values.IsMissing(text) {
			missing = append(missing, text)
		} else {
			known, texts = append(known, value), append(texts, text)
		}
	}
	readings, misfit := values.Read(texts, conventions, t.s.check)
	if pattern := t.dates[c.index]; pattern != "" && order == "" {
		if readings, misfit = values.ReadDates(texts, pattern); len(readings) == 0 {
			return ranking{}, t.badValue(c, known[misfit], "is no date of the declared form "+syntax.Excerpt(pattern), "")
		}
	}
	switch declared := t.levels[c.index]; {
	case len(readings) == 0 && declared != nil && order == "":
		t.s.note("the column %q is ordered as its values are declared", syntax.Excerpt(c.name))
		return t.rankAsListed(c, present, declared)
	case len(readings) == 0:
		return ranking{}, t.unordered(c, scale, known[misfit], conventions)
	case len(missing) > 0:
		t.s.note("missing values in the column %q: %s", syntax.Excerpt(c.name), some(missing))
	}
	reading, err := t.chooseReading(c, scale, known, readings)
	r := ranking{ranks: make(map[int32]int, len(known))}
	sorted := reading.Order()
	compare := func(i, j int) int {
		return cmp.Or(cmp.Compare(reading.Sizes[i], reading.Sizes[j]), compareLong(texts[i], texts[j]))
	}
	slices.SortStableFunc(sorted, compare)
	for k, i := range sorted {
		t.s.check()
		if k == 0 || compare(i, sorted[k-1]) != 0 {
			r.levels = append(r.levels, texts[i])
		}
		r.ranks[known[i]] = len(r.levels) - 1
	}
	return r, err
}

// compareLong orders whole numbers that have too many digits for a float to tell them apart.
func compareLong(a, b string) int {
	if len(a) <= 15 || len(a) != len(b) || strings.Trim(a+b, "0123456789") != "" {
		return 0
	}
	return strings.Compare(a, b)
}

func (t *table) rankAsListed(c *column, present []int32, levels []string) (ranking, error) {
	r := ranking{levels, map[int32]int{}}
	for _, value := range present {
		t.s.check()
		switch at := slices.Index(levels, t.text(value)); {
		case at >= 0:
			r.ranks[value] = at
		case values.IsMissing(t.text(value)):
			t.s.note("%q in the column %q is a missing value", t.text(value), syntax.Excerpt(c.name))
		default:
			return r, t.badValue(c, value, "is not in the order given", diagnostic.Textf("add it to %v", option.Scale))
		}
	}
	return r, nil
}

// unordered explains why a value cannot be ordered with those above it.
func (t *table) unordered(c *column, scale string, value int32, conventions []values.Convention) error {
	if alone, _ := values.Read([]string{t.text(value)}, conventions, t.s.check); len(alone) > 0 {
		return t.badValue(c, value, "is written in another way than the values above it", "write all numbers or dates of a column alike")
	}
	return t.badValue(c, value, "is no number, date or time", diagnostic.Textf("list the values from low to high: %v", option.Scale.With("COLUMN", scale+":small,medium,large")))
}

// chooseReading settles between two readings of a column, and says so.
func (t *table) chooseReading(c *column, scale string, known []int32, readings []values.Reading) (values.Reading, error) {
	if len(readings) == 1 {
		return readings[0], nil
	}
	chosen, other := readings[0], readings[1]
	value := known[chosen.Difference(other)]
	text, name := syntax.Excerpt(t.text(value)), syntax.Excerpt(c.name)
	settle := func(r values.Reading) option.Name { return option.Scale.With(c.name, scale+":"+string(r.Convention)) }
	switch {
	case chosen.Agrees(other):
		if chosen.Convention == values.DayFirst {
			t.s.note("%q in the column %q may have the day or the month first, and the order is the same either way", text, name)
		}
		return chosen, nil
	case chosen.Convention == values.DayFirst && strings.Contains(text, "."): // no country writes the month first between dots
		t.s.note("%q in the column %q has the day first; if it has the month first, give %v", text, name, settle(other))
		return chosen, nil
	case chosen.Convention == values.DayFirst:
		return chosen, t.badValue(c, value, "is ambiguous: it may have the day or the month first", diagnostic.Textf("give %v or %v", settle(chosen), settle(other)))
	}
	convention, sure := t.decimalConvention()
	if convention == other.Convention {
		chosen, other = other, chosen
	}
	tell := t.s.warn
	if sure {
		tell = t.s.note
	}
	meanings := [2]string{"a separator of thousands", "a decimal sign"}
	if strings.Contains(text, ".") == (chosen.Convention == values.DecimalPoint) {
		meanings[0], meanings[1] = meanings[1], meanings[0]
	}
	tell("%q in the column %q was read with %s; if that is %s, give %v", text, name, meanings[0], meanings[1], settle(other))
	return chosen, nil
}

// decimalConvention returns the decimal sign that the rest of the table shows or,
// failing that, the one that usually goes with its delimiter.
func (t *table) decimalConvention() (c values.Convention, sure bool) {
	if t.typed {
		return values.DecimalPoint, true
	}
	shown := map[values.Convention]bool{}
	for value := range int32(t.values.Len()) {
		t.s.check()
		if t.is(value, isNumeric) {
			shown[values.Shown(t.text(value))] = true
		}
	}
	point, comma := shown[values.DecimalPoint], shown[values.DecimalComma]
	if comma && !point || comma == point && t.delimiter == ';' {
		return values.DecimalComma, comma != point
	}
	return values.DecimalPoint, comma != point
}

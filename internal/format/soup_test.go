package format

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
)

// TestTokenSoup gets deeper into the grammar than a fuzzer of bytes does. Whatever is
// read must print as rules that read back the same, also without their declarations.
func TestTokenSoup(t *testing.T) {
	pieces := append(strings.Fields(`a b c AB wet P1 1 0 T v R&D f(x) é "q" 'r' , , ; -> -> -> => <-> <- == = : . # ( ) ( ) { } [ ] & | + - ^ * ~ ! ¬ ∧ ∨ ⊥ ? $ \to \ `+
		`not or and if then true False example attribute aka dual: attributes: L: F KB R ASK Rule ，`), " ", " ", "\n")
	known := names.Of("wet", "a b", "R&D", "not a", "!", "b.")
	for seed := range 5000 {
		rng := oracle.Seeded(seed)
		var text strings.Builder
		for range 1 + rng.IntN(9) {
			text.WriteString(pieces[rng.IntN(len(pieces))] + " "[:rng.IntN(2)])
			if rng.IntN(3) == 0 {
				text.WriteString([]string{"a", "b ", " -> c"}[rng.IntN(3)])
			}
		}
		o := Options{Letters: seed%7 == 0}
		if seed%2 == 0 {
			o.Known = &Vocabulary{Load: func() *names.Table { return known }}
		}
		o.Parser().Names(text.String())
		looksLikeLogic([]string{text.String()})
		d, err := ParseRules(text.String(), o)
		if err != nil {
			continue
		}
		for _, s := range d.Rules.Split().All() {
			printed := string(syntax.AppendStatement(nil, d.Attributes, s.Label, s.Statement))
			back, err := ParseRules(printed, Options{})
			mentioned := map[int32]bool{}
			for _, l := range slices.Concat(s.Premise.Literals, s.Conclusion.Literals) {
				mentioned[l.Attribute()] = true
			}
			if err != nil || back.Rules.Len() != 1 || !slices.Equal(sorted(back.Attributes.All()), sorted(d.Attributes.Names(slices.Collect(maps.Keys(mentioned))))) {
				t.Errorf("%q printed as %s, which gives %v, %v", text.String(), printed, back, err)
			}
		}
	}
}

func sorted(all []string) []string { return slices.Sorted(slices.Values(all)) }

// TestRecalledLines checks that a line which is read by the shape of an earlier one gives
// what the parser would, with the same remarks. Arguments are always parsed.
func TestRecalledLines(t *testing.T) {
	shapes := []string{"_ _ -> _", "_ _ _->_ _", "_ & _ => _", "{_, _} -> {_}", "_, _ => _, _", "_ ∧ _ → _ ∨ _", "_ and _ implies _", "_ + _ -> _",
		"_ ^ _ -> _ | _", "_ _ and _ then _", "_, _ & _ -> _", "_ _ => _ _ _", "{_ -> _}", "_ * _ + _ ==> _", `"wet road" -> _`, "& _ -> _"}
	words := strings.Fields("a b c a1 b2 7 12 wet road ice Black nor the v u T 1 0 True not or if only example attribute ASK TELL x_y é a-b")
	known := names.Of("wet road", "a b", "a & b", "b2 implies c", "ice")
	read := func(text string, isArgument bool, o Options) string {
		s := &input{Options: o, argument: isArgument}
		d, err := s.readText(text, nil)
		if err != nil {
			return err.Error()
		}
		return fmt.Sprint(show(d), s.report.Diagnostics)
	}
	for seed := range 4000 {
		rng := oracle.Seeded(seed)
		first, pool := rng.IntN(len(shapes)), words[:3+rng.IntN(len(words)-2)]
		var text strings.Builder
		for range 5 {
			for _, r := range shapes[(first+rng.IntN(5)/4*seed)%len(shapes)] + "\n" {
				text.WriteString(strings.ReplaceAll(string(r), "_", pool[rng.IntN(len(pool))]))
			}
		}
		var o Options
		if seed%2 == 0 {
			o.Known = &Vocabulary{Load: func() *names.Table { return known }}
		}
		if got, want := read(text.String(), false, o), read(text.String(), true, o); got != want {
			t.Errorf("%q:\n got %s\nwant %s", text.String(), got, want)
		}
	}
}

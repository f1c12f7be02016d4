package format

import (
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

package names

import (
	"slices"
	"testing"
)

func TestSearchIgnoresCaseAndAccents(t *testing.T) {
	all := []string{"Weakly Lindelöf", "Lindelöf", "Čech complete", "Łoś", "が", "か"}
	for text, want := range map[string][]string{
		"lindelof": {"Lindelöf", "Weakly Lindelöf"}, "LINDELÖF weak": {"Weakly Lindelöf"}, "cech": {"Čech complete"}, "los": {"Łoś"}, "か": {"か"},
	} {
		if search, _ := ParseSearch(text); !slices.Equal(search.Ranked(all), want) {
			t.Errorf("%s finds %q, want %q", text, search.Ranked(all), want)
		}
	}
}

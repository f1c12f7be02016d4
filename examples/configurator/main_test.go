package main

import (
	"os"
	"strings"
	"testing"
)

func TestTheTutorialShowsWhatTheProgramPrints(t *testing.T) {
	page, err := os.ReadFile("../../docs/tutorial-choices.md")
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := run(t.Context(), strings.NewReader("belt\nchild_seat\nroad\n"), &out); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(strings.ReplaceAll(string(page), "\r\n", "\n"), "```text\n"+out.String()+"```\n") {
		t.Errorf("the page does not show this output:\n%s", &out)
	}
}

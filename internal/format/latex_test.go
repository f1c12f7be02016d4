package format

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestLaTeXWarnsOfWhatItCannotSet(t *testing.T) {
	for text, warns := range map[string]bool{`a -> b # for all ε > 0`: false, `Będlewo -> b`: false, `a -> b # 氷`: true, "氷: a -> b": true, "example ж: a": true} {
		d, err := ParseRules(text, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if warnings, err := Write(new(bytes.Buffer), d, "latex", WriteOptions{}); err != nil || len(warnings) > 0 != warns {
			t.Errorf("%s: %v, %v", text, warnings, err)
		}
	}
}

func TestPdflatexSetsAllThatGetsNoWarning(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not on PATH")
	}
	e, document := newLaTeXEscaper(), `\documentclass{article}\begin{document}`
	for r := rune(' '); r < 0x3000; r++ {
		if _, found := e.commands[r]; found || latexKnows(r) {
			text := e.escape("a" + string(r) + "a")
			document += text + `\emph{` + text + `}\textbf{` + text + "}\\par\n"
		}
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "all.tex"), []byte(document+`\end{document}`), 0o644); err != nil {
		t.Fatal(err)
	}
	pdflatex := exec.Command("pdflatex", "-draftmode", "-interaction=nonstopmode", "all.tex")
	pdflatex.Dir = dir
	if out, err := pdflatex.Output(); err != nil || len(e.unknown) > 0 {
		_, complaints, _ := strings.Cut(string(out), "\n!")
		t.Errorf("%v, with %q unknown: %.2000s", err, e.unknown, complaints)
	}
}

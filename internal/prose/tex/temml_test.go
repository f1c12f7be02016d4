package tex

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"maps"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/prose/markup"
	"golang.org/x/text/unicode/norm"
)

// temml returns Temml's MathML of each formula, or "" where it refuses.
func temml(t *testing.T, formulas []string) []string {
	const web = "../../web"
	if _, err := os.Stat(web + "/node_modules/temml"); err != nil {
		t.Skip("Temml is not installed; make types installs it")
	}
	node := exec.Command("node", "-e", `const temml = require("temml");
		console.log(JSON.stringify(JSON.parse(require("fs").readFileSync(0)).map((tex) => {
			try { return temml.renderToString(tex, {throwOnError: true, wrap: "none"}) } catch { return "" }
		})))`)
	input, _ := json.Marshal(formulas)
	node.Dir, node.Stdin, node.Stderr = web, bytes.NewReader(input), os.Stderr
	output, err := node.Output()
	var results []string
	if err != nil || json.Unmarshal(output, &results) != nil {
		t.Fatalf("node: %v", err)
	}
	return results
}

type element struct {
	XMLName  xml.Name
	Class    string    `xml:"class,attr"`
	Notation string    `xml:"notation,attr"`
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

// alike maps the characters that the two choose differently, and drops those that show nothing.
var alike = strings.NewReplacer("\u2061", "", "\u2062", "", "\ufe00", "", "\ufe0e", "", "\ufe01", "", "\u200b", "", "\u00a0", "", " ", "", "\u2009", "", "\u2008", "",
	"∣", "|", "∥", "‖", "⁄", "/", "″", "′′", "\u0302", "ˆ", "∶", ":", "≔", ":=", "~", "˜", "‾", "¯", "^", "ˆ", "`", "ˋ", "ˊ", "´", "'", "’")

// outline keeps of MathML its characters and where they stand, without rows and spaces.
func (e element) outline() string {
	var parts []string
	for _, child := range e.Children {
		parts = append(parts, child.outline())
	}
	switch tag := e.XMLName.Local; tag {
	case "msub", "msup", "msubsup", "munder", "mover", "munderover":
		// Primes are no superscript here, and it does not show how far left a script's base starts.
		marks := map[string]string{"msub": "_", "msup": "↑", "msubsup": "_↑", "munder": "⊥", "mover": "⊤", "munderover": "⊥⊤"}[tag]
		base, scripts := parts[0], ""
		for i, mark := range []rune(marks) {
			script := parts[i+1]
			if rest := strings.TrimLeft(script, "′"); mark == '↑' {
				base, script = base+script[:len(script)-len(rest)], rest
			}
			if script != "" {
				scripts += string(mark) + "‹" + script + "›"
			}
		}
		return base + scripts
	case "mfrac", "mroot", "mtable", "mtr":
		return tag + "‹" + strings.Join(parts, "; ") + "›"
	case "msqrt", "mphantom":
		return tag + "‹" + strings.Join(parts, "") + "›"
	}
	text := alike.Replace(norm.NFC.String(e.Text)) + strings.Join(parts, "")
	if e.Class == "overline" || e.Notation == "top" {
		return "overline‹" + text + "›"
	}
	return text
}

func compareWithTemml(t *testing.T, formulas []string) {
	outline := func(mathML string) string {
		var e element
		if err := xml.Unmarshal([]byte(mathML), &e); err != nil {
			t.Fatalf("%s: %v", mathML, err)
		}
		return e.outline()
	}
	for i, theirs := range temml(t, formulas) {
		ours, err := Convert(formulas[i], false, new(Macros))
		switch {
		case err != nil:
			t.Errorf("%s: %v", formulas[i], err)
		case theirs == "":
			t.Errorf("Temml refuses %s", formulas[i])
		case outline(ours.String()) != outline(theirs):
			t.Errorf("%s is\n%s, and by Temml\n%s", formulas[i], outline(ours.String()), outline(theirs))
		}
	}
}

func TestCommandsAgreeWithTemml(t *testing.T) {
	var formulas []string
	for command := range tables().symbols {
		formulas = append(formulas, "a "+command+" b")
	}
	for command := range tables().accents {
		formulas = append(formulas, command+"{x}")
	}
	for _, font := range strings.Fields(`\mathrm \mathbf \boldsymbol \mathbb \mathcal \mathscr \mathfrak \mathsf \mathtt`) {
		formulas = append(formulas, font+"{ABCDEFGHIJKLMNOPQRSTUVWXYZ}", font+"{abcdefghijklmnopqrstuvwxyz}")
	}
	compareWithTemml(t, append(formulas, strings.Split(`x_1^2 + x^{-1}_{i,j} - f'(x) - g''_n - 3.14^{10} - x^23
\frac12 \frac{a}{b+c} \dfrac ab {a \over b} \binom nk {n \choose k}
\sqrt2 \sqrt[n+1]{x} \overline{A \cup B} \phantom{x}
\sum_{i=1}^n \sum\limits_{i=1}^n \lim_{n \to \infty} \limsup_n \int_0^1
\operatorname{cl}_X A \mathbf{1} \mathbb{1} \mathbf{\Gamma} {\bf x} {\cal U} \N \Z \R
\left( \frac ab \middle| x \right\} \left. x \right| \bigl( x \Bigr]
\overset{f}{\to} \underset{i}{\times} \stackrel{?}{=} \xrightarrow[g]{f} \underbrace{a+b}_{n} \overbrace{a}^{n}
a \not= b \not\in C \not\subseteq D \not\equiv e \pmod{n}
1, \dots, n; 1 + \dots + n
\text{if $x$ is \textrm{not} G\"odel's}
\begin{cases} 1 & x > 0 \\ 0 & \text{else} \end{cases}
\begin{pmatrix} a & b \\ c & d \\ \end{pmatrix} \begin{vmatrix} a \end{vmatrix} \begin{array}{l|r} a & b \\ \hline c & d \end{array}
\begin{aligned} a &= b \\ &= c \end{aligned}
\newcommand{\suchthat}[2]{\{#1 : #2\}} \suchthat{x}{x > 0} \def\twice#1{#1#1} \twice y`, "\n")...))
}

func TestPiBaseAgreesWithTemml(t *testing.T) {
	formulas := map[string]bool{}
	prefix := regexp.MustCompile(`(?m)^ *#[|@] ?`)
	for _, file := range oracle.SharedArchive(t, "rules/pibase-source.tar.gz") {
		for span := range markup.Scan(prefix.ReplaceAllString(file, "")) {
			if span.Kind == markup.Inline || span.Kind == markup.Display {
				formulas[span.Content] = true
			}
		}
	}
	if len(formulas) < 3000 {
		t.Fatalf("only %d formulas were found", len(formulas))
	}
	t.Log(len(formulas), "formulas")
	compareWithTemml(t, slices.Sorted(maps.Keys(formulas)))
}

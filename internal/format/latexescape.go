package format

// Text that pdflatex can set without a package.

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
)

// The characters that need a command, each followed by it.
const (
	latexText = `\\textbackslash{} {\{ }\} $\$ &\& #\# %\% _\_ ^\textasciicircum{} ~\textasciitilde{} <\textless{} >\textgreater{}
		|\textbar{} "\texttt{"} ` + "`" + `\textasciigrave{}`

	// LaTeX's default fonts lack these, and its fonts in the encoding T1 have them.
	latexT1 = `Ą\k{A} ą\k{a} Ę\k{E} ę\k{e} Į\k{I} į\k{i} Ų\k{U} ų\k{u} Ð\DH ð\dh Þ\TH þ\th Đ\DJ đ\dj Ŋ\NG ŋ\ng
		«\guillemotleft »\guillemotright ‹\guilsinglleft ›\guilsinglright „\quotedblbase ‚\quotesinglbase`

	latexMath = `α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo
		π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
		Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ℵ\aleph ℓ\ell
		→\rightarrow ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ↦\mapsto
		∀\forall ∃\exists ∧\land ∨\lor ⊤\top ⊥\bot ⊢\vdash ⊨\models ∅\emptyset ∈\in ∉\notin ∩\cap ∪\cup ∖\setminus
		⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ≤\leq ≥\geq ≠\neq ≈\approx ≡\equiv ≅\cong ∼\sim −- ∘\circ ⊕\oplus ⊗\otimes
		∞\infty ∂\partial ∑\sum ∏\prod √\surd ′' ⁰^0 ⁴^4 ⁿ^n ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9`
)

// latexKnows reports whether LaTeX reads r as it stands.
func latexKnows(r rune) bool {
	return r < 0x180 && !strings.ContainsRune("ĦħĸĿŀŉŦŧſ", r) || strings.ContainsRune("ȘșȚț–—‘’“”…•†‡‰€™", r)
}

type latexEscaper struct {
	commands map[rune]string
	unknown  []string // the characters that were left as they are, though LaTeX does not know them
}

func newLaTeXEscaper() *latexEscaper {
	e := &latexEscaper{commands: map[rune]string{}}
	enter := func(table, before, after string) {
		for entry := range strings.FieldsSeq(table) {
			r, size := utf8.DecodeRuneInString(entry)
			e.commands[r] = before + entry[size:] + after
		}
	}
	enter(latexText, "", "")
	enter(latexT1, `{\fontencoding{T1}\selectfont`, "}")
	enter(latexMath, `\ensuremath{`, "}")
	return e
}

func (e *latexEscaper) escape(text string) string {
	var escaped strings.Builder
	for _, r := range diagnostic.OneLine(text) {
		if command, found := e.commands[r]; found {
			escaped.WriteString(command)
			continue
		}
		if escaped.WriteRune(r); !latexKnows(r) && len(e.unknown) < 100 && !slices.Contains(e.unknown, string(r)) {
			e.unknown = append(e.unknown, string(r))
		}
	}
	return strings.ReplaceAll(escaped.String(), "--", "-{}-{}") // which would be a dash
}

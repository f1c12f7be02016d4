package tex

import (
	"strings"
	"testing"
)

func converted(source string, macros Macros) string {
	math, err := Convert(source, false, &macros)
	if err != nil {
		return err.Error()
	}
	return strings.NewReplacer("<math>", "", "</math>", "", `"`, "'").Replace(math.String())
}

func TestSpacing(t *testing.T) {
	for source, want := range map[string]string{
		`a-b=-1`:        `<mi>a</mi><mo>−</mo><mi>b</mi><mo>=</mo><mo lspace='0' rspace='0'>−</mo><mn>1</mn>`,
		`x_{n+1}`:       `<msub><mi>x</mi><mrow><mi>n</mi><mo lspace='0' rspace='0'>+</mo><mn>1</mn></mrow></msub>`,
		`2\sin x`:       `<mn>2</mn><mspace width='0.1667em'></mspace><mi>sin</mi><mspace width='0.1667em'></mspace><mi>x</mi>`,
		`\max(|\Omega|`: `<mi>max</mi><mo stretchy='false'>(</mo><mi>|</mi><mi mathvariant='normal'>Ω</mi><mi>|</mi>`,
		`f\colon X`:     `<mi>f</mi><mo lspace='0.1111em' rspace='0.1667em'>:</mo><mspace width='0.1667em'></mspace><mi>X</mi>`,
	} {
		if got := converted(source, Macros{}); got != want {
			t.Errorf("%s is %s, want %s", source, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for source, want := range map[string]string{
		`\href{javascript:alert(1)}{x}`: `\href is not known`,
		`\color{url(x)} a`:              `"url(x)" is no colour`,
		`\begin{tikzcd}\end{tikzcd}`:    "the environment tikzcd is not known",
		`\begin{cases}\end{matrix}`:     `\begin{cases} ends with \end{matrix}`,
		`\frac{a}`:                      `\frac lacks an argument`,
		`{a`:                            "} is missing",
		`a}`:                            "} is out of place",
		`\left( a`:                      `\right is missing`,
		`a^b^c`:                         "a second ^ needs braces",
		`\def\a{\a\a} \a`:               "a macro expands without end",
		strings.Repeat(`\sqrt`, 5000):   "the formula is nested too deeply",
	} {
		if got := converted(source, Macros{}); got != want {
			t.Errorf("%.40s gives %s, want %s", source, got, want)
		}
	}
}

func TestMacros(t *testing.T) {
	var macros Macros
	if err := macros.Define(`% a comment
		\newcommand{\norm}[2][2]{\|#2\|_#1} \renewcommand\R{\mathbf R}
		\DeclareMathOperator{\cl}{cl} \providecommand{\cl}{other}`); err != nil {
		t.Fatal(err)
	}
	converted(`\def\cl{changed}`, macros) // in a copy
	got, want := converted(`\norm{x} \norm[p]\R \cl A`, macros), converted(`\|x\|_2 \|\mathbf R\|_p \operatorname{cl} A`, Macros{})
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if err := macros.Define(`\usepackage{tikz}`); err == nil {
		t.Error("a line that defines nothing is taken")
	}
}

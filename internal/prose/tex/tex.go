// Package tex converts TeX's mathematics to MathML Core, which browsers show without a
// script. It knows the subset that docs/publishing.md states, and refuses the rest.
package tex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/prose/dom"
	"golang.org/x/text/unicode/norm"
)

const (
	maxDepth = 100
	// An inline formula with more atoms than this may be broken into lines.
	longFormula = 16
)

// Convert returns the element <math> of a formula. What the formula defines is added to macros.
func Convert(source string, display bool, macros *Macros) (math *dom.Node, err error) {
	defer catch(&err)
	p := &parser{input: newInput(source, *macros), display: display}
	math = dom.E("math")
	if display {
		math.Set("display", "block")
	}
	switch rows := p.rows(""); {
	case len(rows) > 1 || len(rows[0]) > 1:
		math.Add(p.table(rows, layoutOfLines(rows)))
	case len(rows[0][0]) > longFormula:
		math.Add(dom.Class("long"), p.breakable(rows[0][0]))
	default:
		math.Add(p.spaced(rows[0][0]))
	}
	*macros = p.macros
	return math, nil
}

// A refusal unwinds the parser, which would otherwise check for an error at each token.
type refusal struct{ error }

func fail(format string, arguments ...any) { panic(refusal{fmt.Errorf(format, arguments...)}) }

func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case refusal:
		*err = r.error
	default:
		panic(r)
	}
}

// An atom is a part of a formula with its scripts.
type atom struct {
	node     *dom.Node
	class    class
	operator *dom.Node // the <mo> that carries the space around the atom, if it has one
	limits   bool
}

type parser struct {
	*input
	font    font
	display bool
	script  bool // in a script, where TeX puts no space around operators
	depth   int
}

// endsList reports whether a token ends a list of atoms. Its caller decides if it may.
func endsList(t token) bool {
	return slices.Contains([]token{"", "}", "&", "$", `\\`, `\end`, `\right`, `\middle`}, t)
}

func (p *parser) expect(closing token) {
	switch t := p.next(); {
	case t == closing:
	case t == "":
		fail("%s is missing", closing)
	default:
		fail("%s is out of place", t)
	}
}

// list reads atoms up to the end of their group, and then puts the font and style back.
func (p *parser) list() []atom {
	defer func(f font, display bool) { p.font, p.display = f, display }(p.font, p.display)
	var atoms []atom
	for t := p.peek(); !endsList(t); t = p.peek() {
		if f, ok := switchedFont(t); ok {
			p.pop()
			p.font = f
			continue
		}
		switch t {
		case `\over`, `\choose`:
			p.pop()
			return []atom{{node: fraction(t == `\choose`, p.row(atoms), p.row(p.nested(p.list)))}}
		case `\displaystyle`, `\textstyle`, `\scriptstyle`, `\scriptscriptstyle`:
			p.pop()
			p.display = t == `\displaystyle`
			style := dom.E("mstyle", dom.A("displaystyle", fmt.Sprint(p.display)), dom.A("scriptlevel", fmt.Sprint(strings.Count(t, "script"))))
			return append(atoms, atom{node: style.Add(p.spaced(p.nested(p.list)))})
		}
		if a := p.scripted(); a.node != nil {
			atoms = append(atoms, a)
		}
	}
	return atoms
}

func (p *parser) nested(read func() []atom) []atom {
	if p.depth++; p.depth > maxDepth {
		fail("the formula is nested too deeply")
	}
	defer func() { p.depth-- }()
	return read()
}

// argument reads one token's atom, or the atoms between braces.
func (p *parser) argument(command token) []atom {
	return p.nested(func() []atom {
		switch t := p.peek(); {
		case p.accept("{"):
			atoms := p.list()
			p.expect("}")
			return atoms
		case endsList(t) || t == "^" || t == "_":
			fail("%s lacks an argument", command)
		case isDigit(t): // \frac12 has two arguments
			return []atom{{node: dom.E("mn", p.font.apply(p.pop()))}}
		}
		if a := p.atom(); a.node != nil {
			return []atom{a}
		}
		return nil
	})
}

func (p *parser) element(command token) *dom.Node { return p.row(p.argument(command)) }

// small reads an argument that is set as a script is.
func (p *parser) small(command token) *dom.Node {
	defer func(script, display bool) { p.script, p.display = script, display }(p.script, p.display)
	p.script, p.display = true, false
	return p.element(command)
}

// scripted reads an atom with its primes and scripts.
func (p *parser) scripted() atom {
	a := atom{node: dom.E("mrow")}
	if t := p.peek(); t != "^" && t != "_" && t != "'" {
		if a = p.atom(); a.node == nil || a.class == space {
			return a
		}
	}
	var below, above *dom.Node
	primes := 0
	stacked := a.limits && (p.display || a.class == ordinary)
	for {
		switch t := p.peek(); {
		case t == `\limits` || t == `\nolimits`:
			stacked = p.pop() == `\limits`
		case t == "'" && above == nil:
			p.pop()
			primes++
		case t == "^" && above == nil:
			above = p.small(p.pop())
		case t == "_" && below == nil:
			below = p.small(p.pop())
		case t == "^" || t == "_" || t == "'":
			fail("a second %s needs braces", t)
		default:
			if stacked && a.class == large && a.operator != nil {
				a.operator.Set("movablelimits", "false")
			}
			a.node = withScripts(withPrimes(a.node, primes, below != nil && above == nil), below, above, stacked)
			return a
		}
	}
}

// withPrimes sets primes beside their base. Fonts draw them raised already, so as a
// superscript they would be tiny and too high.
func withPrimes(base *dom.Node, n int, overSubscript bool) *dom.Node {
	if n == 0 {
		return base
	}
	primes := dom.E("mi", strings.NewReplacer("′′′", "‴", "′′", "″").Replace(strings.Repeat("′", n)))
	if overSubscript {
		primes = dom.E("mpadded", dom.A("width", "0"), primes)
	}
	return dom.E("mrow", base, primes)
}

func withScripts(base, below, above *dom.Node, stacked bool) *dom.Node {
	tags := [...]string{"msub", "msup", "msubsup"}
	if stacked {
		tags = [...]string{"munder", "mover", "munderover"}
	}
	switch {
	case below != nil && above != nil:
		return dom.E(tags[2], base, below, above)
	case above != nil:
		return dom.E(tags[1], base, above)
	case below != nil:
		return dom.E(tags[0], base, below)
	}
	return base
}

// atom reads an atom without its scripts. Its node is nil if there is nothing to show.
func (p *parser) atom() atom {
	t := p.peek()
	if t == "{" {
		return atom{node: p.element(t)}
	}
	p.pop()
	if s, ok := tables().symbols[t]; ok {
		if t == ":" && p.top() == "=" {
			p.pop()
			s.text = "≔"
		}
		return p.symbol(s)
	}
	if width, ok := tables().spaces[t]; ok {
		if width == "0" {
			return atom{}
		}
		return atom{node: gap(width + "em"), class: space}
	}
	switch {
	case isCommand(t):
		return p.command(t)
	case isDigit(t):
		return atom{node: dom.E("mn", p.font.apply(p.number(t)))}
	case t == "#":
		fail("# is out of place")
	}
	return p.symbol(symbol{text: t})
}

func (p *parser) number(digits string) string {
	for {
		n := len(p.stack)
		if !isDigit(p.top()) && !(p.top() == "." && n > 1 && isDigit(p.stack[n-2])) {
			return digits
		}
		digits += p.pop()
	}
}

func gap(width string) *dom.Node { return dom.E("mspace", dom.A("width", width)) }

func (p *parser) symbol(s symbol) atom {
	switch s.class {
	case ordinary:
		return atom{node: p.identifier(s.text)}
	case function:
		return atom{node: dom.E("mi", s.text), class: function, limits: s.limits}
	}
	mo := dom.E("mo", s.text)
	if strings.ContainsAny(s.text, "()[]{}⟨⟩⌊⌋⌈⌉⟦⟧|‖↑↓↕⇑⇓↾") {
		mo.Set("stretchy", "false")
	}
	return atom{mo, s.class, mo, s.limits}
}

func (p *parser) identifier(text string) *dom.Node {
	r, _ := utf8.DecodeRuneInString(text)
	mi := dom.E("mi", p.font.apply(text))
	// A browser slants every lone letter, and TeX no Greek capital.
	isGreekCapital := 'Α' <= r && r <= 'Ω' || r == '∇'
	if p.font.upright && unicode.IsLetter(r) || isGreekCapital {
		mi.Set("mathvariant", "normal")
	}
	return mi
}

// negated strikes a symbol through, with one character if Unicode has it.
func negated(a atom) atom {
	if a.node == nil || len(a.node.Children) != 1 || a.node.Children[0].Tag != "" {
		fail(`\not needs a symbol after it`)
	}
	text := a.node.Children[0]
	text.Text = norm.NFC.String(strings.NewReplacer("|", "∣", "⟹", "⇒", "⟸", "⇐", "⟺", "⇔").Replace(text.Text) + "\u0338")
	return a
}

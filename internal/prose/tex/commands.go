package tex

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/kbase/kbase/internal/prose/dom"
	"golang.org/x/text/unicode/norm"
)

// command reads what follows a command that is no mere symbol.
func (p *parser) command(name token) atom {
	if f, ok := fontOf(name); ok {
		return p.merged(p.inFont(f, name))
	}
	if mark, ok := tables().accents[name]; ok {
		wide := strings.HasPrefix(name, `\wide`) || strings.HasPrefix(name, `\over`)
		return atom{node: accented(p.element(name), mark, wide)}
	}
	if _, ok := textStyle(name); ok {
		return atom{node: p.text(name)}
	}
	if p.define(name) {
		return atom{}
	}
	switch name {
	case `\frac`, `\binom`:
		return atom{node: fraction(name == `\binom`, p.element(name), p.element(name))}
	case `\sqrt`:
		if index := p.option(); index != nil {
			return atom{node: dom.E("mroot", p.element(name), index)}
		}
		return atom{node: dom.E("msqrt", p.element(name))}
	case `\dots`:
		if c := tables().symbols[p.peek()].class; c == binary || c == relation {
			return p.symbol(symbol{text: "⋯"})
		}
		return p.symbol(symbol{text: "…"})
	case `\colon`:
		return atom{node: dom.E("mo", dom.A("lspace", "0.1111em"), dom.A("rspace", thinSpace), ":"), class: punctuation} // and a comma's space
	case `\not`:
		return negated(p.merged(p.argument(name)))
	case `\operatorname`:
		limits := p.accept("*")
		return atom{node: p.merged(p.inFont(font{upright: true}, name)).node, class: function, limits: limits}
	case `\mathord`, `\mathop`, `\mathbin`, `\mathrel`, `\mathopen`, `\mathclose`, `\mathpunct`:
		a := p.merged(p.argument(name))
		a.class, a.limits = classOf(name), name == `\mathop`
		return a
	case `\overline`, `\underline`, `\boxed`, `\cancel`:
		// MathML Core has no element for these, and a stretched bar depends on the font.
		return atom{node: dom.E("mrow", dom.Class(name[1:]), p.element(name))}
	case `\overbrace`:
		return atom{node: dom.E("mover", p.element(name), stretched("⏞")), limits: true}
	case `\underbrace`:
		return atom{node: dom.E("munder", p.element(name), stretched("⏟")), limits: true}
	case `\underrightarrow`, `\underleftarrow`:
		return atom{node: dom.E("munder", p.element(name), stretched(tables().symbols[`\`+name[len(`\under`):]].text))}
	case `\overset`, `\underset`:
		script := p.small(name)
		a := p.merged(p.argument(name))
		a.node = dom.E("m"+strings.TrimSuffix(name[1:], "set"), a.node, script)
		return a
	case `\xrightarrow`, `\xleftarrow`, `\xleftrightarrow`, `\xRightarrow`, `\xLeftarrow`, `\xmapsto`, `\xhookrightarrow`, `\xtwoheadrightarrow`:
		arrow := stretched(tables().symbols[`\`+name[2:]].text)
		below := p.option()
		above := dom.E("mrow", gap("0.5em"), p.small(name), gap("0.5em"))
		return atom{node: withScripts(arrow, below, above, true), class: relation, operator: arrow}
	case `\phantom`:
		return atom{node: dom.E("mphantom", p.element(name))}
	case `\hspace`:
		return atom{node: gap(length(p.word(name))), class: space}
	case `\textcolor`:
		return atom{node: dom.E("mstyle", dom.A("mathcolor", colour(p.word(name))), p.element(name))}
	case `\color`:
		return atom{node: dom.E("mstyle", dom.A("mathcolor", colour(p.word(name))), p.spaced(p.nested(p.list)))}
	case `\left`:
		return p.nested(p.fenced)[0]
	case `\begin`:
		return p.nested(p.environment)[0]
	}
	if size := strings.TrimRight(name, "lrm"); slices.Contains(sizes[:], size) && len(name) <= len(size)+1 {
		return p.sized(name, size)
	}
	fail("%s is not known", name)
	return atom{}
}

func classOf(command token) class {
	return map[token]class{`\mathop`: function, `\mathbin`: binary, `\mathrel`: relation,
		`\mathopen`: opening, `\mathclose`: closing, `\mathpunct`: punctuation}[command]
}

func (p *parser) inFont(f font, command token) []atom {
	defer func(f font) { p.font = f }(p.font)
	p.font = f
	return p.argument(command)
}

// merged returns atoms as one. Upright letters become one word, for which a font has kerning.
func (p *parser) merged(atoms []atom) atom {
	if len(atoms) == 1 {
		return atoms[0]
	}
	row := p.row(atoms)
	isSlanted := func(n *dom.Node) bool { return n.Attr("mathvariant") != "normal" }
	if len(atoms) > 1 && !slices.ContainsFunc(row.Children, isSlanted) {
		row = dom.E("mi", row.Content())
	}
	return atom{node: row}
}

// option reads an argument in brackets, if there is one.
func (p *parser) option() *dom.Node {
	tokens := p.rawOption()
	if tokens == nil {
		return nil
	}
	p.push(slices.Concat([]token{"{"}, tokens, []token{"}"})...)
	return p.small("[")
}

func fraction(binomial bool, above, below *dom.Node) *dom.Node {
	if !binomial {
		return dom.E("mfrac", above, below)
	}
	return dom.E("mrow", fence("("), dom.E("mfrac", dom.A("linethickness", "0"), above, below), fence(")"))
}

func accented(base *dom.Node, mark string, wide bool) *dom.Node {
	mo := dom.E("mo", dom.A("stretchy", strconv.FormatBool(wide)), mark)
	if strings.ContainsAny(mark, "→←↔") {
		mo.Set("mathsize", "70%")
	}
	return dom.E("mover", dom.A("accent", "true"), base, mo)
}

func stretched(text string) *dom.Node { return dom.E("mo", dom.A("stretchy", "true"), text) }

// fence returns a delimiter as tall as its row, or nil for none.
func fence(text string) *dom.Node {
	if text == "" {
		return nil
	}
	mo := stretched(text)
	if text == "|" || text == "‖" || text == "/" {
		mo.Set("form", "prefix") // between operands a bar does not stretch
		setSpace(mo, "0", "0")
	}
	return mo
}

func (p *parser) delimiter(command token) string {
	t := p.next()
	if text, ok := map[token]string{".": "", "<": "⟨", ">": "⟩", "|": "|", "/": "/", "‖": "‖"}[t]; ok {
		return text
	}
	s := tables().symbols[t]
	if s.class != opening && s.class != closing && !strings.ContainsAny(s.text, `|‖\↑↓↕`) {
		fail("%s needs a delimiter", command)
	}
	return s.text
}

// fenced reads what follows \left.
func (p *parser) fenced() []atom {
	row := dom.E("mrow", fence(p.delimiter(`\left`)), p.spaced(p.list()))
	for p.accept(`\middle`) {
		row.Add(gap(thinSpace), fence(p.delimiter(`\middle`)), gap(thinSpace), p.spaced(p.list()))
	}
	p.expect(`\right`)
	return []atom{{node: row.Add(fence(p.delimiter(`\right`)))}}
}

var sizes = [...]token{`\big`, `\Big`, `\bigg`, `\Bigg`}

// sized reads the delimiter after a command such as \bigl, whose size is \big.
func (p *parser) sized(command, size token) atom {
	side := tables().symbols[p.peek()].class
	mo := fence(p.delimiter(command))
	if mo == nil {
		return atom{}
	}
	height := [...]string{"1.2em", "1.8em", "2.4em", "3em"}[slices.Index(sizes[:], size)]
	mo.Add(dom.A("symmetric", "true"), dom.A("minsize", height), dom.A("maxsize", height))
	if c, ok := map[string]class{"l": opening, "r": closing, "m": relation}[command[len(size):]]; ok {
		side = c
	}
	return atom{node: mo, class: side, operator: mo}
}

func length(text string) string {
	number := strings.TrimRightFunc(text, isLetter)
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	unit := text[len(number):]
	if err != nil || !slices.Contains([]string{"em", "ex", "pt", "mm", "cm", "in", "px"}, unit) {
		fail("%q is no length", text)
	}
	return strconv.FormatFloat(min(max(value, 0), 100), 'f', -1, 64) + unit
}

func colour(name string) string {
	if name == "" || strings.TrimFunc(strings.TrimPrefix(name, "#"), func(r rune) bool { return isLetter(r) || unicode.IsDigit(r) }) != "" {
		fail("%q is no colour", name)
	}
	return name
}

// textStyle returns the class of the style sheet for a command that sets text.
func textStyle(command token) (class string, ok bool) {
	switch command {
	case `\text`, `\textrm`, `\textnormal`, `\textup`, `\mbox`, `\hbox`:
		return "", true
	case `\textit`, `\emph`:
		return "textit", true
	case `\textbf`, `\textsf`, `\texttt`, `\textsc`:
		return command[1:], true
	}
	return "", false
}

// text reads the argument of \text, in which dollars enclose mathematics again.
func (p *parser) text(command token) *dom.Node {
	style, _ := textStyle(command)
	row := dom.E("mrow")
	var run strings.Builder
	flush := func() {
		if run.Len() > 0 {
			// A browser drops the spaces at the ends of <mtext>.
			words := strings.NewReplacer(" ", "\u00a0", "---", "—", "--", "–", "``", "“", "''", "”", "'", "’").Replace(run.String())
			mtext := dom.E("mtext", norm.NFC.String(words))
			if style != "" {
				mtext.Set("class", style)
			}
			row.Add(mtext)
			run.Reset()
		}
	}
	p.push(append(p.rawArgument(command), "}")...)
	for depth := 1; depth > 0; {
		p.expand()
		t := p.pop()
		_, isText := textStyle(t)
		switch {
		case t == "":
			fail("} is missing")
		case t == "{":
			depth++
		case t == "}":
			depth--
		case t == "$":
			flush()
			row.Add(p.row(p.nested(p.list)))
			p.expect("$")
		case isText:
			flush()
			row.Add(p.nested(func() []atom { return []atom{{node: p.text(t)}} })[0].node)
		default:
			run.WriteString(p.character(t))
		}
	}
	if flush(); len(row.Children) == 1 {
		return row.Children[0]
	}
	return row
}

// character returns what a token stands for in text.
func (p *parser) character(t token) string {
	if width, ok := tables().spaces[t]; ok {
		if width == "0" {
			return ""
		}
		return " "
	}
	if !isCommand(t) {
		return t
	}
	if i := slices.Index([]token{`\'`, "\\`", `\^`, `\"`, `\~`, `\=`, `\.`, `\v`, `\H`, `\c`, `\u`}, t); i >= 0 {
		return p.word(t) + string([]rune("\u0301\u0300\u0302\u0308\u0303\u0304\u0307\u030c\u030b\u0327\u0306")[i])
	}
	if t == `\dots` {
		return "…"
	}
	if s, ok := tables().symbols[t]; ok {
		return s.text
	}
	fail("%s is not known in text", t)
	return ""
}

package prose

import (
	"fmt"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/kbase/kbase/internal/prose/markup"
	"github.com/yuin/goldmark/v2/ast"
	"github.com/yuin/goldmark/v2/parser"
	"github.com/yuin/goldmark/v2/text"
	"github.com/yuin/goldmark/v2/util"
)

// Only goldmark's parser is imported: its renderer and extensions would slow the start of
// every command. The parsers of raw HTML are left out, so a tag is text.
var (
	blockParser = sync.OnceValue(func() parser.Parser {
		return newParser(parser.NewSetextHeadingParser(), parser.NewThematicBreakParser(), parser.NewListParser(),
			parser.NewListItemParser(), parser.NewCodeBlockParser(), parser.NewATXHeadingParser(),
			parser.NewFencedCodeBlockParser(), parser.NewBlockquoteParser(), parser.NewParagraphParser())
	})
	lineParser = sync.OnceValue(func() parser.Parser { return newParser(parser.NewParagraphParser()) })
)

func newParser(blocks ...parser.BlockParser) parser.Parser {
	return parser.New(parser.WithDefaultParsers(false),
		parser.WithBlockParsers(inOrder(blocks...)...),
		parser.WithInlineParsers(inOrder(parser.NewCodeSpanParser(), parser.NewLinkParser(), parser.NewAutoLinkParser(), parser.NewEmphasisParser())...),
		parser.WithParagraphTransformers(inOrder[parser.ParagraphTransformer](parser.LinkReferenceParagraphTransformer, tableFinder{})...))
}

func inOrder[T any](values ...T) (list []util.PrioritizedValue[T]) {
	for i, v := range values {
		list = append(list, util.Prioritized(v, i))
	}
	return list
}

// While Markdown is parsed, each span is replaced by its number between two of these
// marks, so that the * and _ of a formula mean nothing. Unicode reserves the mark for
// a program's own use.
const mark = "\ufdd0"

// A document is one text on its way to a tree.
type document struct {
	Renderer // a copy, so that a macro defined in the text ends with it
	text     string
	spans    []markup.Span
	marked   []byte
}

func (r Renderer) render(source string, p parser.Parser) *dom.Node {
	source = strings.NewReplacer(mark, "\ufffd", "\r\n", "\n").Replace(strings.ToValidUTF8(source, "\ufffd"))
	d := &document{Renderer: r, text: source}
	copied := 0
	for span := range markup.Scan(source) {
		d.marked = fmt.Appendf(d.marked, "%s%s%d%s", source[copied:span.Start], mark, len(d.spans), mark)
		d.spans, copied = append(d.spans, span), span.End
	}
	d.marked = append(d.marked, source[copied:]...)
	return d.children(dom.Group(), p.Parse(d.marked))
}

// children adds the children of a node to an element.
func (d *document) children(element *dom.Node, parent ast.Node) *dom.Node {
	var run []byte // goldmark cuts text at each character that might have been markup
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		t, isText := n.(*ast.Text)
		if isText {
			if run = append(run, t.Value.Bytes(d.marked)...); t.SoftLineBreak() {
				run = append(run, '\n')
			}
			if !t.HardLineBreak() && n.NextSibling() != nil {
				continue
			}
		}
		d.addText(element, string(run))
		if run = run[:0]; !isText {
			element.Add(d.node(n))
		} else if t.HardLineBreak() {
			element.Add(dom.E("br"))
		}
	}
	return element
}

func (d *document) node(n ast.Node) *dom.Node {
	switch n := n.(type) {
	case *ast.Heading:
		return d.children(dom.E("h"+strconv.Itoa(n.Level)), n)
	case *ast.Blockquote:
		return d.children(dom.E("blockquote"), n)
	case *ast.ThematicBreak:
		return dom.E("hr")
	case *ast.List:
		if !n.IsOrdered() {
			return d.children(dom.E("ul"), n)
		}
		return d.children(dom.E("ol", dom.A("start", strconv.Itoa(n.Start))), n)
	case *ast.ListItem:
		return d.children(dom.E("li"), n)
	case *ast.CodeBlock:
		return dom.E("pre", d.code(n.Value.Str(d.marked)))
	case *ast.CodeSpan:
		return d.code(n.Value.Value(d.marked))
	case *ast.Emphasis:
		return d.children(dom.E("em"), n)
	case *ast.Strong:
		return d.children(dom.E("strong"), n)
	case *ast.Paragraph:
		if item, inList := n.Parent().(*ast.ListItem); inList && item.Parent().(*ast.List).IsTight {
			return d.children(dom.Group(), n)
		}
		return d.children(dom.E("p"), n)
	case *ast.Link:
		return d.link(d.restored(n.Destination), d.restored(n.Title), d.children(dom.Group(), n))
	case *ast.Image:
		// A page fetches nothing from elsewhere, so an image is a link to it.
		label := d.children(dom.Group(), n)
		if len(label.Children) == 0 {
			label.Add("image")
		}
		return d.link(d.restored(n.Destination), d.restored(n.Title), label)
	case *ast.AutoLink:
		return d.link(d.restored(n.Destination), "", dom.Group(d.restored(n.Label)))
	case *tablePart:
		return d.children(dom.E(n.tag, n.class), n)
	}
	return d.children(dom.Group(), n)
}

// link allows the addresses that are known to be harmless. Any other is left out, and reported.
func (d *document) link(address, title string, label *dom.Node) *dom.Node {
	label = WithoutLinks(label)
	if reference, ok := markup.ParseReference(address); ok && !markup.IsWebAddress(address) {
		address = reference.URL
	}
	if !markup.IsWebAddress(address) && !strings.HasPrefix(address, "mailto:") && !strings.HasPrefix(address, "#") {
		d.report(Problem{BrokenLink, "[" + label.Content() + "]", "only http, https and mailto addresses and references are linked"})
		return label
	}
	a := dom.E("a", dom.A("href", address), label)
	if title != "" {
		a.Set("title", title)
	}
	return a
}

// parts splits marked text. There is one more piece of text than there are spans.
func (d *document) parts(marked string) (texts []string, spans []markup.Span) {
	for i, piece := range strings.Split(marked, mark) {
		if i%2 == 0 {
			texts = append(texts, piece)
		} else if n, err := strconv.Atoi(piece); err == nil {
			spans = append(spans, d.spans[n])
		}
	}
	return texts, spans
}

// restored returns an address or title as it was written.
func (d *document) restored(marked text.Value) string {
	texts, spans := d.parts(marked.Str(d.marked))
	whole := unescaped(texts[0])
	for i, span := range spans {
		whole += d.text[span.Start:span.End] + unescaped(texts[i+1])
	}
	return whole
}

// code has spans only where Scan, which knows little of nested blocks, took it for prose.
// A link stays one even there, since a rename and lint count it.
func (d *document) code(marked string) *dom.Node {
	texts, spans := d.parts(marked)
	code := dom.E("code", texts[0])
	for i, span := range spans {
		if source := d.text[span.Start:span.End]; span.Kind == markup.Link {
			code.Add(d.span(span, source), texts[i+1])
		} else {
			code.Add(source + texts[i+1])
		}
	}
	return code
}

func (d *document) addText(element *dom.Node, marked string) {
	texts, spans := d.parts(marked)
	before := unescaped(texts[0])
	for i, span := range spans {
		node, after := d.span(span, d.text[span.Start:span.End]), unescaped(texts[i+1])
		if span.Kind == markup.Inline && node.Tag == "math" {
			before, node, after = unbroken(before, node, after)
		}
		if before != "" {
			element.Add(before)
		}
		element.Add(node)
		before = after
	}
	if before != "" {
		element.Add(before)
	}
}

// unbroken joins a formula to the punctuation around it. Browsers would otherwise end a
// line between a formula and its full stop.
func unbroken(before string, math *dom.Node, after string) (string, *dom.Node, string) {
	left, right := strings.TrimRight(before, "(["), strings.TrimLeftFunc(after, unicode.IsPunct)
	if left == before && right == after {
		return before, math, after
	}
	return left, dom.E("span", dom.Class("unbroken"), before[len(left):], math, after[:len(after)-len(right)]), right
}

// unescaped resolves backslashes and entities.
func unescaped(s string) string { return string(text.NewDecoder().Decode([]byte(s))) }

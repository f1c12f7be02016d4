package presentations

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/algebra"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
)

const edgeFix = `write an edge like "a b", "a -- b" or, with a name, "e1: a -- b"`

var (
	arrows     = []string{"->", "→"}
	connectors = []string{"--", "->", "→", "–", "—"}
)

// A graph collects edges, each of which becomes an attribute.
type graph struct {
	*reader
	vertices           names.Table
	edges              []algebra.Edge
	ends               map[algebra.Edge]int // how many edges without a name join two vertices
	repeated           int
	weighted, directed bool
}

// flats reads a list of edges, Graphviz's DOT, DIMACS or an adjacency matrix.
func (r *reader) flats() *engine.Base {
	g := graph{reader: r, ends: map[algebra.Edge]int{}}
	switch {
	case g.dot():
	case g.dimacs():
	case g.matrix():
	default:
		g.list()
	}
	if len(g.edges) == 0 {
		r.fail(r.lines[0], "the graph has no edges", edgeFix)
	}
	r.report.Description = "a graph with " + fault.Counted(len(g.edges), "edge")
	r.note("the attributes are the edges, and the models the flats of their matroid")
	if g.weighted {
		r.note("the third column was taken for weights, and left out")
	}
	if g.directed {
		r.note("the directions of the edges were left out")
	}
	if g.repeated > 0 {
		r.warn("%s between vertices joined before, kept as parallel; list an edge once if it is one", fault.Counted(g.repeated, "edge"))
	}
	return algebra.Flats(r.job, g.edges)
}

// edge adds an edge. Without a name it is called after its ends.
func (g *graph) edge(at line, name, from, to string) {
	a, _ := g.intern(&g.vertices, at, from)
	b, _ := g.intern(&g.vertices, at, to)
	if name == "" {
		name = from + "-" + to
		ends := algebra.Edge{min(a, b), max(a, b)}
		if g.ends[ends]++; g.ends[ends] > 1 {
			name += "." + strconv.Itoa(g.ends[ends])
			g.repeated++
		}
	}
	g.declare(at, "edge", name)
	g.edges = append(g.edges, algebra.Edge{a, b})
}

// list reads edges such as "a b", "a,b,2.5", "(a, b), (b, c)", "a-b, b-c" and
// "e1: a -- b -- c".
func (g *graph) list() {
	symbols := slices.Concat(connectors, []string{",", ";", ":", "(", ")", "{", "}", "[", "]"})
	for i, l := range g.lines {
		tokens := g.tokens(l, symbols...)
		words := slices.DeleteFunc(slices.Clone(tokens), func(t token) bool { return t.symbol })
		hyphenated := func(t token) bool { return strings.Contains(strings.Trim(t.text, "-"), "-") || t.text == "-" }
		switch {
		case i == 0 && len(words) > 1 && among(words[0].text, "source", "from") && among(words[1].text, "target", "to"):
		case slices.ContainsFunc(tokens, func(t token) bool { return t.is(connectors...) }):
			g.paths(l, tokens)
		case !strings.Contains(l.text, `"`) && slices.ContainsFunc(words, hyphenated) && g.onlyHyphens(l, words, hyphenated):
			g.paths(l, g.tokens(l, append(symbols, "-")...))
		default:
			for _, pair := range cut(tokens, ")", "}", "]") {
				g.pair(l, pair)
			}
		}
	}
}

// onlyHyphens reports whether a line's hyphens join vertices, as in "a-b" and
// "a - b", and are not within their names, as in "x-ray beta-1" and "x-ray,y".
func (g *graph) onlyHyphens(l line, words []token, hyphenated func(token) bool) bool {
	if len(words) == 1 || strings.Contains(l.text, ":") || slices.Contains(words, token{text: "-"}) {
		return true
	}
	all := !slices.ContainsFunc(words, func(t token) bool { return !hyphenated(t) })
	if all && len(words) == 2 {
		g.fail(l, "this may be two edges, or one between names with hyphens", `write "a -- b", or put each edge on its own line`)
	}
	return all
}

// pair reads two vertices with no connector, and perhaps a weight.
func (g *graph) pair(l line, tokens []token) {
	if slices.ContainsFunc(tokens, func(t token) bool { return t.is(":") }) {
		g.fail(l, "this may be a named edge, or a vertex with its neighbours", edgeFix)
	}
	var words []string
	for _, t := range tokens {
		if !t.symbol {
			words = append(words, t.text)
		}
	}
	if len(words) == 3 && isNumber(words[2]) {
		words, g.weighted = words[:2], true
	}
	switch len(words) {
	case 0:
	case 2:
		g.edge(l, "", words[0], words[1])
	default:
		g.fail(l, fmt.Sprintf("an edge has two ends, not %d", len(words)), edgeFix+"; quote a name with spaces")
	}
}

// paths reads vertices with connectors between them. A new path starts after a
// comma, a semicolon or two vertices in a row.
func (g *graph) paths(l line, tokens []token) {
	name, before := "", len(g.edges)
	if len(tokens) > 2 && tokens[1].is(":") {
		name, tokens = tokens[0].text, tokens[2:]
	}
	joins := func(i int) bool {
		return i >= 0 && i < len(tokens) && (tokens[i].is(connectors...) || tokens[i].is("-"))
	}
	for i, t := range tokens {
		switch {
		case joins(i):
			if i == 0 || i == len(tokens)-1 || tokens[i-1].symbol || tokens[i+1].symbol {
				g.fail(l, show(t.text)+" needs one vertex on each side", edgeFix)
			}
			if name != "" && len(g.edges) > before {
				g.fail(l, "the name "+show(name)+" stands before several edges", "put each named edge on its own line")
			}
			g.directed = g.directed || t.is(arrows...)
			g.edge(l, name, tokens[i-1].text, tokens[i+1].text)
		case t.is(":"), !t.symbol && !joins(i-1) && !joins(i+1):
			g.fail(l, show(t.text)+" belongs to no edge", edgeFix+"; quote a name with spaces")
		}
	}
}

package format

// The ways in which other tools write one side of a rule.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/format/syntax"
)

type side struct {
	names   [][]byte
	isFalse bool
}

func both(read func(string) (side, error), left, right string) (sides [2]side, err error) {
	if sides[0], err = read(left); err == nil {
		sides[1], err = read(right)
	}
	return sides, err
}

// clean returns the names in a list, without their padding and quotes.
func (n *notations) clean(list []string) (all [][]byte, err error) {
	for _, item := range list {
		if item = trimText(item); item == "" && len(list) == 1 {
			break
		}
		if last := len(item) - 1; last > 1 && item[0] == item[last] && (item[0] == '"' || item[0] == '\'') {
			item = item[1:last]
		}
		name, err := n.s.clean([]byte(item))
		if err != nil {
			return nil, err
		}
		all = append(all, name)
	}
	return all, nil
}

func (n *notations) commaList(text string) (side, error) {
	all, err := n.clean(splitOutside(text, ','))
	return side{names: all}, err
}

// fcaRSet reads {a, b}, where a name may be an interval such as "x is (1, 2]".
func (n *notations) fcaRSet(text string) (side, error) {
	list, braced := inside(text, "{}")
	if !braced {
		return side{}, errNoNotation
	}
	read, err := n.commaList(list)
	if graded := slices.IndexFunc(read.names, func(name []byte) bool { return syntax.IsGraded(string(name)) }); graded >= 0 {
		return side{}, n.s.fail(syntax.Excerpt(read.names[graded])+" has a fuzzy grade, and kbase holds only crisp rules", "")
	}
	return read, err
}

func (n *notations) conExpSide(text string) (side, error) {
	if list, found := inside(text, "[]"); found { // ConExp-NG
		return n.commaList(list)
	}
	if list, found := inside(text, "{}"); found && list == "" {
		return side{}, nil
	}
	return n.spacedList(text)
}

// dependency reads "[list] -> right". Desbordante puts spaces in the list, and
// Metanome commas; tight is set if the arrow is Metanome's or ConExp-NG's.
func (n *notations) dependency(list, right string, tight bool) (sides [2]side, err error) {
	n.describe("Desbordante or Metanome")
	if right == "" {
		return sides, errNoNotation
	}
	read := func(list string) (side, error) {
		parts := strings.Fields(list)
		apart := !n.isKnown(list) && !slices.ContainsFunc(parts, func(part string) bool { return !n.isKnown(part) })
		hasCommas := n.commas || strings.Contains(list, ",") && !n.isKnown(list)
		if hasCommas || tight && !apart {
			return n.commaList(list)
		}
		return n.spacedList(list)
	}
	if sides[0], err = read(list); err != nil {
		return sides, err
	}
	switch list, bracketed := inside(right, "[]"); {
	case bracketed:
		sides[1], err = read(list)
	case n.isKnown(right) && !strings.Contains(right, ",") && right != "false":
		sides[1].names, err = n.clean([]string{right})
	case right == "false":
		sides[1].isFalse = true
	case right[0] == '{':
		sides[1], err = n.fcaRSet(right)
	default:
		sides[1], err = n.commaList(right)
	}
	return sides, err
}

// isKnown reports whether text is an attribute of the knowledge base, or one that the
// file has shown beyond doubt.
func (n *notations) isKnown(text string) bool {
	if !n.prepared {
		n.prepared, n.r.b.Parallel = true, false     // the names are read as they come in
		if n.r.items.Close(); n.r.b.flush() == nil { // else Finish fails too
			n.declared = n.r.b.d.Attributes.Len()
		}
	}
	name, err := n.s.clean([]byte(text))
	if err != nil {
		return false
	}
	own := n.r.b.d.Attributes.Find(name)
	return own >= 0 && int(own) < n.declared || n.dependents.Find(name) >= 0 || n.s.Known.has(string(name))
}

// spacedList splits unquoted names at spaces, though names may have spaces too. It
// takes the split that leaves the fewest words unknown, and refuses a tie.
func (n *notations) spacedList(text string) (side, error) {
	const mostWords = 16 // in a name
	parts := strings.Fields(text)
	type split struct {
		unknown, next int
		tied          bool
	}
	best := make([]split, len(parts)+1) // of the words from each on
	for from := len(parts) - 1; from >= 0; from-- {
		best[from] = split{best[from+1].unknown + 1, from + 1, best[from+1].tied}
		for to := from + 1; to <= min(len(parts), from+mostWords); to++ {
			switch rest := best[to]; {
			case rest.unknown > best[from].unknown || !n.isKnown(strings.Join(parts[from:to], " ")):
			case rest.unknown < best[from].unknown:
				best[from] = split{rest.unknown, to, rest.tied}
			default:
				best[from].tied = true
			}
		}
	}
	if best[0].tied {
		return side{}, n.s.fail(fmt.Sprintf("%q can be split into known attributes in more than one way", syntax.Excerpt(text)),
			"write this rule as {a, b} -> {c}")
	}
	if best[0].unknown > 0 && len(parts) > 1 && !n.guessed {
		n.guessed = true
		n.s.warnAt(n.r.number, "names were split at spaces, as in %q; if some have spaces, first list them on a line: attributes: \"black ice\", rain", syntax.Excerpt(text))
	}
	var list []string
	for from := 0; from < len(parts); from = best[from].next {
		list = append(list, strings.Join(parts[from:best[from].next], " "))
	}
	all, err := n.clean(list)
	return side{names: all}, err
}

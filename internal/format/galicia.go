package format

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/option"
)

// readGalicia reads an .slf file: Burmeister's parts under headings.
func readGalicia(s *input) (*Document, error) {
	if err := s.heading("[Lattice]"); err != nil {
		return nil, err
	}
	var counts [2]int
	for i := range counts {
		line, _ := s.nextFilled()
		var ok bool
		if counts[i], ok = number(line); !ok {
			return nil, s.fail("expected the number of objects and then of attributes", "")
		}
	}
	if err := s.checkCounts(counts[0], counts[1]); err != nil {
		return nil, err
	}
	rosters := [2]*roster{s.objectRoster(), s.attributeRoster()}
	for i, heading := range [...]string{"[Objects]", "[Attributes]"} {
		if err := s.heading(heading); err != nil {
			return nil, err
		}
		if err := s.declareLines(rosters[i], counts[i]); err != nil {
			return nil, err
		}
	}
	if err := s.heading("[relation]"); err != nil {
		return nil, err
	}
	rows, err := s.crossRows(counts[0], counts[1])
	return &Document{Objects: rosters[0].finish(), Attributes: rosters[1].finish(), Rows: rows}, err
}

func (s *input) heading(want string) error {
	line, ok := s.nextFilled()
	switch {
	case !ok:
		return s.fail("the file ends before "+want, cutShort)
	case !bytes.EqualFold(line, []byte(want)):
		return s.fail(fmt.Sprintf("expected %s, and found %q", want, syntax.Excerpt(line)), "check the counts")
	}
	return nil
}

// readGaliciaFamily reads an .rcf file, as Galicia and Coron keep them. Each of its
// binary relations has a name, a line of objects, a line of attributes, and rows.
func readGaliciaFamily(s *input) (*Document, error) {
	wanted := 1
	if s.Sheet != "" {
		wanted, _ = number(s.Sheet)
	}
	var d *Document
	relations, others := 0, 0
	for line, ok := s.nextFilled(); ok; line, ok = s.nextFilled() {
		switch heading := strings.ToLower(string(line)); {
		case heading == "[binary relation]":
			relations++
		case strings.HasPrefix(heading, "[") && strings.HasSuffix(heading, " relation]"):
			others++
		}
		if relations == wanted && d == nil && wanted > 0 {
			var err error
			if d, err = s.binaryRelation(); err != nil {
				return nil, err
			}
		}
	}
	switch {
	case d == nil:
		return nil, &syntax.Error{Cause: fmt.Sprintf("this Galicia file holds %s, and none is number %s", fault.Counted(relations, "binary relation"), cmp.Or(s.Sheet, "1"))}
	case relations+others > 1 && s.Sheet == "":
		s.warn("the file holds %d relations, and only the first binary one was read; choose another with %v", relations+others, option.Sheet.With("N"))
	}
	return d, nil
}

func (s *input) binaryRelation() (*Document, error) {
	s.next() // its name
	rosters := [2]*roster{s.objectRoster(), s.attributeRoster()}
	for _, r := range rosters {
		line, ok := s.nextFilled()
		if !ok {
			return nil, s.fail("the file ends before the names of the "+r.noun+"s", "it is cut short")
		}
		for name := range bytes.SplitSeq(bytes.TrimSuffix(line, []byte("|")), []byte("|")) {
			if err := r.declare(tidy(name)); err != nil {
				return nil, err
			}
		}
	}
	rows, err := s.someCrossRows(rosters[0].Len(), rosters[1].Len())
	if err != nil {
		return nil, err
	}
	ahead, _ := s.in.Peek(64)
	if ahead = trim(ahead); len(ahead) > 0 && ahead[0] != '[' {
		s.nextFilled()
		return nil, s.fail(fmt.Sprintf("the relation goes on after the rows of its %s", fault.Counted(rows.Len(), "object")), "")
	}
	return &Document{Objects: rosters[0].finish(), Attributes: rosters[1].finish(), Rows: rows}, nil
}

package format

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/source"
)

// readMetanome reads a result file: tables and columns with their numbers, then
// dependencies "1,2->3" between those numbers.
func readMetanome(s *input) (*Document, error) {
	b := NewBuilder()
	tables, columns := map[int]string{}, map[int]string{}
	section := ""
	for line, ok := s.nextFilled(); ok; line, ok = s.nextFilled() {
		var err error
		switch {
		case line[0] == '#':
			if section = strings.ToUpper(string(trim(line[1:]))); section == "RESULTS" {
				err = s.declareColumns(b, tables, columns)
			}
		case section == "TABLES":
			err = s.numberedName(tables, line)
		case section == "COLUMN":
			err = s.numberedName(columns, line)
		case section == "RESULTS":
			err = s.numberedDependency(b, columns, line)
		default:
			err = s.fail("expected # TABLES, # COLUMN or # RESULTS before this line", "")
		}
		if err != nil {
			return nil, err
		}
	}
	if section != "RESULTS" {
		return nil, s.fail("the file ends before # RESULTS", "it is cut short")
	}
	return b.Finish()
}

func (s *input) numberedName(known map[int]string, line []byte) error {
	gap := bytes.LastIndexAny(line, "\t ")
	n, ok := number(line[gap+1:])
	if _, taken := known[n]; gap < 0 || !ok || taken {
		return s.fail(fmt.Sprintf("expected a name and a number of its own, and found %q", syntax.Excerpt(line)), "")
	}
	known[n] = string(tidy(line[:gap]))
	return nil
}

// declareColumns replaces each "1.name" by the name, after its table's if there are several.
func (s *input) declareColumns(b *Builder, tables, columns map[int]string) error {
	attributes := s.attributeRoster()
	for _, n := range slices.Sorted(maps.Keys(columns)) {
		name := columns[n]
		prefix, rest, _ := strings.Cut(name, ".")
		if table, ok := number(prefix); ok && len(tables) <= 1 && rest != "" {
			name = rest
		} else if ok && tables[table] != "" {
			name = tables[table] + "." + rest
		}
		if err := attributes.declare([]byte(name)); err != nil {
			return err
		}
		columns[n] = attributes.Name(int32(attributes.Len() - 1))
	}
	return b.Add(declaration(attributes.finish().All()))
}

func (s *input) numberedDependency(b *Builder, columns map[int]string, line []byte) error {
	left, right, _ := bytes.Cut(line, []byte("->"))
	if len(trim(right)) == 0 {
		return s.fail(fmt.Sprintf("expected a dependency such as 1,2->3, and found %q", syntax.Excerpt(line)), "")
	}
	var sides [2][][]byte
	for i, side := range [...][]byte{left, right} {
		met := map[int]bool{}
		for field := range bytes.FieldsFuncSeq(side, func(r rune) bool { return r == ',' || syntax.IsSpace(r) }) {
			n, ok := number(field)
			if !ok || columns[n] == "" {
				return s.fail(fmt.Sprintf("%q is not the number of a column", syntax.Excerpt(field)), "")
			}
			if !met[n] {
				sides[i], met[n] = append(sides[i], []byte(columns[n])), true
			}
		}
	}
	return b.Add(source.Item{Line: plainRule(sides[0], sides[1], false), Number: s.line})
}

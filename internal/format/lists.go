package format

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/option"
)

// readColibri reads statements "object: a b ;", which may share or span lines.
func readColibri(s *input) (*Document, error) {
	b := s.contextBuilder()
	open := false // the last statement lacks its semicolon
	for line, ok := s.nextFilled(); ok; line, ok = s.nextFilled() {
		for ; len(line) > 0 && !isListComment(line); line = trim(line) {
			statement, rest, closed := bytes.Cut(line, []byte(";"))
			if !open {
				var err error
				if statement, err = b.startObject(statement, listColon(statement)); err != nil {
					return nil, err
				}
			} else if bytes.Contains(statement, []byte(":")) {
				return nil, s.fail("the object before this one does not end in a semicolon", give("add it or, for lists like object:a;b", option.Format.With("oal")))
			}
			if err := b.giveList(statement); err != nil {
				return nil, err
			}
			line, open = rest, !closed
		}
	}
	if open {
		return nil, s.fail("the last object does not end in a semicolon", "the file may be cut short")
	}
	return b.finish()
}

// readAttributeLists reads lines "object:a;b", and "object: a, b" as people type them.
func readAttributeLists(s *input) (*Document, error) {
	b := s.contextBuilder()
	typed := isTypedList(withoutComments(s.headLines(), "#", "%"))
	commas := bytes.Contains(s.head, []byte(","))
	for line, ok := s.nextFilled(); ok; line, ok = s.nextFilled() {
		if isListComment(line) {
			continue
		}
		list, err := b.startObject(line, bytes.IndexByte(line, ':'))
		switch {
		case err != nil:
		case !typed:
			err = b.giveAll(bytes.Split(list, []byte(";")))
		case commas:
			err = b.giveAll(bytes.Split(list, []byte(",")))
		default:
			err = b.giveList(list)
		}
		if err != nil {
			return nil, err
		}
	}
	return b.finish()
}

func isListComment(line []byte) bool { return line[0] == '#' || line[0] == '%' }

// listColon finds the colon after an object's name, which may itself hold colons.
func listColon(statement []byte) int {
	for _, colon := range [...]string{":\t", ": "} {
		if at := bytes.Index(statement, []byte(colon)); at >= 0 {
			return at
		}
	}
	return bytes.IndexByte(statement, ':')
}

// startObject declares the object named before the colon, and returns what follows it.
func (b *contextBuilder) startObject(line []byte, colon int) ([]byte, error) {
	if colon < 0 {
		return nil, b.objects.s.fail(fmt.Sprintf("expected an object and a colon, and found %q", syntax.Excerpt(line)), "")
	}
	return line[colon+1:], b.objects.declare(tidy(line[:colon]))
}

// giveList gives the last object the attributes between blanks or, if there are any, commas.
func (b *contextBuilder) giveList(list []byte) error {
	if bytes.Contains(list, []byte(", ")) {
		return b.giveAll(bytes.Split(list, []byte(",")))
	}
	return b.giveAll(bytes.FieldsFunc(list, syntax.IsSpace))
}

func (b *contextBuilder) giveAll(attributes [][]byte) error {
	for _, name := range attributes {
		if name = tidy(name); len(name) > 0 {
			if err := b.give(b.objects.Len()-1, name); err != nil {
				return err
			}
		}
	}
	return nil
}

// isTypedList reports whether every line is like "object: a, b".
func isTypedList(lines []string) bool {
	for _, line := range lines {
		if strings.Contains(line, ";") || !strings.Contains(strings.ReplaceAll(line, "\t", " ")+" ", ": ") {
			return false
		}
	}
	return true
}

// listFormat returns "colibri" or "oal" if lines list objects with their attributes.
func listFormat(lines []string) string {
	starts, ends, inner, open := 0, 0, 0, false
	objects := map[string]bool{}
	for _, line := range lines {
		object, list, found := strings.Cut(line, ":")
		if !found && !open || found && strings.Contains(object, ";") && !open {
			return ""
		}
		if !found {
			list = line
		} else if starts++; !strings.HasPrefix(list, "//") {
			objects[object] = true
		}
		_, after, closed := strings.Cut(list, ";")
		after = strings.TrimSpace(after)
		switch {
		case after != "" && !isListComment([]byte(after)) && !strings.Contains(after, ": "):
			inner++
		case closed:
			ends++
		}
		open = !closed
	}
	switch {
	case 2*len(objects) <= starts: // prefixed names, as GO:0001, in a table
		return ""
	case ends > 4*inner:
		return "colibri"
	case starts == len(lines) && (inner > 0 || isTypedList(lines) || !strings.ContainsAny(strings.Join(lines, ""), ",\t")):
		return "oal"
	}
	return ""
}

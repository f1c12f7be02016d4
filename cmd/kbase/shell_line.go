package main

// How the shell reads a line. Words are split as sh splits them, so that a command
// can be pasted. What sh would get in the way of, a rule's arrow and its quoted
// names, may also stand bare.

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/query"
)

// A word is an argument on a line.
type word struct {
	text, typed string // without its quotes, and with them
	start       int
	open        byte // the quote that the line ends in, or 0
}

// splitWords splits a line up to its comment. A single quote counts only where a
// word or a flag's value starts, so that x' is a name, and a backslash only
// between double quotes, so that it can stand in a path.
func splitWords(line string) (words []word, comment string) {
	const spaces = " \t\r\n"
	for i := 0; i < len(line); i++ {
		if strings.IndexByte(spaces, line[i]) >= 0 {
			continue
		}
		if line[i] == '#' {
			return words, strings.TrimSpace(line[i:])
		}
		w, text := word{start: i}, []byte{}
		for ; i < len(line) && (w.open != 0 || strings.IndexByte(spaces, line[i]) < 0); i++ {
			switch c := line[i]; {
			case w.open != 0 && c == w.open:
				w.open = 0
			case w.open == 0 && (c == '"' || c == '\'' && (i == w.start || line[w.start] == '-' && line[i-1] == '=')):
				w.open = c
			case w.open == '"' && c == '\\' && i+1 < len(line) && (line[i+1] == '"' || line[i+1] == '\\'):
				i++
				text = append(text, line[i])
			default:
				text = append(text, c)
			}
		}
		w.text, w.typed = string(text), line[w.start:i]
		words = append(words, w)
	}
	return words, ""
}

func textsOf(words []word) (texts []string) {
	for _, w := range words {
		texts = append(texts, w.text)
	}
	return texts
}

// hasArrow reports whether a word has an arrow outside quotes.
func hasArrow(w word) bool {
	bare := w.typed
	if first := strings.IndexByte(bare, '"'); first >= 0 {
		bare = bare[:first] + bare[strings.LastIndexByte(bare, '"')+1:]
	}
	return w.typed[0] != '\'' && !strings.HasPrefix(bare, "--") &&
		slices.ContainsFunc([]string{"->", "=>", "→", "⇒"}, func(arrow string) bool { return strings.Contains(bare, arrow) })
}

// opensLine reports whether words start as a line of the rule syntax that has no arrow.
func opensLine(words []word) bool {
	return len(words) > 1 && slices.Contains([]string{"example", "attribute", "attributes:", "dual:"}, words[0].typed)
}

// commandOf returns the command that words name, or nil if they start with no
// command, or with one that is the premise of a rule.
func (s *shell) commandOf(words []word) *cobra.Command {
	c := s.find(textsOf(words))
	if !c.HasParent() || len(words) > 1 && hasArrow(words[1]) && !strings.Contains(c.Use, "RULE") {
		return nil
	}
	return c
}

// arguments turns a line into the arguments of a command.
func (s *shell) arguments(line string) ([]string, error) {
	words, comment := splitWords(line)
	if len(words) > 1 && words[0].typed == "kbase" && !hasArrow(words[1]) {
		words = words[1:]
	}
	if len(words) == 0 {
		return nil, nil
	}
	last := words[len(words)-1]
	if last.open != 0 {
		return nil, errors.New("the quote " + string(last.open) + " is not closed")
	}
	c, isRule := s.commandOf(words), slices.ContainsFunc(words, hasArrow)
	if c == nil {
		question, isQuestion := strings.CutSuffix(line[words[0].start:last.start+len(last.typed)], "?")
		switch {
		case isQuestion && question == "":
			return []string{"help"}, nil
		case isQuestion && isRule:
			return []string{"entails", "--", question}, nil
		case isQuestion:
			return []string{"closure", "--", question}, nil
		case isRule:
			return nil, errors.New("end a rule with ? to ask whether it follows, or start it with add to store it")
		}
		return textsOf(words), nil
	}
	before, operands := s.separate(c, words)
	switch {
	case strings.Contains(c.Use, "RULE") && (isRule || opensLine(operands)):
		var rule string
		for _, w := range operands {
			rule += " " + w.typed
		}
		if !strings.Contains(c.Use, "…") { // a question, and not an edit
			rule = strings.TrimSuffix(rule, "?")
		}
		return append(before, "--", strings.TrimSpace(rule+" "+comment)), nil
	case strings.HasSuffix(c.Use, "[SET]"):
		before = append(before, "--")
		for i, w := range operands {
			if inSet := i >= strings.Count(c.Use, " ")-1; inSet && s.quotesAttribute(w) {
				w.text = w.typed
			}
			before = append(before, w.text)
		}
		return before, nil
	}
	return textsOf(words), nil
}

// separate returns the names of c and its flags, and its other arguments.
func (s *shell) separate(c *cobra.Command, words []word) (before []string, operands []word) {
	names := strings.Count(c.CommandPath(), " ")
	for i := 0; i < len(words); i++ {
		w := words[i]
		switch {
		case w.typed == "--":
			return before, append(operands, words[i+1:]...)
		case len(w.typed) > 1 && w.typed[0] == '-' && !hasArrow(w):
			if before = append(before, w.text); takesValue(c, w.text) && i+1 < len(words) {
				i++
				before = append(before, words[i].text)
			}
		case names > 0:
			before, names = append(before, w.text), names-1
		default:
			operands = append(operands, w)
		}
	}
	return before, operands
}

func takesValue(c *cobra.Command, spelling string) bool {
	flag := c.Flag(strings.TrimPrefix(spelling, "--"))
	if len(spelling) == 2 {
		flag = c.Flags().ShorthandLookup(spelling[1:])
	}
	return flag != nil && flag.NoOptDefVal == ""
}

// quotesAttribute reports whether a word's double quotes are those of a name, as
// in "black ice", and not those of sh, as in "rain, cold".
func (s *shell) quotesAttribute(w word) bool {
	if w.typed[0] == '\'' || w.typed == w.text {
		return false
	}
	if !strings.Contains(w.text, ",") || !strings.HasSuffix(w.typed, `"`) {
		return true
	}
	known, _ := s.db.KB(s.kb).Completions(context.Background(), w.text, query.Limit(1))
	return len(known) > 0 && known[0].Name == w.text
}

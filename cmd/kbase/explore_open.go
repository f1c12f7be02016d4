package main

// The answers that only open questions take: skipping, labels, and counterexamples of
// which not all is known.

import (
	"strings"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

const openAnswers = `  yes [LABEL] [# NOTE]    the rule always holds
  no                      it does not; you are then asked for a counterexample
  no NAME: SET [# NOTE]   the same in one line; SET is all else that is known of NAME,
                          may use not, and may be empty
  skip                    leave it open, for this sitting
  undo                    take back the last answer
  quit                    stop; run explore again to go on`

// A sitting remembers which open questions were skipped.
type sitting struct {
	scope   request.Scope
	about   []string
	skipped []query.Rule
	moves   []bool // for each answer that stands, whether it was a skip
}

func (s *sitting) skip(question query.Rule) {
	s.skipped, s.moves = append(s.skipped, question), append(s.moves, true)
}

// unskip takes back the last move, and reports whether that was a skip.
func (s *sitting) unskip() bool {
	if len(s.moves) == 0 {
		return false
	}
	last := s.moves[len(s.moves)-1]
	s.moves = s.moves[:len(s.moves)-1]
	if last {
		s.skipped = s.skipped[:len(s.skipped)-1]
	}
	return last
}

// cutUnquoted is [strings.Cut] at the first separator outside double quotes.
func cutUnquoted(text, separator string) (before, after string, found bool) {
	quoted := false
	for i := 0; i < len(text); i++ {
		switch {
		case quoted && text[i] == '\\':
			i++
		case text[i] == '"':
			quoted = !quoted
		case !quoted && strings.HasPrefix(text[i:], separator):
			return text[:i], text[i+len(separator):], true
		}
	}
	return text, "", false
}

// cutNote splits off what follows a # at the start of a word.
func cutNote(text string) (rest, note string) {
	rest, note, _ = cutUnquoted(" "+text, " #")
	return strings.TrimSpace(rest), strings.TrimSpace(note)
}

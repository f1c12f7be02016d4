package explore

// Each answer of an exploration has a number in its entry of the journal. The numbers
// order the answers across the two knowledge bases, whatever the clock does.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/store"
)

// answerPrefix starts what the log says of an answer.
const answerPrefix = "answer %d: "

// MarkAnswer marks the edit of fork as the next answer, and returns how its summary starts.
func MarkAnswer(fork, examples, rules *store.Base) string {
	inExamples, _ := lastAnswer(examples)
	inRules, _ := lastAnswer(rules)
	number := max(inExamples, inRules) + 1
	fork.MarkAnswer(number)
	return fmt.Sprintf(answerPrefix, number)
}

// ToUndo returns the name and revision of the knowledge base in which an undo takes back
// the last answer.
func ToUndo(examples, rules *store.Base) (name string, revision int64, err error) {
	b := examples
	number, at := lastAnswer(examples)
	if inRules, atRules := lastAnswer(rules); inRules > number {
		b, at = rules, atRules
	}
	switch {
	case at == 0:
		err = fault.New(fault.ErrNotFound, "there is no answer to take back")
	case at != b.Undoable:
		err = fault.New(fault.ErrConflict, "%s was edited after the last answer; undo that edit first", fault.Quote(b.Name))
	}
	return b.Name, b.Revision, err
}

// lastAnswer returns the number and revision of the last answer in b that still
// stands, or zeros.
func lastAnswer(b *store.Base) (number int, revision int64) {
	for revision = b.Undoable; revision > b.Trimmed; {
		entry := b.Entry(revision)
		if number = answerNumber(b, entry); number > 0 {
			return number, revision
		}
		revision = entry.Undoable
	}
	return 0, 0
}

// answerNumber returns the number of the answer that an entry records, or 0.
//
// The first release noted it only in the summary, where any edit can put any text. So
// its entry counts if the summary is that of an answer, and the revision did just what
// the summary says.
func answerNumber(b *store.Base, entry *store.Entry) (number int) {
	if entry.Answer != nil {
		return *entry.Answer
	}
	if _, err := fmt.Sscanf(entry.Summary, answerPrefix, &number); err != nil {
		return 0
	}
	said := strings.TrimPrefix(entry.Summary, fmt.Sprintf(answerPrefix, number))
	after := b.At(entry.Revision)
	undoing := store.Edit{Before: after, After: after.At(entry.Revision - 1)}
	if after.Items.Count != undoing.After.Items.Count+1 {
		return 0
	}
	changed, asSaid := 0, false
	for stored := range undoing.Rules().Removed {
		changed++
		asSaid = accepts(said, after, stored.ID)
	}
	for o := range undoing.Objects().Removed {
		changed++
		asSaid = strings.HasPrefix(said, "reject ") && strings.HasSuffix(said, ", by "+fault.Quote(string(o.Name)))
	}
	if changed != 1 || !asSaid {
		return 0
	}
	return number
}

// accepts reports whether a summary says that the rule of b with that id was accepted.
func accepts(summary string, b *store.Base, id int64) bool {
	text, found := strings.CutPrefix(summary, "accept ")
	doc, err := format.ParseRules(text, format.Options{})
	if !found || err != nil {
		return false
	}
	numbers := b.FindAttributes(doc.Attributes)
	for _, s := range doc.Rules.Split().All() {
		return !slices.Contains(numbers, -1) && slices.Contains(b.FindStatement(s.Statement.Renumbered(numbers)), id)
	}
	return false
}

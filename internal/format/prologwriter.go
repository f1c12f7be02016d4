package format

// Writes rules as a program for SWI-Prolog, in which each attribute is a goal that
// succeeds exactly if the rules entail it.
//
// Three things make that so. Tabling lets cyclic rules end. Declaring every goal dynamic
// lets one without clauses fail, hides a library's predicate of the same name, and lets
// users assert facts. And a constraint gets a head from which every goal follows, since
// Prolog has no clause without one.
//
// The tables are not incremental: on cyclic rules, those of SWI-Prolog 9.0.4 keep stale answers.

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format/syntax"
)

const (
	prologHeader       = "% Horn rules for SWI-Prolog. After you assert or retract a fact, call abolish_all_tables."
	prologInconsistent = "kbase_inconsistent" // the head of every constraint
	prologWrapper      = "kbase_attribute"    // holds the names that cannot be goals
)

// isReservedInProlog reports whether a program cannot define name, even in quotes, or
// would disturb the system by doing so.
func isReservedInProlog(name string) bool {
	return name[0] == '$' || slices.Contains([]string{
		"true", "false", "fail", "!", "halt", "nl", "repeat", "flush_output", "at_end_of_stream", // the standard's
		"begin_of_file", "end_of_file", "abolish_all_tables", prologInconsistent,
	}, name)
}

// prologOperators are the words that need brackets to be an operand, and some that
// other versions add.
var prologOperators = strings.Fields("as discontiguous div divmod dynamic initialization is meta_predicate mod module_transparent multifile " +
	"not public rdiv rem table tdiv thread_initialization thread_local tnot volatile xor")

func isBareAtom(name string) bool {
	return name[0] >= 'a' && name[0] <= 'z' && isASCII([]byte(name)) && strings.Trim(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyz0123456789_") == ""
}

// prologAtom quotes every name but a simple word, and brackets what may be an operator.
func prologAtom(name string) string {
	switch {
	case slices.Contains(prologOperators, name):
		return "(" + name + ")"
	case isBareAtom(name):
		return name
	}
	atom := []byte{'\''}
	for _, c := range name {
		switch {
		case c == '\'' || c == '\\':
			atom = append(atom, '\\', byte(c))
		case diagnostic.IsHidden(c) || syntax.IsNoBreakSpace(c):
			atom = fmt.Appendf(atom, `\x%x\`, c)
		default:
			atom = utf8.AppendRune(atom, c)
		}
	}
	if strings.Trim(name, `+-*/\^<>=~:.?@#&$;,|`) == "" {
		return "(" + string(atom) + "')"
	}
	return string(atom) + "'"
}

func writeProlog(w *sink, d *Document) error {
	if err := logic.CheckPairs(d.Rules.Pairs()); err != nil {
		return err
	}
	list, rules := w.hornRules(d)
	w.countClauses(list)
	w.WriteString(prologHeader + "\n:- encoding(utf8).\n:- style_check(-discontiguous).\n")
	w.declarations(prologDeclaration, d)
	goals := w.declareGoals(d, rules)
	var body []byte
	for i, rule := range rules.All() {
		body = body[:0]
		separator := " :- "
		for _, a := range rule.Premise {
			body, separator = append(append(body, separator...), goals[a]...), ", "
		}
		line := w.AvailableBuffer()
		for k, a := range rule.Conclusion {
			line = append(append(append(append(line, " "[:min(k, 1)]...), goals[a]...), body...), '.')
		}
		if rule.Constraint {
			line = append(append(append(line, prologInconsistent...), body...), '.')
		}
		if len(line) == 0 {
			continue
		}
		if note := list.Prose(i).Note; note != "" {
			line = append(append(line, "  % "...), diagnostic.OneLine(note)...)
		}
		if _, err := w.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	if rules.Constrained() && len(goals) > 0 {
		w.WriteString("% Everything follows from a contradiction.\n")
		for _, goal := range goals {
			w.WriteString(goal + " :- " + prologInconsistent + ".\n")
		}
	}
	return nil
}

// declareGoals returns the goal of each attribute, and declares its predicate.
func (w *sink) declareGoals(d *Document, rules *engine.Base) (goals []string) {
	var predicates, reserved []string
	for _, name := range d.Attributes.All() {
		atom := prologAtom(name)
		if isReservedInProlog(name) {
			goals, reserved = append(goals, prologWrapper+"("+atom+")"), append(reserved, name)
		} else {
			goals, predicates = append(goals, atom), append(predicates, atom+"/0")
		}
	}
	if len(reserved) > 0 {
		predicates = append(predicates, prologWrapper+"/1")
		w.warn("Prolog reserves some names, so their goals are written like %s(%s): %s", prologWrapper, syntax.Excerpt(prologAtom(reserved[0])), some(reserved))
	}
	if rules.Constrained() {
		predicates = append(predicates, prologInconsistent+"/0")
	}
	for chunk := range slices.Chunk(predicates, 8) {
		fmt.Fprintf(w, ":- dynamic %s.\n:- table %[1]s.\n", strings.Join(chunk, ", "))
	}
	return goals
}

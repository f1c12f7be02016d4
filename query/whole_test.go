package query_test

// The plain model of a knowledge base with labels, negation, examples and details.

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/query"
)

type whole struct {
	attributes   []string
	rules        []wholeRule    // in the order of the export
	examples     []wholeExample // too
	aliases      [][2]string    // each with its attribute
	descriptions map[string]string
	duals        map[string]string
}

type wholeSide struct {
	literals []query.Literal
	any      bool
}

type wholeRule struct {
	id          int64
	label, note string
	sides       [2]wholeSide
	both        bool
}

type wholeExample struct {
	name   string
	groups []wholeGroup
}

type wholeGroup struct {
	traits []query.Literal
	note   string
}

// mapped returns a deep copy in which attribute a is called rename(a).
func (w whole) mapped(rename func(string) string) whole {
	c := whole{descriptions: map[string]string{}, duals: map[string]string{}}
	for _, a := range w.attributes {
		c.attributes = append(c.attributes, rename(a))
	}
	for _, r := range w.rules {
		c.rules = append(c.rules, r.mapped(rename))
	}
	for _, x := range w.examples {
		x.groups = slices.Clone(x.groups)
		for i, g := range x.groups {
			x.groups[i].traits = mappedLiterals(g.traits, rename)
		}
		c.examples = append(c.examples, x)
	}
	for _, alias := range w.aliases {
		c.aliases = append(c.aliases, [2]string{alias[0], rename(alias[1])})
	}
	for a, text := range w.descriptions {
		c.descriptions[rename(a)] = text
	}
	for a, dual := range w.duals {
		c.duals[rename(a)] = rename(dual)
	}
	return c
}

func (w whole) clone() whole { return w.mapped(func(a string) string { return a }) }

func (r wholeRule) mapped(rename func(string) string) wholeRule {
	for i, side := range r.sides {
		r.sides[i].literals = mappedLiterals(side.literals, rename)
	}
	return r
}

func mappedLiterals(literals []query.Literal, rename func(string) string) (mapped []query.Literal) {
	for _, l := range literals {
		mapped = append(mapped, query.Literal{Attribute: rename(l.Attribute), Not: l.Not})
	}
	return mapped
}

func about(a string) func(query.Literal) bool {
	return func(l query.Literal) bool { return l.Attribute == a }
}

func joined(literals []query.Literal, by string) string {
	var words []string
	for _, l := range literals {
		words = append(words, l.String())
	}
	return strings.Join(words, by)
}

func (s wholeSide) String() string {
	if s.any {
		return joined(s.literals, " or ")
	}
	return joined(s.literals, ", ")
}

func noted(line, note string) string {
	if strings.Contains(note, "\n") {
		return line + "\n  #| " + strings.ReplaceAll(note, "\n\n", "\n  #|\n  #| ") + "\n"
	}
	if note != "" {
		line += "  # " + note
	}
	return line + "\n"
}

func (r wholeRule) String() string {
	text := fmt.Sprint(r.sides[0], map[bool]string{false: " -> ", true: " <-> "}[r.both], r.sides[1])
	if r.label != "" {
		return r.label + ": " + text
	}
	return text
}

// said is the same for rules that differ only in label, note and order.
func (r wholeRule) said() string {
	var sides []string
	for _, s := range r.sides {
		s.literals = slices.SortedFunc(slices.Values(s.literals), func(x, y query.Literal) int { return cmp.Compare(x.String(), y.String()) })
		sides = append(sides, s.String())
	}
	if r.both {
		slices.Sort(sides)
	}
	return fmt.Sprintf("%q %v", sides, r.both)
}

func (r wholeRule) literals() []query.Literal {
	return slices.Concat(r.sides[0].literals, r.sides[1].literals)
}

// printed returns r as it is stored: a plain rule has its names in the attributes' order.
func (w whole) printed(r wholeRule) wholeRule {
	if r.label != "" || r.both || r.sides[0].any || r.sides[1].any || strings.Contains(r.String(), "not ") {
		return r
	}
	for i, side := range r.sides {
		r.sides[i].literals = slices.SortedFunc(slices.Values(side.literals), func(x, y query.Literal) int {
			return slices.Index(w.attributes, x.Attribute) - slices.Index(w.attributes, y.Attribute)
		})
	}
	return r
}

// String returns what the export should be.
func (w whole) String() string {
	text := strings.TrimSpace("attributes: "+strings.Join(w.attributes, ", ")) + "\n"
	for i, a := range w.attributes {
		line, opening := "attribute "+a, " aka "
		for _, alias := range w.aliases {
			if alias[1] == a {
				line, opening = line+opening+alias[0], ", "
			}
		}
		if opening == ", " || w.descriptions[a] != "" {
			text += noted(line, w.descriptions[a])
		}
		if slices.Index(w.attributes, w.duals[a]) >= i {
			text += fmt.Sprintf("dual: %s = %s\n", a, w.duals[a])
		}
	}
	for _, r := range w.rules {
		text += noted(w.printed(r).String(), r.note)
	}
	for _, x := range w.examples {
		if len(x.groups) == 0 {
			text += fmt.Sprintf("example %q: {}\n", x.name)
		}
		for _, g := range x.groups {
			text += noted(fmt.Sprintf("example %q: %s", x.name, joined(g.traits, ", ")), g.note)
		}
	}
	return text
}

func (w whole) holds(s wholeSide, model int) bool {
	for _, l := range s.literals {
		if holds := model>>slices.Index(w.attributes, l.Attribute)&1 == 1 != l.Not; holds == s.any {
			return holds
		}
	}
	return !s.any
}

func (w whole) modelsOf(rules ...wholeRule) (models []int) {
	for model := range 1 << len(w.attributes) {
		if !slices.ContainsFunc(rules, func(r wholeRule) bool {
			premise, conclusion := w.holds(r.sides[0], model), w.holds(r.sides[1], model)
			return premise != conclusion && (premise || r.both)
		}) {
			models = append(models, model)
		}
	}
	return models
}

// models returns those of the rules and their duals, and those of the ones that are Horn.
func (w whole) models() (all, horn []int) {
	var rules, hornRules []wholeRule
	for _, r := range w.rules {
		pair := []wholeRule{r}
		if dual := r.mapped(func(a string) string { return w.duals[a] }); !slices.ContainsFunc(dual.literals(), about("")) {
			pair = append(pair, dual)
		}
		rules = append(rules, pair...)
		if r.isHorn() {
			hornRules = append(hornRules, pair...)
		}
	}
	return w.modelsOf(rules...), w.modelsOf(hornRules...)
}

// isHorn reports whether no clause of r, of which none always holds, has two positive literals.
func (r wholeRule) isHorn() bool {
	most := func(s wholeSide, negated bool) (positive int) {
		for _, l := range s.literals {
			if l.Not == negated {
				positive++
			}
		}
		if s.any == negated {
			return min(positive, 1)
		}
		return positive
	}
	return most(r.sides[0], true)+most(r.sides[1], false) <= 1 && (!r.both || most(r.sides[1], true)+most(r.sides[0], false) <= 1)
}

func (x wholeExample) traits() (traits []query.Literal) {
	for _, g := range x.groups {
		traits = append(traits, g.traits...)
	}
	return traits
}

func (x *wholeExample) drop(unwanted func(query.Literal) bool) {
	for i, g := range x.groups {
		x.groups[i].traits = slices.DeleteFunc(g.traits, unwanted)
	}
	x.groups = slices.DeleteFunc(x.groups, func(g wholeGroup) bool { return len(g.traits) == 0 })
}

func (x *wholeExample) state(traits []query.Literal, note string) {
	fresh := slices.DeleteFunc(slices.Clone(traits), func(l query.Literal) bool { return note == "" && slices.Contains(x.traits(), l) })
	for i, g := range x.groups {
		if g.note == "" { // a trait without a note moves to the line that has one
			x.groups[i].traits = slices.DeleteFunc(g.traits, func(l query.Literal) bool { return slices.Contains(fresh, l) })
		}
	}
	x.drop(func(query.Literal) bool { return false })
	if len(fresh) > 0 {
		x.groups = append(x.groups, wholeGroup{fresh, note})
	}
}

func (w whole) possible() bool {
	models, _ := w.models()
	return !slices.ContainsFunc(w.examples, func(x wholeExample) bool {
		return !slices.ContainsFunc(models, func(model int) bool { return w.holds(wholeSide{literals: x.traits()}, model) })
	})
}

// A wholeEdit makes random changes to a model, and the same to a knowledge base.
type wholeEdit struct {
	whole
	rng    *rand.Rand
	nextID int64
}

func (e *wholeEdit) fresh(prefix string) string { return fmt.Sprint(prefix, e.rng.IntN(1e6)) }

// randomLiterals returns some that are about different attributes.
func (e *wholeEdit) randomLiterals(count int, negations bool) (literals []query.Literal) {
	for _, a := range e.rng.Perm(len(e.attributes))[:count] {
		literals = append(literals, query.Literal{Attribute: e.attributes[a], Not: negations && e.rng.IntN(3) == 0})
	}
	return literals
}

func (e *wholeEdit) randomRule() (r wholeRule) {
	plain := e.rng.IntN(2) == 0
	literals := e.randomLiterals(2+e.rng.IntN(2), !plain)
	arrow := 1 + e.rng.IntN(len(literals)-1)
	for i, side := range [][]query.Literal{literals[:arrow:arrow], literals[arrow:]} {
		r.sides[i] = wholeSide{side, !plain && len(side) > 1 && e.rng.IntN(2) == 0}
	}
	if len(e.rules) > 0 && e.rng.IntN(4) == 0 {
		r = e.rules[e.rng.IntN(len(e.rules))].mapped(func(a string) string { return a })
		slices.Reverse(r.sides[0].literals)
	}
	r.both = r.both || strings.Contains(r.String(), "not ") && e.rng.IntN(6) == 0
	r.label, r.note = []string{"", fmt.Sprint("T", e.rng.IntN(8))}[e.rng.IntN(2)], e.fresh("note ")
	return r
}

// aliased writes some attributes by their aliases.
func (e *wholeEdit) aliased(a string) string {
	if i := slices.IndexFunc(e.aliases, func(alias [2]string) bool { return alias[1] == a }); i >= 0 && e.rng.IntN(2) == 0 {
		return e.aliases[i][0]
	}
	return a
}

func (e *wholeEdit) add(r wholeRule) {
	if i := slices.IndexFunc(e.rules, func(o wholeRule) bool { return o.label == r.label }); r.label != "" && i >= 0 {
		if e.rules[i].said() == r.said() {
			return
		}
		r.label = ""
	}
	switch i := slices.IndexFunc(e.rules, func(o wholeRule) bool { return o.said() == r.said() && (r.label == "" || o.label == "") }); {
	case i < 0:
		r.id, e.nextID = e.nextID, e.nextID+1
		e.rules = append(e.rules, r)
	case r.label != "":
		if r.id = e.rules[i].id; !strings.Contains(e.rules[i].note, r.note) {
			r.note = e.rules[i].note + "\n\n" + r.note
		} else {
			r.note = e.rules[i].note
		}
		e.rules[i] = r
	}
}

func (e *wholeEdit) purge(a string) {
	var shortened []wholeRule
	e.rules = slices.DeleteFunc(e.rules, func(r wholeRule) bool {
		mentions := slices.ContainsFunc(r.literals(), about(a))
		if conclusion := &r.sides[1]; mentions && !r.both && !conclusion.any && len(conclusion.literals) > 1 && !slices.ContainsFunc(r.sides[0].literals, about(a)) {
			conclusion.literals = slices.DeleteFunc(conclusion.literals, about(a))
			shortened = append(shortened, r)
		}
		return mentions
	})
	slices.SortFunc(shortened, func(x, y wholeRule) int { return cmp.Compare(x.id, y.id) })
	for _, r := range shortened {
		e.add(r)
	}
	for i := range e.examples {
		e.examples[i].drop(about(a))
	}
	e.aliases = slices.DeleteFunc(e.aliases, func(alias [2]string) bool { return alias[1] == a })
	e.attributes = slices.DeleteFunc(e.attributes, func(b string) bool { return a == b })
	delete(e.descriptions, a)
	maps.DeleteFunc(e.duals, func(x, y string) bool { return x == a || y == a })
}

func (e *wholeEdit) edit(tx *query.Tx) {
	choice := e.rng.IntN(10)
	switch {
	case len(e.attributes) < 4 || choice < 3:
		e.editAttributes(tx)
	case choice < 5:
		e.editExamples(tx)
	case choice == 5 && len(e.rules) > 0:
		i := e.rng.IntN(len(e.rules))
		if r := e.rules[i]; r.label != "" && e.rng.IntN(2) == 0 {
			tx.RemoveLabel(r.label)
		} else {
			tx.RemoveText(r.mapped(e.aliased).String())
		}
		e.rules = slices.Delete(e.rules, i, i+1)
	default:
		r := e.randomRule()
		if text := noted(r.mapped(e.aliased).String(), r.note); e.rng.IntN(2) == 0 {
			tx.AddText(text)
		} else {
			tx.Add(query.MustParseRule(text))
		}
		e.add(r)
	}
}

func (e *wholeEdit) editAttributes(tx *query.Tx) {
	name, choice := e.fresh("n"), e.rng.IntN(10)
	if len(e.attributes) < 4 || choice == 0 && len(e.attributes) < 6 {
		tx.AddAttributes(name)
		e.attributes = append(e.attributes, name)
		return
	}
	a, b := e.attributes[e.rng.IntN(len(e.attributes))], e.attributes[e.rng.IntN(len(e.attributes))]
	switch {
	case choice == 1:
		tx.RenameAttribute(e.aliased(a), name)
		e.whole = e.mapped(func(old string) string { return cmp.Or(map[string]string{a: name}[old], old) })
	case choice == 2:
		tx.PurgeAttributes(e.aliased(a))
		e.purge(a)
	case choice == 3:
		tx.AddAliases(a, name)
		e.aliases = append(e.aliases, [2]string{name, a})
	case choice == 4 && len(e.aliases) > 0:
		tx.RemoveAliases(e.aliases[0][0])
		e.aliases = e.aliases[1:]
	case choice == 5:
		e.descriptions[a] = []string{"", name}[e.rng.IntN(2)]
		tx.SetDescription(a, e.descriptions[a])
	case e.duals[a] == "" && e.duals[b] == "":
		tx.AddText(fmt.Sprintf("dual: %s = %s", e.aliased(a), b))
		e.duals[a], e.duals[b] = b, a
	case e.duals[a] != "" && choice == 6:
		tx.RemoveDual(a)
		delete(e.duals, e.duals[a])
		delete(e.duals, a)
	}
}

func (e *wholeEdit) editExamples(tx *query.Tx) {
	traits, choice := e.randomLiterals(1+e.rng.IntN(2), true), e.rng.IntN(7)
	if len(e.examples) == 0 || choice < 2 {
		e.examples = append(e.examples, wholeExample{e.fresh("x"), []wholeGroup{{traits, ""}}})
		tx.AddExample(e.examples[len(e.examples)-1].name, mappedLiterals(traits, e.aliased)...)
		return
	}
	i := e.rng.IntN(len(e.examples))
	switch x := &e.examples[i]; {
	case choice == 2:
		note := e.fresh("note ")
		tx.AddText(noted(fmt.Sprintf("example %s: %s", x.name, joined(traits, ", ")), note))
		x.state(traits, note)
	case choice == 3:
		tx.SetExample(x.name, traits...)
		x.drop(func(l query.Literal) bool { return !slices.Contains(traits, l) })
		x.state(traits, "")
	case choice == 4 && len(x.groups) > 0:
		trait := x.groups[0].traits[0]
		tx.RemoveText(fmt.Sprintf("example %s: %v", x.name, trait))
		x.drop(about(trait.Attribute))
	case choice == 5:
		name := e.fresh("x")
		tx.RenameExample(x.name, name)
		x.name = name
	default:
		tx.RemoveExamples(x.name)
		e.examples = slices.Delete(e.examples, i, i+1)
	}
}

// editText changes the model as someone would who edits its export.
func (e *wholeEdit) editText() {
	r, i := e.randomRule(), e.rng.IntN(len(e.rules)+1)
	isNew := !slices.ContainsFunc(e.rules, func(o wholeRule) bool { return o.said() == r.said() || r.label != "" && o.label == r.label })
	switch choice := e.rng.IntN(7); {
	case choice == 0:
		x := wholeExample{e.fresh("x"), []wholeGroup{{e.randomLiterals(1, true), "new"}}}
		e.examples = slices.Insert(e.examples, e.rng.IntN(len(e.examples)+1), x)
	case choice == 1 && i < len(e.rules):
		e.rules[i].label = e.fresh("L")
	case choice == 2 && i < len(e.rules) && isNew && e.rules[i].label != "":
		r.id, r.label = e.rules[i].id, e.rules[i].label
		e.rules[i] = r
	case choice == 3 && i < len(e.rules):
		e.rules = slices.Delete(e.rules, i, i+1)
	case isNew:
		r.id, e.nextID = e.nextID, e.nextID+1
		e.rules = slices.Insert(e.rules, i, r)
	}
}

func textFile(text string) []query.File {
	return []query.File{{Name: "text", Content: strings.NewReader(text)}}
}

// check compares all that kb holds with w, and what it derives with brute force.
func (w whole) check(t *testing.T, kb *query.KB) {
	t.Helper()
	if got := sure(exported(t, kb)); got != w.String() {
		t.Fatalf("the export is\n%swant\n%v", got, w)
	}
	got, want := map[int64]string{}, map[int64]string{}
	for r := range sure(kb.Rules(t.Context())).All() {
		got[r.ID] = r.String()
	}
	for _, r := range w.rules {
		want[r.id] = w.printed(r).String()
	}
	if status := sure(kb.Status(t.Context())); !maps.Equal(got, want) || status.Rules != len(w.rules) || status.Examples != len(w.examples) {
		t.Fatalf("the rules are %v, want %v; the status is %+v", got, want, status)
	}
	_, horn := w.models()
	if count := sure(kb.CountModels(t.Context(), query.Horn())).Count; count.Int64() != int64(len(horn)) {
		t.Fatalf("the Horn rules have %v models, want %d, in\n%v", count, len(horn), w)
	}
}

// checkCopies verifies that each lossless format, and a copy, give the same again.
func (w whole) checkCopies(t *testing.T, db *query.DB) {
	ctx, kb := t.Context(), db.KB("main")
	sure(db.Copy(ctx, "main", "copy"))
	w.check(t, db.KB("copy"))
	for _, format := range []string{"rules", "json"} {
		var text strings.Builder
		sure(kb.Export(ctx, &text, query.Format(format)))
		_, _, err := db.KB("copy").Import(ctx, textFile(text.String()), query.Replace())
		change, _, again := kb.Sync(ctx, textFile(text.String()))
		if err != nil || again != nil || change.Changed || sure(exported(t, db.KB("copy"))) != w.String() {
			t.Fatalf("%s does not come back the same (%v, %v, %+v):\n%s", format, err, again, change, &text)
		}
	}
	if err := db.Drop(ctx, "copy"); err != nil {
		t.Fatal(err)
	}
}

// randomWholeHistory is randomHistory with labels, negation, examples, details and sync.
func randomWholeHistory(t *testing.T, rng *rand.Rand, handles []*query.DB) {
	ctx := t.Context()
	any := func() *query.KB { return handles[rng.IntN(len(handles))].KB("main") }
	sure(any().Edit(ctx, func(tx *query.Tx) error { return tx.Declare(query.KindRules) }))
	now := wholeEdit{rng: rng, nextID: 1}
	var undoable []whole
	for step := range 80 {
		before, fresh := now, slices.Contains(freshArtifacts(t, any()), "count")
		now.whole = now.clone()
		var change query.Change
		var err error
		choice := rng.IntN(8)
		undo := choice == 0 && len(undoable) > 0
		switch {
		case undo:
			change, err = any().Undo(ctx)
			now.whole, undoable = undoable[len(undoable)-1], undoable[:len(undoable)-1]
		case choice < 3 && len(now.attributes) >= 4:
			now.editText()
			change, _, err = any().Sync(ctx, textFile(now.String()))
		default:
			change, err = any().Edit(ctx, func(tx *query.Tx) error {
				now.edit(tx)
				return nil
			})
		}
		if possible := now.possible(); possible && err != nil || !possible && !errors.Is(err, query.ErrInconsistent) {
			t.Fatalf("from\n%vto\n%vthe error is %v", before.whole, now.whole, err)
		}
		if err != nil {
			now = before
		}
		if change.Changed != (now.String() != before.String()) {
			t.Fatalf("from\n%vto\n%vthe change is %+v", before.whole, now.whole, change)
		}
		if change.Changed && !undo {
			undoable = append(undoable, before.whole)
		}
		if len(now.examples)-len(before.examples) != change.ExamplesAdded-change.ExamplesRemoved || len(now.rules)-len(before.rules) != change.Added-change.Removed {
			t.Fatalf("from\n%vto\n%vthe counts are %+v", before.whole, now.whole, change)
		}
		sameModels := fmt.Sprint(before.models()) == fmt.Sprint(now.models()) && slices.Equal(before.attributes, now.attributes) && maps.Equal(before.duals, now.duals)
		if fresh && sameModels && !slices.Contains(freshArtifacts(t, any()), "count") {
			t.Fatalf("from\n%vto\n%vthe models stay, but the count goes stale", before.whole, now.whole)
		}
		now.check(t, any())
		if step%20 == 19 {
			now.checkCopies(t, handles[0])
			if _, _, err := handles[0].Compact(ctx); err != nil {
				t.Fatal(err)
			}
		}
	}
	if err := handles[0].Check(ctx); err != nil {
		t.Fatal(err)
	}
}

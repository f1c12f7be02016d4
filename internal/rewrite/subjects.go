package rewrite

// Attributes and examples, which are alike in having a name, aliases and prose.

import (
	"cmp"
	"maps"
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/written"
)

// A subject is an attribute or an example.
type subject struct {
	name    string
	aliases []string
	prose   written.Prose

	traits map[logic.Literal][]written.Prose // a trait that is stated again keeps both texts
	groups []format.Example                  // the same, as they are written

	was                  *subject // before the edit, if it was there
	declarations, stated []spot
}

func (x *subject) needsDeclaration() bool { return len(x.aliases) > 0 || !x.prose.Empty() }

// spelling returns how a line that had this name is to call x.
func (x *subject) spelling(name source.Name) source.Name {
	if name.Text == x.was.name || !slices.Contains(x.aliases, name.Text) {
		name.Text = x.name
	}
	return name
}

// declare makes the declarations of x, of which it has one at least, say what is wanted.
func (r *rewriter) declare(x *subject, kind source.Kind) {
	lines, hasLine := make([]source.Line, len(x.declarations)), map[string]bool{}
	for _, alias := range x.aliases {
		hasLine[alias] = false
	}
	for i, s := range x.declarations {
		lines[i] = *s.Line
		lines[i].Name, lines[i].Names = x.spelling(s.Name), nil
		for _, alias := range s.Names {
			if _, stays := hasLine[alias.Text]; stays {
				lines[i].Names, hasLine[alias.Text] = append(lines[i].Names, alias), true
			}
		}
	}
	if missing := slices.DeleteFunc(slices.Clone(x.aliases), func(alias string) bool { return hasLine[alias] }); len(missing) > 0 {
		lines[0].Kind, lines[0].Name.Text, lines[0].Names = kind, x.name, append(lines[0].Names, format.NamesOf(missing...)...)
	}
	holder := max(0, slices.IndexFunc(x.declarations, func(s spot) bool { return !format.ProseOf(*s.Item).Empty() }))
	for i, s := range x.declarations {
		var prose written.Prose
		if x.prose.Same(x.was.prose) {
			prose = format.ProseOf(*s.Item)
		} else if i == holder {
			prose = x.prose
		}
		r.revise(s, &lines[i], prose)
	}
}

func (x *subject) declaration(kind source.Kind) *source.Line {
	return &source.Line{Kind: kind, Name: source.Name{Text: x.name}, Names: format.NamesOf(x.aliases...)}
}

// examplesOf returns the examples of a document in order, and by name and alias.
func examplesOf(d *format.Document, numbers []int32) (all []*subject, byName map[string]*subject) {
	byName = map[string]*subject{}
	for _, line := range d.Examples {
		x := byName[line.Name]
		if x == nil {
			x = &subject{name: line.Name, traits: map[logic.Literal][]written.Prose{}}
			all, byName[line.Name] = append(all, x), x
		}
		for _, alias := range line.Aliases {
			x.aliases, byName[alias] = append(x.aliases, alias), x
		}
		if len(line.Traits) == 0 {
			x.prose = x.prose.Join(line.Prose)
			continue
		}
		if numbers != nil {
			line.Traits = logic.Renumbered(line.Traits, numbers)
		}
		x.groups = append(x.groups, line)
		for _, t := range line.Traits {
			x.traits[t] = append(x.traits[t], line.Prose)
		}
	}
	return all, byName
}

func (r *rewriter) examples() {
	olds, before := examplesOf(r.Before, r.numbers)
	all, after := examplesOf(r.After, nil)
	successors := map[*subject]*subject{}
	for _, old := range olds {
		name := renamed(old.name, r.Examples)
		if x := after[name]; x != nil && x.name == name && (x.was == nil || name != old.name) {
			delete(successors, x.was)
			x.was, successors[old] = old, x
		}
	}
	spots := r.items(source.Example, source.Traits)
	for _, s := range spots {
		switch x := successors[before[s.Name.Text]]; {
		case x == nil:
			r.delete(s)
		case s.Kind == source.Example || len(s.Names) == 0:
			x.declarations = append(x.declarations, s)
		default:
			x.stated = append(x.stated, s)
		}
	}
	shelf := r.shelfOf(spots)
	for _, x := range all {
		r.job.Check()
		r.example(x, shelf)
	}
}

func (r *rewriter) example(x *subject, shelf *shelf) {
	var at place
	like := source.Line{Kind: source.Traits, Name: source.Name{Text: x.name}}
	switch {
	case len(x.stated) > 0:
		last := x.stated[len(x.stated)-1]
		at, like = last.after(), *last.Line
		like.Name = x.spelling(like.Name)
	case len(x.declarations) > 0:
		at = x.declarations[len(x.declarations)-1].after()
	default:
		at = shelf.placeFor(x.name, x.aliases)
	}
	switch {
	case len(x.declarations) > 0:
		r.declare(x, source.Example)
	case len(x.stated) > 0 && (x.needsDeclaration() || len(x.traits) == 0):
		r.insertAt(x.stated[0].before(), x.declaration(source.Example), x.prose)
	case x.needsDeclaration() || len(x.traits) == 0:
		r.insert(at, x.declaration(source.Example), x.prose)
	}
	kept, unwritten := r.matchTraits(x)
	for i, s := range x.stated {
		r.reviseTraits(x, s, kept[i], unwritten)
	}
	for _, g := range x.groups {
		hasLine := func(t logic.Literal) bool { return !slices.ContainsFunc(unwritten[t], g.Same) }
		if missing := slices.DeleteFunc(slices.Clone(g.Traits), hasLine); len(missing) > 0 {
			like.Names = format.AppendNames(nil, r.names, missing)
			r.insert(at, &like, g.Prose)
		}
	}
}

// matchTraits returns for each line of x which of its traits can stay as they are, and for
// each trait the texts that no such line has.
func (r *rewriter) matchTraits(x *subject) (kept [][]bool, unwritten map[logic.Literal][]written.Prose) {
	unwritten = maps.Clone(x.traits)
	for _, s := range x.stated {
		own, keeps := format.ProseOf(*s.Item), make([]bool, len(s.Names))
		for i, name := range s.Names {
			t := r.literal(name)
			if texts := x.traits[t]; slices.EqualFunc(texts, x.was.traits[t], written.Prose.Same) {
				keeps[i], unwritten[t] = true, nil
			} else if slices.ContainsFunc(texts, own.Same) {
				keeps[i], unwritten[t] = true, slices.DeleteFunc(slices.Clone(unwritten[t]), own.Same)
			}
		}
		kept = append(kept, keeps)
	}
	return kept, unwritten
}

// reviseTraits also leaves on a line the traits that turn into their opposites, and those
// that get other prose, as long as the whole line can have that.
func (r *rewriter) reviseTraits(x *subject, s spot, kept []bool, unwritten map[logic.Literal][]written.Prose) {
	prose, isSettled := format.ProseOf(*s.Item), slices.Contains(kept, true)
	next := source.Line{Kind: source.Traits, Name: x.spelling(s.Name)}
	for i, name := range s.Names {
		t := r.literal(name)
		if x.traits[t] == nil {
			t, name.Not = t.Not(), !name.Not
		}
		if texts := unwritten[t]; !kept[i] {
			if !isSettled && len(texts) > 0 {
				prose, isSettled = texts[0], true
			}
			if !slices.ContainsFunc(texts, prose.Same) {
				continue
			}
			unwritten[t] = slices.DeleteFunc(slices.Clone(texts), prose.Same)
		}
		next.Names = append(next.Names, r.mention(name))
	}
	if len(next.Names) == 0 {
		r.delete(s)
	} else {
		r.revise(s, &next, prose)
	}
}

// detailsOf returns what a document says of its attributes, and their duals.
func detailsOf(d *format.Document, number func(int32) int32) (details map[int32]*subject, duals map[int32]int32) {
	details, duals = map[int32]*subject{}, map[int32]int32{}
	for _, detail := range d.Details {
		a := number(detail.Attribute)
		details[a] = &subject{name: d.Attributes.Name(detail.Attribute), aliases: detail.Aliases, prose: detail.Prose}
		if detail.Dual >= 0 {
			duals[a], duals[number(detail.Dual)] = number(detail.Dual), a
		}
	}
	return details, duals
}

// attributes comes last, since it declares those that nothing else mentions.
func (r *rewriter) attributes() {
	before, _ := detailsOf(r.Before, func(a int32) int32 { return r.numbers[a] })
	after, duals := detailsOf(r.After, func(a int32) int32 { return a })
	declarations, lists := r.items(source.Attribute), r.items(source.Attributes)
	for _, s := range declarations {
		a := r.number(s.Name.Text)
		if !r.stays(a) {
			r.delete(s)
			continue
		}
		x := cmp.Or(after[a], &subject{name: r.names.Name(a)})
		x.was, x.declarations, after[a] = cmp.Or(before[a], &subject{name: s.Name.Text}), append(x.declarations, s), x
	}
	for _, s := range lists {
		if names := r.mentions(s.Names); len(names) == 0 && len(s.Names) > 0 {
			r.delete(s)
		} else {
			r.revise(s, &source.Line{Kind: source.Attributes, Names: names}, written.Prose{})
		}
	}
	shelf := r.shelfOf(declarations)
	if len(declarations) == 0 {
		shelf.fallback = r.placeForDeclarations(lists)
	}
	for a := range int32(r.names.Len()) {
		switch x := after[a]; {
		case x == nil:
		case len(x.declarations) > 0:
			r.declare(x, source.Attribute)
		case x.needsDeclaration():
			r.insert(shelf.placeFor(x.name, x.aliases), x.declaration(source.Attribute), x.prose)
		}
	}
	r.duals(duals, shelf)
	r.declareTheRest(shelf, lists)
}

func (r *rewriter) duals(duals map[int32]int32, shelf *shelf) {
	at, hasLine := shelf.end, map[int32]bool{}
	for _, s := range r.items(source.Dual) {
		at = s.after
		a, b := r.number(s.Names[0].Text), r.number(s.Names[1].Text)
		if dual, found := duals[a]; !found || dual != b {
			r.delete(s)
			continue
		}
		hasLine[a], hasLine[b] = true, true
		r.revise(s, &source.Line{Kind: source.Dual, Names: r.mentions(s.Names)}, written.Prose{})
	}
	for _, d := range r.After.Details {
		if d.Dual >= 0 && !hasLine[d.Attribute] {
			r.insert(at(), &source.Line{Kind: source.Dual, Names: format.NamesOf(r.names.Name(d.Attribute), r.names.Name(d.Dual))}, written.Prose{})
		}
	}
}

// declareTheRest declares the attributes that no item mentions, since an attribute stays
// until it is removed by name.
func (r *rewriter) declareTheRest(shelf *shelf, lists []spot) {
	const perLine = 10
	var places []place
	names := map[place][]string{}
	for a, isMentioned := range r.mentioned {
		name, at := r.names.Name(int32(a)), place{}
		switch orphan := r.orphans[int32(a)]; {
		case isMentioned:
			continue
		case orphan.file != nil:
			at = orphan.after()
		case len(lists) > 0:
			at = lists[len(lists)-1].after()
		case len(shelf.spots) > 0:
			r.insert(shelf.placeFor(name, nil), &source.Line{Kind: source.Attribute, Name: source.Name{Text: name}}, written.Prose{})
			continue
		default:
			at = shelf.end()
		}
		if names[at] == nil {
			places = append(places, at)
		}
		names[at] = append(names[at], name)
	}
	for _, at := range places {
		for some := range slices.Chunk(names[at], perLine) {
			r.insert(at, &source.Line{Kind: source.Attributes, Names: format.NamesOf(some...)}, written.Prose{})
		}
	}
}

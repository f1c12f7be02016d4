// Package site writes a knowledge base as a website of static files.
//
// A site depends only on what the base says. It sorts all items and reasons for itself, so
// neither ids nor the order of past edits show, and the same source gives the same bytes.
package site

import (
	"cmp"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
)

// A Base is all that is published, on attribute numbers.
type Base struct {
	Title  string // if empty, the first heading of Readme, or else Name
	Name   string
	Readme string // Markdown, for the start page
	Macros string // definitions in TeX

	Attributes      []Item
	Duals           []int32 // by attribute, or -1; nil without any
	Rules           []written.Rule
	NonImplications []written.Rule
	Examples        []Example

	// Context says that the examples are objects, which lack all that they are not stated to have.
	Context bool

	// Locate, unless nil, says where something was written, for a warning about it.
	Locate func(Origin) diagnostic.Place
}

// An Origin names an attribute, an example, a trait by both, or a rule by its id.
type Origin struct {
	Attribute, Example string
	Rule               int64
}

// An Item is a named thing with what is written about it.
type Item struct {
	Name    string
	Aliases []string
	written.Prose
}

// An Example is an item with its stated traits.
type Example struct {
	Item
	Stated []written.Stated // those without traits are left out
}

// A Site is a base that is ready to be written.
type Site struct {
	// Warnings are about the formulas and links that are shown as their source.
	Warnings []diagnostic.Diagnostic

	job     *work.Job
	title   *dom.Node
	readme  *dom.Node
	context bool

	attributes, examples, rules, nonImplications []*entry

	duals     []int32
	dualRules []logic.Dual
	theory    *logic.Theory
	rows      *engine.Context // of a context
	known     *logic.Traits   // of the examples, and then of the non-implications
	order     order
	open      openQuestions
	works     []*citedWork
}

// An entry is an item with a page.
type entry struct {
	Item
	section *section
	origin  Origin
	number  int    // in its section
	path    string // of its page, from the site's root

	title     *dom.Node
	titleText string
	text      *dom.Node // its prose, with links for a page one folder below the root

	stated      []written.Stated // of an example, with
	statedTexts []*dom.Node      // their prose

	logic.Statement // of a rule or a non-implication

	// Of an attribute: the rules and non-implications that mention it.
	mentions []*entry
}

// A section is a kind of entry, and the folder of their pages.
type section struct{ folder, noun, heading string }

var (
	attributeSection      = &section{"attributes", "attribute", "Attributes"}
	exampleSection        = &section{"examples", "example", "Examples"}
	objectSection         = &section{"objects", "object", "Objects"}
	ruleSection           = &section{"rules", "rule", "Rules"}
	nonImplicationSection = &section{"non-implications", "non-implication", "Non-implications"}
)

// New reasons about a base and renders its prose.
func New(job *work.Job, b Base) *Site {
	s := &Site{job: job, context: b.Context}
	s.enter(b)
	for _, entries := range s.sections() {
		assignPaths(entries)
	}
	s.renderTexts(b)
	s.deduce()
	s.order = s.findOrder()
	s.open = s.findOpen()
	return s
}

// sections returns the entries of each section that has any.
func (s *Site) sections() [][]*entry {
	return slices.DeleteFunc([][]*entry{s.attributes, s.examples, s.rules, s.nonImplications}, func(entries []*entry) bool { return len(entries) == 0 })
}

// witnesses returns what can refute a rule, in the order of s.known.
func (s *Site) witnesses() []*entry { return slices.Concat(s.examples, s.nonImplications) }

func (s *Site) witness(i int32) *entry {
	if int(i) < len(s.examples) {
		return s.examples[i]
	}
	return s.nonImplications[int(i)-len(s.examples)]
}

// literals returns all stated traits of an example, or what a non-implication says that something has.
func (e *entry) literals() (all []logic.Literal) {
	if e.section == nonImplicationSection {
		all = (&written.Rule{Statement: e.Statement}).Witness()
	}
	for _, traits := range e.stated {
		all = append(all, traits.Traits...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (s *Site) deduce() {
	n, witnesses := len(s.attributes), s.witnesses()
	var rules logic.Statements
	for i, r := range s.rules {
		rules = append(rules, r.Statement)
		if dual, paired := r.Dual(s.duals); paired {
			s.dualRules = append(s.dualRules, logic.Dual{Statement: dual, Of: int32(i)})
		}
	}
	s.theory = logic.TheoryOf(s.job, n, rules, s.dualRules)

	s.job.Reserve(int64(n) * int64(len(witnesses)) / 4)
	s.known = logic.NewTraits(n, len(witnesses))
	if !s.context {
		rows, _ := s.theory.Deduce(s.job, len(witnesses), func(i int) []logic.Literal { return witnesses[i].literals() })
		for i, row := range rows {
			s.known.Unpack(i, row)
		}
		return
	}
	s.rows = engine.NewContext(n)
	for i, object := range witnesses {
		s.known.Put(i, object.literals()...)
		s.rows.AddWords(s.known.Has(i))
		for _, a := range s.known.Unknown(i) {
			s.known.Put(i, logic.Lacks(a))
		}
	}
}

// A file is a part of the site, made when it is written.
type file struct {
	path string
	page bool
	make func(*worker) []byte
}

// A worker has the scratch space of one goroutine.
type worker struct {
	*Site
	prover *logic.Prover
	buffer []byte
}

// files lists the whole site, in the order of the paths.
func (s *Site) files() []file {
	files := slices.Concat(s.assets(), s.overviews())
	for _, entries := range s.sections() {
		files = slices.Concat(files, s.lists(entries), s.signposts(entries))
		for _, e := range entries {
			files = append(files, file{e.path, true, func(w *worker) []byte { return w.entryPage(e) }})
		}
	}
	slices.SortFunc(files, func(a, b file) int { return cmp.Compare(a.path, b.path) })
	return files
}

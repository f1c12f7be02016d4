package server

import (
	"slices"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func maintainRoutes() []*route {
	return []*route{
		on("openQuestions", "GET /kbs/{kb}/open", heavy, "List the open rules between two attributes, the most telling first", openQuestions),
		on("countOpenQuestions", "GET /kbs/{kb}/open/count", heavy, "Count the open rules between two attributes", countOpenQuestions),
		on("unknownTraits", "GET /kbs/{kb}/open/traits", heavy, "List the unknown traits of an example, the most telling first", unknownTraits),
		on("diagram", "GET /kbs/{kb}/diagram", heavy, "Find which attributes imply which, and draw that", implications),
		on("lint", "GET /kbs/{kb}/lint", heavy, "Find what is redundant or odd, each with its reason", lint),
		on("fixLint", "POST /kbs/{kb}/lint/fix", writes|heavy, "Remove as many redundant rules and traits as can go together", fixLint),
		on("test", "POST /kbs/{kb}/test", heavy|upload, "Check the lines of the body: each a -> b must follow, and each a -/-> b must not", testFile),
		on("lintFile", "POST /lint", heavy|upload, "Find what is redundant, odd or contradictory in the file that is the body", lintFile),
	}
}

type narrowing struct {
	About string `json:"about,omitempty" about:"Keep the open questions that mention an attribute of this set, written as in a rule."`
	request.Scope
}

func (n narrowing) attributes(c *call) ([]string, error) {
	return c.kb.ParseSet(c, n.About, c.reading(false)...)
}

func (n narrowing) scoped(c *call) ([]query.Option, error) {
	about, err := n.attributes(c)
	if err != nil {
		return nil, err
	}
	return n.Options(c, c.kb, about, c.options(c.reading(false)...)...)
}

type openInput struct {
	narrowing
	paging
}

type questionPage struct {
	Questions []query.OpenQuestion `json:"questions"`
	page
}

func openQuestions(c *call, in *openInput) (p questionPage, err error) {
	options, err := in.scoped(c)
	if err != nil {
		return p, err
	}
	l, err := c.kb.OpenQuestions(c, options...)
	if err != nil {
		return p, err
	}
	p.Questions, p.page, err = cut(c, in.paging, l, func(q query.OpenQuestion) []string {
		return slices.Concat(q.Premise, q.PremiseNot, q.Conclusion, q.ConclusionNot)
	})
	return p, err
}

type questionCount struct {
	Count int64 `json:"count"`
}

func countOpenQuestions(c *call, in *narrowing) (questionCount, error) {
	options, err := in.scoped(c)
	if err != nil {
		return questionCount{}, err
	}
	count, err := c.kb.CountOpenQuestions(c, options...)
	return questionCount{count}, err
}

type unknownTraitsInput struct {
	Example string `json:"example"`
	paging
}

type unknownTraitPage struct {
	Traits []query.UnknownTrait `json:"traits"`
	page
}

func unknownTraits(c *call, in *unknownTraitsInput) (p unknownTraitPage, err error) {
	l, err := c.kb.UnknownTraits(c, in.Example, c.options()...)
	if err != nil {
		return p, err
	}
	p.Traits, p.page, err = cut(c, in.paging, l, func(t query.UnknownTrait) []string { return []string{t.Attribute} })
	return p, err
}

type lintInput struct {
	Limit int `json:"limit,omitempty" about:"List at most this many findings of each kind: 1000 by default, and never over 100000."`
	request.Kinds
}

func (in lintInput) limited() query.Option { return query.Limit(window{Limit: in.Limit}.limit()) }

func lint(c *call, in *lintInput) (query.Findings, error) {
	return c.kb.Lint(c, in.Options(c.options(in.limited())...)...)
}

type fixInput struct {
	editing
	request.Kinds
}

func fixLint(c *call, in *fixInput) (query.Removal, error) {
	return c.kb.RemoveRedundant(c, in.Options(in.options(c)...)...)
}

type lintFileInput struct {
	uploading
	lintInput
	request.Lint
	Declared bool `json:"declared,omitempty" about:"Refuse an attribute or example that the file does not declare."`
}

func lintFile(c *call, in *lintFileInput) (request.Linted, error) {
	return in.Run(c, []query.File{in.file(c)}, in.Options(c.options(in.letters(), in.limited(), when(in.Declared, query.Declared()))...)...)
}

func testFile(c *call, in *uploading) (query.TestResults, error) {
	return c.kb.Test(c, []query.File{in.file(c)}, c.options(in.letters())...)
}

package server

import (
	"context"
	"slices"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func storedRoutes() []*route {
	return []*route{
		on("getServer", "GET /server", control, "Show what this server offers", getServer),
		on("list", "GET /kbs", light, "List the knowledge bases", listKBs),
		on("status", "GET /kbs/{kb}", light, "Sum up a knowledge base; cheap enough to poll", getStatus),
		on("attributes", "GET /kbs/{kb}/attributes", light, "List the attributes in order or, under a search of names, aliases and descriptions, best match first", attributes),
		on("rules", "GET /kbs/{kb}/rules", light, "List the stored rules", storedRules),
		on("attribute", "GET /kbs/{kb}/attribute", light, "Get one attribute by its name or an alias", attribute),
		on("nonImplications", "GET /kbs/{kb}/non-implications", light, "List the non-implications", nonImplications),
		on("rule", "GET /kbs/{kb}/rule", light, "Get one stored rule or non-implication by its id or label", storedRule),
		on("titles", "GET /kbs/{kb}/titles", light, "Render the titles of all attributes and examples", titles),
		on("renderProse", "POST /kbs/{kb}/prose", light, "Render notes and fields, with links to the page's views", renderProse),
		on("objects", "GET /kbs/{kb}/objects", light, "List the objects of a context", objects),
	}
}

type serverInfo struct {
	KB       string             `json:"kb" about:"The knowledge base that the page opens first."`
	ReadOnly bool               `json:"readOnly"`
	Source   bool               `json:"source,omitempty" about:"It works on a source folder."`
	MaxBody  int64              `json:"maxBody" about:"In bytes."`
	MaxHeavy int                `json:"maxHeavy"`
	Timeout  float64            `json:"timeout" about:"In seconds."`
	Formats  []query.FormatInfo `json:"formats"`
}

func getServer(c *call, _ *nothing) (serverInfo, error) {
	o := c.handler.options
	folder, noFolder := c.handler.db.Source(c)
	return serverInfo{o.KB, o.ReadOnly || folder.ReadOnly, noFolder == nil, o.MaxBody, o.MaxHeavy, o.Timeout.Seconds(), query.Formats()}, nil
}

type knowledgeBases struct {
	KnowledgeBases []status `json:"knowledgeBases"`
}

func listKBs(c *call, _ *nothing) (knowledgeBases, error) {
	all, err := c.handler.db.List(c)
	list := make([]status, len(all))
	for i := range all {
		list[i].Status = all[i]
	}
	return knowledgeBases{list}, err
}

type status struct {
	query.Status
	Stamp string `json:"stamp,omitempty" about:"Stands for this state, for ifStamp; a list leaves it out. Unlike a revision's number, it is never given again."`
}

func getStatus(c *call, _ *nothing) (s status, err error) {
	kb, err := c.kb.Pin(c)
	if err == nil {
		s.Status, err = kb.Status(c)
	}
	if err == nil {
		s.Stamp, err = kb.Stamp(c)
	}
	return s, err
}

type attributePage struct {
	Attributes []string       `json:"attributes"`
	Details    []query.Detail `json:"details,omitempty" about:"Of those on this page that have an alias, prose or a dual."`
	Total      int            `json:"total" about:"How many pass the search, on all pages."`
	Truncated  bool           `json:"truncated,omitempty" about:"More follow."`
}

func attributes(c *call, in *paging) (attributePage, error) {
	found, err := request.FindAttributes(c, c.kb, in.Search)
	if err != nil {
		return attributePage{}, err
	}
	rest := found.Names[min(in.Offset, len(found.Names)):]
	listed := append([]string{}, rest[:min(in.limit(), len(rest))]...)
	return attributePage{listed, found.Details(listed), len(found.Names), len(rest) > in.limit()}, nil
}

type attributeInput struct {
	Name string `json:"name" about:"Of the attribute, or an alias."`
}

func attribute(c *call, in *attributeInput) (query.Detail, error) { return c.kb.Attribute(c, in.Name) }

type ruleInput struct {
	ID    int64  `json:"id,omitempty"`
	Label string `json:"label,omitempty" about:"In the place of id."`
}

func storedRule(c *call, in *ruleInput) (query.Rule, error) {
	if (in.ID == 0) == (in.Label == "") {
		return query.Rule{}, refuse(codeInvalid, "give either id or label")
	}
	if in.Label != "" {
		return c.kb.LabelledRule(c, in.Label)
	}
	return c.kb.Rule(c, in.ID)
}

type rulesInput struct {
	paging
	Attribute string `json:"attribute,omitempty" about:"Keep the rules that mention this attribute."`
	Label     string `json:"label,omitempty" about:"Give only the rule with this label, or the rules that a nested formula with it became."`
	Redundant bool   `json:"redundant,omitempty" about:"Keep the rules that each follow from all the others."`
}

func (in *rulesInput) isHeavy() bool { return in.Redundant }

type rulePage struct {
	Rules []query.Rule `json:"rules"`
	page
}

func storedRules(c *call, in *rulesInput) (rulePage, error) {
	if in.Label != "" {
		rules, origin, err := request.Labelled(c, c.kb, in.Label)
		return rulePage{rules, pageOf(origin, len(rules))}, err
	}
	get := c.kb.Rules
	if in.Redundant {
		get = c.kb.RedundantRules
	}
	if in.Attribute != "" {
		return rulesAbout(c, in, get)
	}
	l, err := get(c, in.options(c)...)
	if err != nil {
		return rulePage{}, err
	}
	return rulePage{items(&l.List), pageOf(l.Origin, l.Total)}, nil
}

func nonImplications(c *call, in *paging) (rulePage, error) {
	l, err := c.kb.NonImplications(c, in.options(c)...)
	if err != nil {
		return rulePage{}, err
	}
	return rulePage{items(&l.List), pageOf(l.Origin, l.Total)}, nil
}

// rulesAbout pages the rules that mention an attribute. A search for its name finds
// them all, and few others.
func rulesAbout(c *call, in *rulesInput, get func(context.Context, ...query.Option) (*query.RuleList, error)) (rulePage, error) {
	d, err := c.kb.Attribute(c, in.Attribute)
	if err != nil {
		return rulePage{}, err
	}
	l, err := get(c, c.options(query.Search(d.Attribute+" "+in.Search))...)
	if err != nil {
		return rulePage{}, err
	}
	found := slices.DeleteFunc(items(&l.List), func(r query.Rule) bool {
		return !slices.Contains(slices.Concat(r.Premise, r.PremiseNot, r.Conclusion, r.ConclusionNot), d.Attribute)
	})
	rest := found[min(in.Offset, len(found)):]
	l.Origin.Truncated = len(rest) > in.limit()
	return rulePage{rest[:min(in.limit(), len(rest))], pageOf(l.Origin, len(found))}, nil
}

type objectPage struct {
	Objects []query.Object `json:"objects"`
	page
}

func objects(c *call, in *paging) (objectPage, error) {
	l, err := c.kb.Objects(c, in.options(c)...)
	if err != nil {
		return objectPage{}, err
	}
	return objectPage{items(l), pageOf(l.Origin, l.Total)}, nil
}

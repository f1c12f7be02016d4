package request

import "github.com/kbase/kbase/query"

// The options that the calls of one kind share.

// An Asking says how to take a question.
type Asking struct {
	AllowUnknown      bool `json:"allowUnknown,omitempty" about:"Take an unknown name for an unused attribute, not for a typo."`
	RequireConsistent bool `json:"requireConsistent,omitempty" about:"Fail as inconsistent if the premise is impossible, and so entails everything."`
}

// Options appends the request to the options of a call.
func (q Asking) Options(options ...query.Option) []query.Option {
	return append(options, When(q.AllowUnknown, query.AllowUnknown()), When(q.RequireConsistent, query.RequireConsistent()))
}

// An Expectation is the revision that a change is meant for.
type Expectation struct {
	IfRevision *int64 `json:"ifRevision,omitempty" about:"Fail with a conflict unless the knowledge base is at this revision. One that does not exist is at 0."`
}

// Option returns the request as an option, which may be nil.
func (e Expectation) Option() query.Option {
	if e.IfRevision == nil {
		return nil
	}
	return query.IfRevision(*e.IfRevision)
}

// An Edit says how to make an edit.
type Edit struct {
	Expectation
	DryRun         bool   `json:"dryRun,omitempty" about:"Store nothing, and report the effect, with lists of at most 1000."`
	Effect         bool   `json:"effect,omitempty" about:"Report the effect of an edit that is stored, as a dry run does."`
	KeepConsistent bool   `json:"keepConsistent,omitempty" about:"Refuse an edit that makes the rules inconsistent."`
	KeepPossible   bool   `json:"keepPossible,omitempty" about:"Refuse an edit that makes an attribute impossible."`
	Declared       bool   `json:"declared,omitempty" about:"Refuse an attribute or example that is neither declared nor stored."`
	Message        string `json:"message,omitempty" about:"What the log says of the edit."`
	File           string `json:"file,omitempty" about:"In a source, the path of the file that gets new items."`
}

// Options appends the request to the options of a call.
func (e Edit) Options(options ...query.Option) []query.Option {
	return append(options, e.Option(), query.Message(e.Message), query.InFile(e.File),
		When(e.DryRun, query.DryRun()), When(e.Effect, query.ReportEffect()), When(e.KeepConsistent, query.KeepConsistent()),
		When(e.KeepPossible, query.KeepPossible()), When(e.Declared, query.Declared()))
}

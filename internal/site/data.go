package site

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/prose"
	"github.com/kbase/kbase/internal/prose/dom"
)

// These types are what the script reasons with. internal/web/site/types.d.ts describes them.
type (
	itemData struct {
		Name    string    `json:"name"`
		Path    string    `json:"path"`
		Aliases []string  `json:"aliases,omitempty"`
		Title   *dom.Node `json:"title,omitempty"`
	}
	statementData struct {
		Premise       []logic.Literal `json:"premise"`
		Conclusion    []logic.Literal `json:"conclusion"`
		PremiseAny    bool            `json:"premiseAny,omitempty"`
		ConclusionAny bool            `json:"conclusionAny,omitempty"`
		Both          bool            `json:"both,omitempty"`
		Group         string          `json:"group,omitempty"`
	}
	ruleData struct {
		itemData
		statementData
	}
	dualData struct {
		statementData
		Of int32 `json:"of"`
	}
	witnessData struct {
		itemData
		Stated []logic.Literal `json:"stated"`
		Known  string          `json:"known"`
		Denies *statementData  `json:"denies,omitempty"`
	}
)

func (e *entry) data() itemData {
	d := itemData{Name: e.Name, Path: e.path, Aliases: e.Aliases}
	if prose.TitleOf(e.Prose) != "" {
		d.Title = e.title
	}
	return d
}

func dataOf(s logic.Statement) statementData {
	return statementData{append([]logic.Literal{}, s.Premise.Literals...), append([]logic.Literal{}, s.Conclusion.Literals...),
		s.Premise.Any, s.Conclusion.Any, s.Both, s.Group.String()}
}

func mapped[T, U any](items []T, f func(T) U) []U {
	all := make([]U, len(items))
	for i, item := range items {
		all[i] = f(item)
	}
	return all
}

// script returns one that sets a variable. A page at a file: address may load a script, but not fetch JSON.
func script(variable string, value any) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return fmt.Appendf(nil, "var %s = %s;\n", variable, text)
}

func (s *Site) dataScript() []byte {
	witnesses := []witnessData{}
	for i, e := range s.witnesses() {
		w := witnessData{itemData: e.data(), Stated: []logic.Literal{}, Known: s.runs(i)}
		if !s.context {
			w.Stated = append(w.Stated, e.literals()...)
		}
		if e.section == nonImplicationSection {
			w.Denies = new(dataOf(e.Statement))
		}
		witnesses = append(witnesses, w)
	}
	return script("kbaseData", map[string]any{
		"context":    s.context,
		"attributes": mapped(s.attributes, (*entry).data),
		"rules":      mapped(s.rules, func(e *entry) ruleData { return ruleData{e.data(), dataOf(e.Statement)} }),
		"duals":      mapped(s.dualRules, func(d logic.Dual) dualData { return dualData{dataOf(d.Statement), d.Of} }),
		"witnesses":  witnesses,
	})
}

// runs writes the known traits of a witness as y, n and ? for each attribute, with 3y for yyy.
func (s *Site) runs(witness int) string {
	signs := slices.Repeat([]byte{'?'}, len(s.attributes))
	for _, l := range s.known.Literals(witness) {
		signs[l.Attribute()] = "yn"[l&1]
	}
	var runs []byte
	for start, end := 0, 0; start < len(signs); start = end {
		for end < len(signs) && signs[end] == signs[start] {
			end++
		}
		if end-start > 1 {
			runs = strconv.AppendInt(runs, int64(end-start), 10)
		}
		runs = append(runs, signs[start])
	}
	return string(runs)
}

// textsScript has what a search looks into: a text, the path of its entry and, if it is
// about a stated trait, that literal.
func (s *Site) textsScript() []byte {
	texts := [][]any{}
	for _, e := range slices.Concat(s.sections()...) {
		if text := prose.AsText(e.text); text != "" {
			texts = append(texts, []any{text, e.path})
		}
		for i, traits := range e.stated {
			if text := prose.AsText(e.statedTexts[i]); text != "" {
				texts = append(texts, []any{text, e.path, traits.Traits[0]})
			}
		}
	}
	return script("kbaseTexts", texts)
}

package snapshot

import (
	"runtime"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/store"
)

// A RuleTheory has as its models the sets that satisfy the stored rules.
type RuleTheory struct{ r *Reader }

// Len implements [Theory].
func (t RuleTheory) Len() int { return t.r.Header.HornRules() }

// Operator implements [Theory].
func (t RuleTheory) Operator() engine.Operator { return t.Index().Chainer() }

// Rules implements [Theory].
func (t RuleTheory) Rules() *Rules { return need(t.r, t.r.rules, ReadRules) }

func (t RuleTheory) readAll(b *store.Base) { t.r.rules.load(b, ReadRules) }

// Indexed reports whether the index is in memory.
func (t RuleTheory) Indexed() bool { return t.r.index.loaded() }

// Probable reports whether a question can read just the rules that it reaches, and
// would spare loading them by that.
func (t RuleTheory) Probable() bool {
	return indexedOnFile(&t.r.Header) && !t.Indexed() && !t.r.rules.loaded()
}

// indexedOnFile reports whether the file's index by watch has just what [Rules.Horn]
// has. It also has the Horn clauses of rules that are not Horn, and lacks groups.
func indexedOnFile(h *store.Header) bool { return h.NonHorn+h.HornGroups == 0 }

// Index returns the Horn rules packed for forward chaining.
func (t RuleTheory) Index() *engine.Index {
	t.r.NeedHorn()
	if t.Probable() || t.Indexed() {
		return need(t.r, &t.r.index, func(b *store.Base) *engine.Index { return readIndexOn(t.r.Threads(), b) })
	}
	horn := t.r.Reasoning().Horn()
	return t.r.index.load(nil, func(*store.Base) *engine.Index { return engine.NewIndex(horn) })
}

func readIndex(b *store.Base) *engine.Index { return readIndexOn(runtime.GOMAXPROCS(0), b) }

func readIndexOn(threads int, b *store.Base) *engine.Index {
	if 4*listCost*b.Duals.Count > b.HornRules() { // each pair costs four lists that are read alone
		return engine.NewIndex(ReadRules(b).Horn())
	}
	const leastShare = 20_000 // rules that are worth a goroutine
	parts := b.WatchingInParts(min(threads, 1+b.HornRules()/leastShare))
	return engine.CollectIndex(b.Attributes.Count, b.HornRules(), parts...)
}

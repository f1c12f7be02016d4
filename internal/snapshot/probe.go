package snapshot

import (
	"iter"
	"sync"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/store"
)

// A Probe chains over stored rules during a transaction, reading only the lists of
// rules that it reaches. A list read alone costs as much as some dozens of rules
// read in bulk. So once the reads have cost what loading the whole index would, it
// loads that, and never pays more than twice the best.
type Probe struct {
	Base *store.Base
	cost int64 // in rules read in bulk

	dualOf  func() []int32
	chainer *engine.Chainer
	whole   *part[engine.Index] // which other probes may share
	spent   bool                // the lazy index has left out lists, so its last answer is void
}

// Costs in rules read in bulk.
const (
	listCost  = 80   // of finding one list
	visitCost = 2000 // of a transaction
)

// NewProbe returns a probe of the rules of b.
func NewProbe(b *store.Base) *Probe { return newProbe(b, 0, new(part[engine.Index])) }

func newProbe(b *store.Base, spent int64, whole *part[engine.Index]) *Probe {
	return &Probe{Base: b, cost: spent, dualOf: sync.OnceValue(b.DualMap), whole: whole}
}

func (p *Probe) read(watch int32) iter.Seq[engine.Rule] {
	p.cost += listCost
	if p.cost > int64(p.Base.HornRules()) {
		p.spent = true
		return func(func(engine.Rule) bool) {}
	}
	return p.Base.Watching(p.dualOf(), watch, watch+1)
}

// ask calls question, again if the first answer is void.
func (p *Probe) ask(question func(*engine.Chainer)) {
	if p.chainer == nil {
		p.chainer = engine.LazyIndex(p.Attributes(), p.read).Chainer()
	}
	question(p.chainer)
	if p.spent {
		p.chainer, p.spent = p.whole.load(p.Base, readIndex).Chainer(), false
		question(p.chainer)
	}
}

// Attributes implements [engine.Operator].
func (p *Probe) Attributes() int { return p.Base.Attributes.Count }

// Entails implements [engine.Operator].
func (p *Probe) Entails(r engine.Rule) (entailed bool) {
	p.ask(func(c *engine.Chainer) { entailed = c.Entails(r) })
	return entailed
}

// Close implements [engine.Operator].
func (p *Probe) Close(dst, set engine.Set) (closure engine.Set, consistent bool) {
	p.ask(func(c *engine.Chainer) { closure, consistent = c.Close(dst, set) })
	return closure, consistent
}

// Probe calls ask in a transaction on the latest rules, which may be newer than the
// reader's, without loading them. What it spends counts towards loading them, so a
// warm process ends up doing so.
func (t RuleTheory) Probe(ask func(*Probe, Dictionary) error) {
	if b := t.r.within; b != nil {
		t.r.Must(ask(NewProbe(b), OnFile{b, t.r.attributes}))
		return
	}
	_, err := t.r.Source.take(t.r.Context(), func(now *Snapshot, b *store.Base) error {
		if b.Kind != t.r.Header.Kind || !indexedOnFile(&b.Header) {
			return ErrMoved
		}
		spent := now.probed.Load()
		p, d := newProbe(b, spent, &now.index), Dictionary(OnFile{b, now.attributes})
		if table := now.attributes.value.Load(); table != nil {
			d = table
		}
		err := ask(p, d)
		now.probed.Add(p.cost - spent + visitCost + int64(b.Attributes.Count/16))
		return err
	})
	t.r.Must(err)
}

// usualLists is how many lists of rules a question with a small closure reads.
const usualLists = 100

// ProbeAll answers questions without loading the rules. It returns nil if they are
// too many for that, or turn out to reach too far.
func (t RuleTheory) ProbeAll(questions *engine.Base) (entailed []bool) {
	if int64(questions.Len())*usualLists*listCost >= int64(t.Len()) {
		return nil
	}
	t.Probe(func(p *Probe, _ Dictionary) (err error) {
		if p.Base.Text != t.r.Header.Text { // the questions have the reader's numbers
			return ErrMoved
		}
		entailed, err = engine.LazyIndex(p.Attributes(), p.read).EntailsAll(t.r.Context(), questions, 1)
		if p.spent {
			entailed = nil
		}
		return err
	})
	return entailed
}

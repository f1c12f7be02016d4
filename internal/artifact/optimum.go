package artifact

// The bases with few symbols, and those of special closure systems.

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/bases"
	"github.com/kbase/kbase/internal/engine/optimum"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/system/work"
)

// shortCut returns the first basis that one of the ways makes of the stored rules
// without Σ_GD, which can be quadratic in them, or nil if none applies.
func (d *Deriver) shortCut(ways ...func(*work.Job, *engine.Base) *engine.Base) *engine.Base {
	for _, way := range ways {
		if b := d.algorithms.ofStoredRules(way); b != nil {
			return b
		}
	}
	return nil
}

func buildMinimum(d *Deriver) *engine.Base {
	if b := d.shortCut(optimum.MinimumOfSingletons, bases.MinimumOfNearlyAcyclic); b != nil {
		return b
	}
	return bases.MinimumOfGD(d.Job, GD.Get(d))
}

func buildK(d *Deriver) *engine.Base {
	if b := d.shortCut(optimum.OfSingletons); b != nil {
		return b
	}
	return optimum.K(d.Job, GD.Get(d))
}

// buildOptimum returns only a proven basis, but leaves with d the best that it found.
func buildOptimum(d *Deriver) *engine.Base {
	if b := d.shortCut(optimum.OfSingletons, bases.MinimumOfAcyclic); b != nil {
		return b
	}
	d.best = optimum.Search(d.Job, GD.Get(d))
	d.Check()
	return d.best.Base
}

// BestBasis returns an optimum basis or, at the job's deadline, the best found so
// far. It leaves d with a job that has no deadline, for what little remains to do.
func (d *Deriver) BestBasis() optimum.Result {
	// After the deadline, it would be too late to read these from a later revision.
	d.Names()
	d.Examples.Rows()
	err := d.Try(d.Context(), func(*work.Job) {
		b := Optimum.Get(d)
		d.best = optimum.Result{Base: b, Lower: b.Size()}
	})
	if d.best.Base == nil || !errors.Is(err, context.DeadlineExceeded) {
		d.Must(err)
	}
	d.Job, d.Computed = work.Unlimited(1), d.Computed || err != nil
	return d.best
}

func buildAcyclic(d *Deriver) *engine.Base {
	b, cycle := optimum.Acyclic(d.Job, GD.Get(d))
	if b == nil {
		var steps []string
		for _, r := range cycle[:min(len(cycle), 12)] {
			steps = append(steps, string(syntax.AppendRule(nil, d.Names(), r)))
		}
		if len(steps) < len(cycle) {
			steps = append(steps, fmt.Sprintf("and %d more", len(cycle)-len(steps)))
		}
		d.Fail(fault.Invalid("%s is not acyclic, since these prime implicates form a cycle: %s", d.Title(), strings.Join(steps, "; ")))
	}
	return b
}

func buildCritical(d *Deriver) *engine.Base {
	gd := GD.Get(d)
	// An acyclic operator is a convex geometry, which spares M(F).
	if _, cycle := optimum.Acyclic(d.Job, gd); cycle != nil {
		refuseExchange(d, "a convex geometry", optimum.Convex(d.Job, Irreducible.Get(d)))
	}
	return optimum.Critical(d.Job, gd)
}

func buildJNW(d *Deriver) *engine.Base {
	b, exchange := optimum.JNW(d.Job, Irreducible.Get(d))
	refuseExchange(d, "meet-distributive", exchange)
	return b
}

func refuseExchange(d *Deriver, class string, e *optimum.Exchange) {
	if e == nil {
		return
	}
	model := "the empty set"
	if len(e.Model) > 0 {
		model = "the model {" + string(syntax.AppendSet(nil, d.Names(), e.Model)) + "}"
	}
	d.Fail(fault.Invalid("%s is not %s: added to %s, each of %s and %s gives the other",
		d.Title(), class, model, fault.Quote(d.Names().Name(e.A)), fault.Quote(d.Names().Name(e.B))))
}

// Package artifact derives bases, models and counts from a snapshot, and caches them
// in the file.
//
// An artifact is a function of the stamps that it names, and of nothing else: its
// recipe sees a [Deriver], which has a snapshot and a job but none of a call's
// options. What depends on an option, such as a count under a condition, is a
// function here that takes it as an argument, and is never cached.
package artifact

import (
	"maps"
	"slices"
	"time"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/optimum"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/store"
)

// An Artifact names something derived, of type T, that is cached in the file.
// To add one, declare its name and define its recipe.
type Artifact[T any] string

// A recipe says how an artifact is made and kept.
type recipe[T any] struct {
	about      string
	ofText     bool   // it depends on the rules as written, not on the models alone
	ofExamples bool   // it depends on the examples too
	classical  bool   // it takes all rules into account, and not just the Horn ones
	key        string // what the file calls it, if not by its name
	codec      codec[T]

	// build computes it, from the cheapest artifact at hand. It may get others.
	build func(*Deriver) T

	// update, if set, brings old up to date after additions. It returns false if
	// building is the better way.
	update func(d *Deriver, old T, added additions) (T, bool)

	// alwaysUpdates, if set, says from which stale artifacts update can start. It is for
	// an update that is never slower than a build, and so is never given up.
	alwaysUpdates func(*store.Header, *store.Artifact) bool
}

// additions are what edits have appended since an artifact was built.
type additions struct {
	rules *snapshot.Rules
	rows  []engine.Set
}

// An entry is a recipe of any type.
type entry interface {
	obtain(d *Deriver, compute bool) *snapshot.Artifact
	save(d *Deriver, kept *snapshot.Artifact)
	describe() (key, about string)
	admit(d *Deriver)
}

// recipes is the table of artifacts, by name.
var recipes = map[string]entry{}

// define enters a into the table. Recipes refer to each other, so call it in init.
func (a Artifact[T]) define(r recipe[T]) {
	if r.key == "" {
		r.key = string(a)
	}
	recipes[string(a)] = &r
}

func (r *recipe[T]) describe() (key, about string) { return r.key, r.about }

// admit stops the job if the artifact would leave out rules that count.
func (r *recipe[T]) admit(d *Deriver) {
	if !r.classical {
		d.NeedHorn()
	}
}

// origin returns that of the artifact if it is built at h.
func (r *recipe[T]) origin(h *store.Header) store.Origin {
	if r.ofExamples {
		return h.OriginWithExamples(r.ofText)
	}
	return h.Origin(r.ofText)
}

// Names lists the artifacts.
func Names() []string { return slices.Sorted(maps.Keys(recipes)) }

// Describe returns the key under which the file holds the named artifact, and what it is.
func Describe(name string) (key, about string) { return recipes[name].describe() }

// A Policy says what a [Deriver] may do with the cache. No result depends on it.
type Policy struct {
	Bypass   bool // neither read nor store artifacts
	ReadOnly bool // keep what is computed in memory alone
}

// A Deriver gets artifacts for one job on one snapshot.
type Deriver struct {
	*snapshot.Reader
	Policy Policy

	// Computed says that something was built or updated, so the answer is not "cached".
	Computed bool

	algorithms algorithms
	witnesses  *Deductions                   // of examples and non-implications, once joined
	got        map[string]*snapshot.Artifact // by key
	unreadable []string                      // the keys of those that the file failed to give
	updated    []string                      // and of those that were updated
	unsaved    error                         // why an artifact could not be cached
	best       optimum.Result                // of a search for an optimum basis, which may be stopped
}

// NewDeriver returns a deriver on what r reads.
func NewDeriver(r *snapshot.Reader, policy Policy) *Deriver {
	d := &Deriver{Reader: r, Policy: policy, got: map[string]*snapshot.Artifact{}}
	d.algorithms = algorithmsFor(d)
	return d
}

// Get returns the artifact, which must not be changed: from memory, from the
// file, updated or built. What it computes, it caches.
func (a Artifact[T]) Get(d *Deriver) T { return recipes[string(a)].obtain(d, true).Value.(T) }

// Peek returns the artifact if it is at hand and whole, and never computes it.
// Recipes that can each start from the other use it.
func (a Artifact[T]) Peek(d *Deriver) (value T, read bool) {
	if a.AtHand(d) == nil {
		return value, false
	}
	if kept := recipes[string(a)].obtain(d, false); kept != nil {
		return kept.Value.(T), true
	}
	return value, false
}

// AtHand describes the artifact if Get would have nothing to compute, or returns nil.
func (a Artifact[T]) AtHand(d *Deriver) *store.Artifact { return d.AtHand(string(a)) }

// offer caches a value that was found on the way to something else.
func (a Artifact[T]) offer(d *Deriver, value T, effort time.Duration) {
	r := recipes[string(a)].(*recipe[T])
	r.save(d, r.keep(d, value, effort))
}

// AtHand describes the named artifact if it is fresh, in memory or in the file.
func (d *Deriver) AtHand(name string) *store.Artifact {
	recipes[name].admit(d)
	if kept := d.InMemory(name); kept != nil {
		return &kept.Artifact
	}
	key, _ := Describe(name)
	if a := d.onFile(key); d.Header.Fresh(a) {
		return a
	}
	return nil
}

// InMemory returns the named artifact if it need not even be read, or else nil.
func (d *Deriver) InMemory(name string) *snapshot.Artifact {
	key, _ := Describe(name)
	return d.inMemory(key)
}

func (d *Deriver) inMemory(key string) *snapshot.Artifact {
	if kept := d.got[key]; kept != nil || d.Policy.Bypass {
		return kept
	}
	return d.Kept(key)
}

// onFile describes what the file has under a key, fresh or not, if d may read it.
func (d *Deriver) onFile(key string) *store.Artifact {
	if d.Policy.Bypass || slices.Contains(d.unreadable, key) {
		return nil
	}
	return d.Header.Artifact(key)
}

// Store makes sure that the file holds the named artifact, fresh and whole.
func (d *Deriver) Store(name string) {
	kept := recipes[name].obtain(d, true)
	if !d.Computed && !d.Header.Fresh(d.Header.Artifact(kept.Name)) {
		recipes[name].save(d, kept)
	}
	d.Must(d.Source.DB.File.Name(d.unsaved))
}

package query

import (
	"context"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/planner"
	"github.com/kbase/kbase/internal/snapshot"
)

// A session is one call on one snapshot: what derives its answer, and the options
// that shape it. Like those of a deriver, its methods stop the job on an error.
type session struct {
	*artifact.Deriver
	settings
}

// run calls f in a session on the latest revision, again if an edit overtakes it.
func (kb *KB) run(ctx context.Context, options []Option, f func(*session)) error {
	settings := kb.db.settings.with(options)
	return kb.source.Read(ctx, settings.limits, func(r *snapshot.Reader) {
		settings.inSession(r, f)
	})
}

func (s *settings) inSession(r *snapshot.Reader, f func(*session)) {
	r = r.In(s.view())
	f(&session{artifact.NewDeriver(r, s.cache), *s})
	s.tellLeftOut(r.LeftOut())
}

// derive is run for a function with a result.
func derive[T any](ctx context.Context, kb *KB, options []Option, f func(*session) T) (T, error) {
	var result, none T
	if err := kb.run(ctx, options, func(s *session) { result = f(s) }); err != nil {
		return none, err
	}
	return result, nil
}

func (s *settings) view() snapshot.View { return snapshot.View{Horn: s.horn} }

func (s *session) planner() planner.Planner {
	return planner.Planner{Deriver: s.Deriver, Method: planner.Method(s.method)}
}

// set numbers names that must be known.
func (s *session) set(names ...string) engine.Set {
	if len(names) == 0 {
		return nil
	}
	set, err := snapshot.Resolve(s.Names(), names)
	s.Must(err)
	return set
}

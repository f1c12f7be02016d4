package query

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/store"
)

// An Artifact describes something derived that the file can cache.
type Artifact struct {
	Name    string  `json:"name"`
	About   string  `json:"about"`
	Stored  bool    `json:"stored"`
	Fresh   bool    `json:"fresh"` // a stale one is never an answer, but may be a start for an update
	Count   int     `json:"count"` // of its rules, sets or rows
	Bytes   int     `json:"bytes"`
	Seconds float64 `json:"seconds"` // that its last full build took
}

// Artifacts lists every artifact that can be cached, by name, stored or not. It has
// only the common errors.
func (kb *KB) Artifacts(ctx context.Context) ([]Artifact, error) {
	now, err := kb.source.Latest(ctx)
	if err != nil {
		return nil, err
	}
	var list []Artifact
	for _, name := range artifact.Names() {
		key, about := artifact.Describe(name)
		entry := Artifact{Name: name, About: about}
		if a := now.Header.Artifact(key); a != nil {
			entry.Stored, entry.Fresh = true, now.Header.Fresh(a)
			entry.Count, entry.Bytes, entry.Seconds = a.Count, a.Bytes, a.Effort.Seconds()
		}
		list = append(list, entry)
	}
	return list, nil
}

// artifactFor returns the artifact that a name stands for: itself, or the one
// that a basis of that name is read from.
func artifactFor(name string) (string, error) {
	if b := artifact.BasisNamed(name); b != nil {
		return string(b.Artifact), nil
	}
	if !slices.Contains(artifact.Names(), name) {
		return "", fault.Invalid("unknown artifact %s; choose among %s", fault.Quote(name), strings.Join(artifact.Names(), ", "))
	}
	return name, nil
}

// BuildArtifact makes sure that the file holds the named artifact, fresh and whole. An
// unknown artifact, or [DryRun], is an [ErrInvalid], and [ReadOnly] an [ErrReadOnly].
// It takes [Horn], without which rules that are not Horn are an [ErrNotHorn].
func (kb *KB) BuildArtifact(ctx context.Context, name string, options ...Option) error {
	options = kb.taking(options, "Horn")
	name, err := artifactFor(name)
	if err != nil {
		return err
	}
	if s := kb.db.settings.with(options); s.dryRun {
		return errNoDryRun("caching an artifact")
	}
	return kb.run(ctx, options, func(s *session) { s.Store(name) })
}

// ClearArtifacts removes the named artifacts from the file, or all if none is named. An
// unknown artifact is an [ErrInvalid]. Of the options of Open, [ReadOnly] makes it an
// [ErrReadOnly], [DryRun] an [ErrInvalid], and [IfRevision] may make it an
// [ErrConflict].
func (kb *KB) ClearArtifacts(ctx context.Context, names ...string) error {
	if err := kb.db.mayWrite(kb.db.settings, "clearing artifacts"); err != nil {
		return err
	}
	var doomed []string
	for _, name := range names {
		name, err := artifactFor(name)
		if err != nil {
			return err
		}
		key, _ := artifact.Describe(name)
		doomed = append(doomed, name, key)
	}
	defer kb.source.Forget()
	err := kb.source.Amend(ctx, func(b *store.Base) error {
		if err := kb.expect(&kb.db.settings, b); err != nil {
			return err
		}
		before := len(b.Artifacts)
		for _, a := range slices.Clone(b.Artifacts) {
			if len(doomed) == 0 || slices.Contains(doomed, a.Name) {
				b.DropArtifact(a.Name)
			}
		}
		if len(b.Artifacts) == before {
			return errUnchanged
		}
		return nil
	})
	if errors.Is(err, errUnchanged) {
		return nil
	}
	return err
}

var errUnchanged = errors.New("nothing to save")

package query

import (
	"time"

	"github.com/kbase/kbase/internal/artifact"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/system/work"
)

// An Option adjusts a call. Given to [Open] it is the default of every call on that
// database that takes it. A call ignores nil, and tells [OnIgnored] of each option that it
// does not take, so that calls can share a list. No call changes the database under
// [DryRun] or [ReadOnly].
type Option func(*settings)

type settings struct {
	wait     time.Duration
	readOnly bool
	limits   work.Limits
	cache    artifact.Policy

	method            Method
	allowUnknown      bool
	horn              bool
	excluded          bool
	verdicts          bool
	citing            bool
	requireConsistent bool

	offset, limit          int
	paged                  bool // an offset was given, if only 0
	search                 string
	minSupport, maxPremise int

	having, lacking       []string
	complement, plainRows bool

	dryRun, keepConsistent, replace bool
	keepPossible                    bool
	declared                        bool
	reportEffect                    bool
	ifRevision                      int64
	message, inFile                 string

	onlyFindings, skipFindings []string
	against                    []File

	about, above, below []string
	assumed             []Literal
	skipping            []Rule
	signed              bool

	around []string
	steps  int
	upward bool
	fit    bool

	reading      format.Options
	strict       bool
	onIgnored    func(string)
	onWarning    func(string)
	onDiagnostic func(Diagnostic)
	onLeftOut    func(int)
}

func defaults() settings { return settings{wait: 30 * time.Second, maxPremise: -1, ifRevision: -1} }

func (s settings) with(options []Option) settings {
	if len(options) == 0 {
		return s
	}
	adjusted := s
	for _, option := range options {
		if option != nil {
			option(&adjusted)
		}
	}
	return adjusted
}

// Wait, for [Open], is how long a call waits for its turn at the file before it
// fails with [ErrBusy]. The default is 30 seconds.
func Wait(d time.Duration) Option { return func(s *settings) { s.wait = d } }

// ReadOnly makes each call that would change the database fail with [ErrReadOnly].
// Artifacts are then kept in memory alone.
func ReadOnly() Option { return func(s *settings) { s.readOnly, s.cache.ReadOnly = true, true } }

// Threads bounds the cores that a call uses; the default is all. No result depends on it.
func Threads(n int) Option { return func(s *settings) { s.limits.Threads = n } }

// Memory bounds how far the process's heap may grow during a call, which then
// fails with [ErrLimit]. The default is 4 GiB or, if less, a quarter of the memory.
func Memory(bytes int64) Option { return func(s *settings) { s.limits.Memory = bytes } }

// Progress has long work call report many times a second, from another
// goroutine. stage is a plural noun that done counts; total is 0 if unknown.
func Progress(report func(stage string, done, total int64)) Option {
	return func(s *settings) { s.limits.Progress = report }
}

// NoCache makes a call neither read nor store artifacts.
func NoCache() Option { return func(s *settings) { s.cache.Bypass = true } }

// Using answers a question by the given method, building what that needs.
func Using(method Method) Option { return func(s *settings) { s.method = method } }

// AllowUnknown takes an unknown name in a question for an attribute that no rule
// mentions and no object has, not for a typo.
func AllowUnknown() Option { return func(s *settings) { s.allowUnknown = true } }

// Horn leaves out the rules that are not Horn: those that, in some clause, offer a
// choice between conclusions, as "a -> b or c" and "not a -> b" do. [OnLeftOut] tells how
// many. Without it, bases and the other notions of Horn theory fail with [ErrNotHorn]. The
// known traits of examples always take all rules into account.
func Horn() Option { return func(s *settings) { s.horn = true } }

// OnLeftOut has a call under [Horn] tell how many rules it leaves out, perhaps more than
// once. It is not told if there are none, or if its answer does not depend on them.
func OnLeftOut(tell func(rules int)) Option { return func(s *settings) { s.onLeftOut = tell } }

func (s *settings) tellLeftOut(rules int) {
	if rules > 0 && s.onLeftOut != nil {
		s.onLeftOut(rules)
	}
}

// Limit returns at most n of a list, and stops the search there if it can. Which
// ones it returns can depend on what is cached. 0 means no limit.
func Limit(n int) Option { return func(s *settings) { s.limit = max(n, 0) } }

// Offset skips the first n of a list. So that its pages fit together, a list with an
// offset is derived whole, whatever the [Limit]. Give the first page Offset(0).
func Offset(n int) Option { return func(s *settings) { s.offset, s.paged = max(n, 0), true } }

// Search keeps the stored rules or objects that have each word of text in a name
// or note, letter case aside.
func Search(text string) Option { return func(s *settings) { s.search = text } }

// MinSupport keeps the rules whose premise at least that many objects have, and the
// models that so many have. It needs a context.
func MinSupport(objects int) Option { return func(s *settings) { s.minSupport = objects } }

// MaxPremise keeps the rules with at most n attributes in their premise.
func MaxPremise(n int) Option { return func(s *settings) { s.maxPremise = n } }

// Letters reads each unquoted character of a rule or set as a name: AB -> C.
func Letters() Option { return func(s *settings) { s.reading.Letters = true } }

// Replace makes an edit start from nothing, so that it takes the place of all
// that is stored. If it puts back exactly that, nothing changes.
//
// Given to [Open], it holds for [KB.Add] only until db has stored an edit of the knowledge
// base. Any other edit then has a warning if it replaces something.
func Replace() Option { return func(s *settings) { s.replace = true } }

// DryRun makes an edit store nothing, and report its [Change.Effect]. A question
// then caches nothing in the file, and a call that writes but has no dry run, such
// as [DB.Compact], fails with [ErrInvalid].
func DryRun() Option { return func(s *settings) { s.dryRun, s.cache.ReadOnly = true, true } }

// ReportEffect makes an edit that is stored report its [Change.Effect] too. If the
// comparison is stopped, nothing is stored. [KB.Diff] gives the same afterwards.
func ReportEffect() Option { return func(s *settings) { s.reportEffect = true } }

// KeepConsistent refuses, with [ErrInconsistent], an edit that leaves consistent
// rules without any model. It lets through one that only makes some set inconsistent.
func KeepConsistent() Option { return func(s *settings) { s.keepConsistent = true } }

// Declared refuses an edit, or files to lint, with an attribute or example that is neither
// declared nor stored. For [KB.Sync] and [LintFiles] only the files count. Each such
// name is an [*UnknownError].
func Declared() Option { return func(s *settings) { s.declared = true } }

// IfRevision refuses an edit, with [ErrConflict], unless the knowledge base is at
// that revision. One that does not exist is at 0.
func IfRevision(revision int64) Option { return func(s *settings) { s.ifRevision = revision } }

// Message describes an edit in the log, in the place of the usual summary.
func Message(text string) Option { return func(s *settings) { s.message = text } }

package main

import (
	"cmp"
	"errors"
	"math"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/query"
)

// flags holds those that several commands share.
type flags struct {
	given func(name string) bool // reports whether a global flag was

	path, kb, source string
	json             bool
	wait, timeout    time.Duration
	threads          int
	memory           size
	noCache          bool
	letters, strict  bool

	horn, markdown, annotations bool

	method  string
	explain bool

	count bool
	limit int

	request.Asking
	request.Edit
}

func (a *app) globalFlags(root *cobra.Command) {
	a.IfRevision, a.method = new(int64(-1)), "auto" // also for the commands without these flags
	f := root.PersistentFlags()
	f.SortFlags = false
	f.StringVar(&a.path, "db", cmp.Or(os.Getenv("KBASE_DB"), "kbase.db"), "the database `file`; or set KBASE_DB")
	f.StringVar(&a.source, "source", os.Getenv("KBASE_SOURCE"), "work on this `folder` of *.rules files, in the place of a database; or set KBASE_SOURCE")
	f.StringVar(&a.kb, "kb", cmp.Or(os.Getenv("KBASE_KB"), "main"), "the `name` of the knowledge base; or set KBASE_KB")
	f.BoolVar(&a.json, "json", false, "print JSON")
	f.BoolVar(&a.letters, "letters", false, "read each character as a name: AB -> C")
	f.BoolVar(&a.strict, "strict", false, "turn warnings about an edit, or about how text was read, into errors")
	f.BoolVar(&a.AllowUnknown, "allow-unknown", false, "in a question, take an unknown name for an unused attribute")
	f.BoolVar(&a.horn, "horn", false, "leave out the rules that are not Horn")
	f.BoolVar(&a.RequireConsistent, "require-consistent", false, "fail a question whose premise is impossible, and so entails everything")
	f.DurationVar(&a.timeout, "timeout", 0, "stop after this `duration`, such as 30s")
	f.Var(&a.memory, "memory", "stop at this `size` of memory, such as 8G (default 4G, or a quarter of the machine's)")
	f.IntVar(&a.threads, "threads", 0, "use at most `n` cores (default all)")
	f.BoolVar(&a.noCache, "no-cache", false, "neither read nor store derived artifacts")
	f.DurationVar(&a.wait, "wait", 30*time.Second, "wait this `duration` for a busy file")
	a.given = f.Changed
	root.MarkPersistentFlagDirname("source")
	root.RegisterFlagCompletionFunc("kb", a.completeKB)
}

// withMethod gives a question --method and --explain.
func (a *app) withMethod(c *cobra.Command) *cobra.Command {
	c.Flags().StringVar(&a.method, "method", "auto", "answer by this `method`: auto, forward, models, direct or d")
	c.Flags().BoolVar(&a.explain, "explain", false, "say which method answered, and why")
	c.RegisterFlagCompletionFunc("method", choices("auto", "forward", "models", "direct", "d"))
	return c
}

// withListing gives a command that lists --count and --limit.
func (a *app) withListing(c *cobra.Command) *cobra.Command {
	c.Flags().BoolVar(&a.count, "count", false, "print only how many there are")
	c.Flags().IntVar(&a.limit, "limit", 0, "list at most `n`")
	return c
}

// withSearch is withListing for a command whose search stops at --limit.
func (a *app) withSearch(c *cobra.Command) *cobra.Command { return searching(a.withListing(c)) }

// withEditing gives an edit the flags that all edits have.
func (a *app) withEditing(c *cobra.Command) *cobra.Command {
	c.Flags().BoolVar(&a.DryRun, "dry-run", false, "store nothing, and say what would follow or stop following")
	c.Flags().BoolVar(&a.markdown, "markdown", false, "print what --dry-run or --effect finds as Markdown, for a pull request")
	c.Flags().BoolVar(&a.Effect, "effect", false, "store the edit, and say what newly follows or stops following")
	c.Flags().BoolVar(&a.KeepConsistent, "keep-consistent", false, "refuse the edit if it makes the rules inconsistent")
	c.Flags().BoolVar(&a.KeepPossible, "keep-possible", false, "refuse the edit if it makes an attribute impossible")
	c.Flags().BoolVar(&a.Declared, "declared", false, "refuse an attribute or example that is neither declared nor stored")
	c.Flags().Int64Var(a.IfRevision, "if-revision", -1, "refuse the edit unless the knowledge base is at revision `n`")
	c.Flags().Lookup("if-revision").DefValue = "0" // which the help does not show
	c.Flags().StringVarP(&a.Message, "message", "m", "", "describe the edit in the log by this `text`")
	c.Flags().StringVar(&a.File, "file", "", "with --source, put new items into the file at this `path` in it")
	return c
}

// supportFlag gives a command --min-support, which keeps what the words say.
func supportFlag(c *cobra.Command, support *request.Support, kept string) {
	c.Flags().Var(support, "min-support", kept+", or a share of all such as 5%")
}

// filterFlags gives a command the flags that pick among the rules of a basis.
func filterFlags(c *cobra.Command, f *request.Filter) {
	supportFlag(c, &f.MinSupport, "of a context's basis, keep rules whose premise `n` objects or more have")
	f.MaxPremise = c.Flags().Int("max-premise", -1, "of a basis, keep rules with at most `n` attributes in their premise")
	c.Flags().Lookup("max-premise").DefValue = "0" // which the help does not show
}

// destinationFlags gives a command --into and --replace.
func destinationFlags(c *cobra.Command, d *request.Destination, what string) {
	c.Flags().StringVar(&d.To, "into", "", "store "+what+" as a new knowledge base of this `name`")
	c.Flags().BoolVar(&d.Replace, "replace", false, "let --into replace a knowledge base")
}

func (f *flags) validate() error {
	switch {
	case f.path == "":
		return errors.New("--db needs a file name")
	case f.given("db") && f.given("source") && f.source != "":
		return errors.New("give --db or --source, not both")
	case f.limit < 0 || f.threads < 0 || f.timeout < 0 || f.wait < 0:
		return errors.New("--limit, --threads, --timeout and --wait cannot be negative")
	}
	return nil
}

// folder returns the source to work on, or "". The flag --db overrides KBASE_SOURCE.
func (f *flags) folder() string {
	if f.given("db") {
		return ""
	}
	return f.source
}

var when = request.When

// listLimit returns --limit, or what bounds each list in the report of an edit's effect.
func (f *flags) listLimit() int {
	switch {
	case f.limit > 0 || !f.DryRun && !f.Effect:
		return f.limit
	case f.json:
		return 100
	}
	return request.ReviewLimit
}

// options returns what the shared flags ask for, and then more.
func (a *app) options(more ...query.Option) []query.Option {
	options := a.Edit.Options(a.Asking.Options(a.resources()...)...)
	options = append(options, query.Limit(a.listLimit()), query.Using(query.Method(a.method)), when(a.horn, query.Horn()),
		when(a.letters, query.Letters()), when(a.strict, query.Strict()), query.OnDiagnostic(a.hear),
		query.OnLeftOut(func(rules int) { a.leftOut = rules }), when(a.progress.shown, query.Progress(a.progress.report)))
	return append(options, more...)
}

// resources returns the options that say what the work may use.
func (a *app) resources() []query.Option {
	return []query.Option{query.Wait(a.wait), query.Threads(min(a.threads, 1024)), query.Memory(int64(a.memory)), when(a.noCache, query.NoCache())}
}

// A size is a number of bytes, written like 512M or 1.5GiB.
type size int64

func (s *size) Type() string { return "size" }

func (s *size) String() string {
	if *s == 0 {
		return "0"
	}
	return work.Bytes(int64(*s))
}

func (s *size) Set(text string) error {
	number := strings.TrimRight(strings.ToUpper(text), "KMGTIB ")
	unit := strings.Trim(strings.ToUpper(text)[len(number):], "IB ")
	power, known := map[string]int{"": 0, "K": 10, "M": 20, "G": 30, "T": 40}[unit]
	n, err := strconv.ParseFloat(number, 64)
	if n = math.Ldexp(n, power); err != nil || !known || !(n >= 1 && n < 1<<60) {
		return errors.New("write a size like 512M or 8G")
	}
	*s = size(n)
	return nil
}

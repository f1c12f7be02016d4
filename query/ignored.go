package query

import (
	"reflect"
	"runtime"
	"slices"
	"strings"
	"unicode"
)

// OnIgnored has a call report the name of each option that it was given and does not
// take, such as "Limit". Give it to [Open] to find such mistakes in a program.
func OnIgnored(report func(option string)) Option { return func(s *settings) { s.onIgnored = report } }

// Options that many calls take.
const (
	common  = "Threads Memory Progress NoCache ReadOnly DryRun OnIgnored OnLeftOut "
	paging  = "Offset Limit "
	asking  = "AllowUnknown RequireConsistent Horn "
	parsing = "Letters Strict OnWarning OnDiagnostic Vocabulary "
	reading = "Format As LaidOut Letters Strict "
	linting = "OnlyFindings SkipFindings Against Limit "
	editing = "KeepConsistent KeepPossible Declared Strict IfRevision ReportEffect Limit Message InFile "
)

// taking reports those of a call's options that are neither common nor named in taken.
// It returns the options for the call to go on with, so that they are reported once.
func (s *settings) taking(options []Option, taken string) []Option {
	if len(options) == 0 {
		return options
	}
	report := s.with(options).onIgnored
	if report == nil {
		return options
	}
	for _, option := range options {
		if name := option.name(); name != "" && !slices.Contains(strings.Fields(common+taken), name) {
			report(name)
		}
	}
	return append(slices.Clip(options), OnIgnored(nil))
}

func (kb *KB) taking(options []Option, taken string) []Option {
	return kb.db.settings.taking(options, taken)
}

// name returns the name of the function that made o. The runtime calls its result
// "query.Limit.func1" or, where it was inlined, "main.run.Limit.func2". So an option
// of this package's own must be a named function, or it is taken for its method's.
func (o Option) name() string {
	if o == nil {
		return ""
	}
	parts := strings.Split(runtime.FuncForPC(reflect.ValueOf(o).Pointer()).Name(), ".")
	if name := parts[len(parts)-2]; unicode.IsUpper(rune(name[0])) {
		return name
	}
	return ""
}

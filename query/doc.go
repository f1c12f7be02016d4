// Package query keeps Horn rules and formal contexts in one file, and answers
// questions about them.
//
// [Open] a file, take a knowledge base with [DB.KB], change it with [KB.Edit], and ask
// it with [KB.Entails]. Names go in and names come out. A program that takes "yes" for
// "permitted" needs [RequireConsistent].
//
// Every call works on one revision: the latest, whichever process wrote it, or the
// one that [KB.Pin] has fixed. What a call derives is cached in the file, and no edit
// leaves it stale. Work that can explode stops with its context, or at its [Memory]
// budget with [ErrLimit].
//
// Everything here is safe for concurrent use, except a [Tx] and a [Reasoner].
// Section numbers refer to Marcel Wild, "The joy of implications, aka pure Horn
// formulas: mainly a survey" (arXiv 1411.6432).
//
// # By task
//
//   - Open: [Open], [OpenMemory], [OpenFS], [DB.KB].
//   - Work on a folder of text: [OpenSource], [DB.Source], [DB.PlaceOf], [FormatSource].
//   - Read text: [ParseRule], [KB.ParseLiterals], [KB.ParsePattern].
//   - Edit: [KB.Add], or [KB.Edit] with the methods of [Tx]; from files, [KB.Import],
//     [KB.Sync] and [KB.Apply].
//   - Write prose: [Tx.SetProse] and [Tx.SetFields], on an [Item]; to show it, [KB.Titles]
//     and [KB.Macros].
//   - Ask: [KB.Entails], [KB.Closure], [KB.Possible]; in bulk, [KB.EntailsAll]; in a hot
//     loop, a [Reasoner].
//   - Explain: [KB.Why], [KB.WhyTrait], [KB.ExplainChoices], [KB.Repair].
//   - Look up: [KB.Rule], [KB.LabelledRule], [KB.Attribute], [KB.Example], [KB.Status].
//   - List and search: [KB.Rules], [KB.NonImplications], [KB.Attributes], [KB.Examples],
//     [KB.Objects], [KB.FindExamples]. Each [List] is paged by [Offset] and [Limit], and
//     marshals as JSON.
//   - Maintain: [KB.Lint], [LintFiles], [KB.Test], [KB.OpenQuestions], [KB.Diagram],
//     [KB.Explore], [KB.Compare].
//   - Derive: [KB.Basis], [KB.Models], [KB.CountModels], [KB.Sample], [KB.Keys],
//     [KB.Lattice], [KB.Classify], [KB.Normalize].
//   - Write out: [KB.Export], [KB.ExportBasis], [KB.ExportDeductions], [KB.Publish].
//   - Follow revisions: [KB.Pin], [KB.Stamp], [KB.Watch], [KB.Log], [KB.Diff], [KB.Undo].
//   - Keep the file: [DB.Backup], [DB.Check], [DB.Compact], [Migrate], [Salvage].
//
// # Common options
//
// Each method's comment names the options that it takes. Beside those, every question
// and every call that derives something takes [Threads], [Memory], [Progress],
// [NoCache] and [ReadOnly], and each call takes [OnIgnored] and [OnLeftOut]. A method
// without a parameter for options has those that were given to [Open].
//
// # Common errors
//
// Each method's comment names its own errors. Beside those, every method with a
// context can return:
//
//   - the cause of the context's end;
//   - [ErrNotFound] if the file does not exist, and an [*UnknownError], which is an
//     ErrNotFound too, if the knowledge base does not; an edit creates them instead;
//   - [ErrInvalid] if the name of the knowledge base cannot be a name;
//   - [ErrLimit] at the [Memory] budget or a limit on size;
//   - [ErrBusy] if others keep the file for longer than [Wait];
//   - [ErrDamaged], [ErrNotDatabase], [ErrVersion] or an error of the operating system
//     if the file cannot be read;
//   - [ErrClosed] after [DB.Close].
//
// A method of a [Tx] can return the context's cause, ErrLimit and ErrDamaged, and
// ErrClosed once the edit has ended.
package query

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestCases imports each file of testdata/cases, which are inputs of the kinds that
// people post in their questions. CASES.tsv has a line for each: the flags of the
// import, a question, its right answer, and a pattern. A case passes if the answer is
// right or, where there is a pattern, if --strict refuses it with a message that matches.
// A note is never enough.
func TestCases(t *testing.T) {
	for _, folder := range []string{"testdata/cases", "testdata/reading"} {
		testCases(t, folder)
	}
}

func testCases(t *testing.T, folder string) {
	table, err := os.ReadFile(filepath.Join(folder, "CASES.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSuffix(string(table), "\n"), "\n")[1:] {
		fields := strings.Split(line, "\t")
		file, flags, question, want, pattern := fields[0], fields[1], fields[2], fields[3], fields[4]
		t.Run(file, func(t *testing.T) {
			path, db := filepath.Join(folder, file), filepath.Join(t.TempDir(), "kbase.db")
			run := func(args ...string) (status int, out, messages string) {
				var stdout, stderr strings.Builder
				status = newApp(strings.NewReader(""), &stdout, &stderr).run(t.Context(), append([]string{"--db", db}, args...))
				return status, stdout.String(), strings.ReplaceAll(stderr.String(), path, "FILE")
			}
			status, report, _ := run(append([]string{"import", path}, strings.Fields(flags)...)...)
			answer := ""
			if status == exitDone && question != "" {
				_, answer, _ = run(caseArguments(question)...)
				if isAnswer(answer, want) {
					return
				}
			}
			status, _, messages := run(append([]string{"--kb", "strict", "import", "--strict", path}, strings.Fields(flags)...)...)
			_, messages, _ = strings.Cut(messages, "kbase: ")
			if pattern == "" || status != exitError || !regexp.MustCompile("(?i)"+pattern).MatchString(messages) {
				t.Errorf("%s%s%s answers %q; want %q, or a message that matches %q", report, messages, question, answer, want, pattern)
			}
		})
	}
}

// caseArguments splits a command at spaces outside single quotes.
func caseArguments(command string) (args []string) {
	for i, part := range strings.Split(command, "'") {
		if i%2 == 1 {
			args = append(args, part)
		} else {
			args = append(args, strings.Fields(part)...)
		}
	}
	return args
}

// isAnswer compares lines in any order. A yes or a no may go on to give its reason.
func isAnswer(output, want string) bool {
	if want == "yes" || want == "no" {
		return regexp.MustCompile(`^` + want + `\b`).MatchString(output)
	}
	lines := strings.Split(strings.TrimSpace(output), "\n")
	return slices.Equal(slices.Sorted(slices.Values(lines)), slices.Sorted(strings.SplitSeq(want, " / ")))
}

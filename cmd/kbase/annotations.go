package main

// Findings as the workflow commands of GitHub Actions, which show them beside their lines.

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/query"
)

func (a *app) withAnnotations(c *cobra.Command) *cobra.Command {
	c.Flags().BoolVar(&a.annotations, "annotations", false, "print findings and errors as annotations for GitHub Actions")
	return c
}

// sayDiagnostic prints a finding, which starts with its place as a compiler's would. The
// lines of its detail go below it.
func (a *app) sayDiagnostic(d query.Diagnostic, detail string) {
	if a.annotations {
		a.say("%s", annotation(d, detail))
		return
	}
	a.say("%s", d)
	for line := range strings.Lines(detail) {
		a.out.WriteString("  " + line)
	}
}

func annotation(d query.Diagnostic, detail string) string {
	message := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A").Replace
	property := func(text string) string { return strings.NewReplacer(":", "%3A", ",", "%2C").Replace(message(text)) }
	level := d.Severity
	if level == query.SeverityNote {
		level = "notice"
	}
	properties := "title=" + property(d.Code)
	if d.File != "" {
		properties += ",file=" + property(filepath.ToSlash(filepath.Clean(d.File)))
	}
	if d.Line > 0 {
		properties += fmt.Sprintf(",line=%d", d.Line)
	}
	if d.EndColumn > d.Column {
		properties += fmt.Sprintf(",col=%d,endColumn=%d", d.Column, d.EndColumn-1)
	}
	// The log shows the message alone, so that has the place too.
	return fmt.Sprintf("::%s %s::%s", level, properties, message(strings.TrimSpace(d.String()+"\n"+detail)))
}

package main

import (
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/query"
)

const maxCompletions = 1000

func choices(words ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)
}

// completing returns a completion by find, which is silent about errors.
func (a *app) completing(c *cobra.Command, find func(*query.DB) []string) ([]string, cobra.ShellCompDirective) {
	a.wait = 0
	db, err := a.database()
	if err != nil || c.Context() == nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	var safe []string
	for _, word := range find(db) {
		if isGraphic(strings.Replace(word, "\t", " ", 1)) {
			safe = append(safe, word)
		}
	}
	return safe, cobra.ShellCompDirectiveNoFileComp
}

func isGraphic(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsGraphic(r) })
}

func (a *app) completeKB(c *cobra.Command, _ []string, prefix string) ([]string, cobra.ShellCompDirective) {
	return a.completing(c, func(db *query.DB) (found []string) {
		list, _ := db.List(c.Context())
		for _, status := range list {
			if strings.HasPrefix(status.Name, prefix) {
				found = append(found, status.Name)
			}
		}
		return found
	})
}

// completeAttribute completes an argument that is one name.
func (a *app) completeAttribute(c *cobra.Command, _ []string, prefix string) ([]string, cobra.ShellCompDirective) {
	return a.completing(c, func(db *query.DB) []string {
		return described(a.attributesWith(c, db, prefix), func(name string) string { return name })
	})
}

// attributesWith returns the names and aliases that start with prefix.
func (a *app) attributesWith(c *cobra.Command, db *query.DB, prefix string) []query.Completion {
	found, _ := db.KB(a.kb).Completions(c.Context(), prefix, query.Limit(maxCompletions))
	return slices.DeleteFunc(found, func(f query.Completion) bool { return !isGraphic(f.Name) })
}

// described returns names as spell writes them. After a tab comes what each means, which
// some shells show.
func described(found []query.Completion, spell func(string) string) (words []string) {
	for _, f := range found {
		word, meaning := spell(f.Name), f.Description
		if f.Attribute != f.Name {
			meaning = strings.TrimSuffix(f.Attribute+": "+meaning, ": ")
		}
		if meaning != "" && isGraphic(word) {
			word = cobra.CompletionWithDesc(word, diagnostic.OneLine(meaning))
		}
		words = append(words, word)
	}
	return words
}

// completeRule completes the last name in a RULE or SET.
func (a *app) completeRule(c *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	typed = a.unshield([]string{typed})[0]
	start := strings.LastIndexAny(typed, " ,>{") + 1
	if strings.Count(typed, `"`)%2 == 1 {
		start = strings.LastIndex(typed, `"`)
	}
	prefix, quoted := strings.CutPrefix(typed[start:], `"`)
	return a.completing(c, func(db *query.DB) []string {
		found := a.attributesWith(c, db, prefix)
		if os.Getenv(quoteAlike) != "" {
			quoted = quoted || slices.ContainsFunc(found, func(f query.Completion) bool { return name(f.Name) != f.Name })
		}
		return described(found, func(n string) string {
			if quoted && name(n) == n {
				return typed[:start] + strconv.Quote(n)
			}
			return typed[:start] + name(n)
		})
	})
}

// completeExample completes the name of an example or object, and after it a SET.
func (a *app) completeExample(c *cobra.Command, args []string, prefix string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 && strings.HasSuffix(c.Use, "[SET]") {
		return a.completeRule(c, args, prefix)
	}
	return a.completing(c, func(db *query.DB) []string {
		found, _ := db.KB(a.kb).CompleteExample(c.Context(), prefix, query.Limit(maxCompletions))
		return slices.DeleteFunc(found, func(name string) bool { return !isGraphic(name) })
	})
}

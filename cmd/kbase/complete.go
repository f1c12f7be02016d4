package main

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/format/syntax"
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
		return a.attributesWith(c, db, prefix, func(name string) string { return name })
	})
}

// attributesWith returns the names and aliases that start with prefix, as spell writes
// them. After a tab comes what each means, which some shells show.
func (a *app) attributesWith(c *cobra.Command, db *query.DB, prefix string, spell func(string) string) (words []string) {
	found, _ := db.KB(a.kb).Completions(c.Context(), prefix, query.Limit(maxCompletions))
	for _, f := range found {
		word, meaning := spell(f.Name), f.Description
		if f.Attribute != f.Name {
			meaning = strings.TrimSuffix(f.Attribute+": "+meaning, ": ")
		}
		if meaning != "" && isGraphic(word) {
			word = cobra.CompletionWithDesc(word, syntax.Plain(strings.SplitN(meaning, "\n", 2)[0]))
		}
		if isGraphic(f.Name) {
			words = append(words, word)
		}
	}
	return words
}

// completeRule completes the last name in a RULE or SET.
func (a *app) completeRule(c *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	start := strings.LastIndexAny(typed, " ,>{") + 1
	if strings.Count(typed, `"`)%2 == 1 {
		start = strings.LastIndex(typed, `"`)
	}
	return a.completing(c, func(db *query.DB) []string {
		return a.attributesWith(c, db, strings.TrimPrefix(typed[start:], `"`), func(n string) string { return typed[:start] + name(n) })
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

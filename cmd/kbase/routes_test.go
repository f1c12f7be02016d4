package main

import (
	"encoding/json"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/query"
	"github.com/kbase/kbase/server"
)

// routeOf has the commands, or groups of them, whose route is not their own words
// below /api/kbs/{kb}. "edits OP" is an operation of that route, and "" stands for none.
var routeOf = map[string]string{
	"add": "edits add", "remove": "edits remove", "note": "edits set-note",
	"attribute add": "edits add-attribute", "attribute remove": "edits remove-attribute", "attribute rename": "edits rename-attribute",
	"object add": "edits add-object", "object set": "edits set-object", "object remove": "edits remove-object",
	"object rename": "edits rename-object", "attribute alias": "edits add-alias", "attribute unalias": "edits remove-alias",
	"attribute describe": "edits set-description", "attribute pair": "edits add-dual", "attribute unpair": "edits remove-dual",
	"example add": "edits add-example", "example set": "edits set-example", "example remove": "edits remove-example", "example rename": "edits rename-example",
	"example alias": "edits add-example-alias", "example unalias": "edits remove-example-alias", "example describe": "edits set-prose",
	"field": "edits set-field", "attribute show": "attribute",
	"attribute list": "attributes", "object list": "objects", "example list": "examples", "example show": "example",
	"basis": "basis/{name}", "explore": "exploration",
	"cache list": "cache", "cache build": "cache/{name}", "cache clear": "cache/{name}",
	"status": "/api/kbs/{kb}", "drop": "/api/kbs/{kb}", "list": "/api/kbs", "check": "/api/check", "compact": "/api/compact", "fmt": "/api/fmt",

	// These write a path that the user names, or need a file that the server could not open.
	"backup": "", "salvage": "", "migrate": "", "publish": "",
	// These are about the program itself.
	"serve": "", "shell": "", "completion": "", "help": "", "version": "", "syntax": "",
}

func TestEveryCommandHasARoute(t *testing.T) {
	db, err := query.Open(filepath.Join(t.TempDir(), "test.db"))
	if err != nil {
		t.Fatal(err)
	}
	answer := httptest.NewRecorder()
	server.New(db, server.Options{Token: "secret"}).ServeHTTP(answer, httptest.NewRequest("GET", "/openapi.json", nil))
	var description struct {
		Paths      map[string]any
		Components struct {
			Schemas struct {
				Edit struct {
					Properties struct{ Op struct{ Enum []string } }
				}
			}
		}
	}
	if err := json.Unmarshal(answer.Body.Bytes(), &description); err != nil {
		t.Fatal(err)
	}
	exists := func(route string) bool {
		if op, isEdit := strings.CutPrefix(route, "edits "); isEdit {
			return slices.Contains(description.Components.Schemas.Edit.Properties.Op.Enum, op)
		}
		return route == "" || description.Paths[route] != nil || description.Paths["/api/kbs/{kb}/"+route] != nil
	}
	var visit func(*cobra.Command)
	visit = func(c *cobra.Command) {
		words := strings.TrimPrefix(c.CommandPath(), "kbase ")
		route, listed := routeOf[words]
		if !listed {
			route = strings.ReplaceAll(words, " ", "/")
		}
		switch {
		case c.Hidden:
		case !listed && c.HasSubCommands():
			for _, child := range c.Commands() {
				visit(child)
			}
		case !exists(route):
			t.Errorf("the command %q has no route %q; add one to the server, or name its route in routeOf", words, route)
		}
	}
	visit(allCommands())
}

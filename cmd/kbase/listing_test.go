package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/kbase/kbase/internal/dev/listing"
	"github.com/kbase/kbase/internal/dev/manual"
)

func allCommands() *cobra.Command { return documented(newApp(nil, io.Discard, io.Discard)) }

func TestListingOfCommands(t *testing.T) {
	listing.Check(t, "../../api/commands.txt", manual.Listing(allCommands()))
}

func TestReferencePage(t *testing.T) {
	const path = "../../docs/commands.md"
	want := "# Commands\n\n`make docs` writes this page from the help texts. [The glossary](glossary.md) defines their terms.\n" + manual.Markdown(allCommands())
	if listing.Updating() {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, _ := os.ReadFile(path); strings.ReplaceAll(string(got), "\r\n", "\n") != want {
		t.Error(`docs/commands.md is out of date; run "make docs"`)
	}
}

// jsonSession has a command a line, with _ for a space in an argument. Between
// them they fill the fields of every command's JSON.
const jsonSession = `
import examples/diet.rules
--kb c import examples/instruments.csv
--kb t import --as dependencies examples/enrolments.csv
--kb a add a->b b->c_#_note a->c
--kb a add c->d --dry-run
--kb a remove a->c
--kb a note 1 a_note
--kb a apply changes.txt
--kb x add ->a a->false
--kb x attribute add b
--kb x attribute rename b c
--kb x attribute remove c
--kb x undo
--kb x diff 2 3
--kb x log
--kb x log trim 1
--kb c object add harp strings
--kb c object set harp strings portable
--kb c diff
--kb c object rename harp lyre
--kb c object remove lyre
--kb c object list
--kb y sync examples/diet.rules
--kb y attribute alias meat flesh
--kb y attribute describe meat of_an_animal
--kb y attribute pair meat fish
--kb y field --attribute meat title Meat
--kb y attribute show flesh
--db old.db attribute alias rain drizzle
--kb y attribute list
--kb y attribute unpair meat
--kb y attribute unalias flesh
--kb y example add toast cheese
--kb y example set toast bacon
--kb y example alias toast bread
--kb y example describe bread a_slice
--kb y field --example bread title Toast
--kb y example show bread
--kb y example unalias bread
--kb y example rename toast roll
--kb y example remove roll
attribute list
entails pesto->meat
entails --batch questions.txt
closure pesto
--kb c closure keys
consistent
equivalent a
why pesto,vegetarian->false
why meat->pesto
--kb c why keys->strings
repair pesto->meat
rules
status
basis gd --limit 10
--kb c basis gd
--kb c basis gd --into g
basis direct
basis prime
basis d
basis minimum
basis nonredundant
basis k
basis optimum
--kb a basis acyclic
--kb a basis critical
--kb a basis jnw
--kb a basis extended
models count
models list --limit 1
models rows
models sample
models irreducible
models maximal
keys
stems meat
cache build gd
cache list
cache clear
--kb c classify
--kb c lattice --min-support 1
--kb x lattice
structure quasiclosure pesto
--kb c structure essential
--kb c structure independent
--kb c structure maximal-independent
--kb c structure free
--kb c structure circuits
--kb c structure strong-stems
--kb c structure closure-minimal-stems
--kb c structure graph
--kb c structure d-relation
--kb c structure arrows
--kb t structure clarify
--kb t structure reduce
--kb c explore
--kb c associations --min-confidence 50%
--kb c approximate
--kb t normalize
--kb t armstrong
--kb q add T1:_square_->_kite T2:_kite,_not_square_->_dart_or_convex example_unit:_square,_not_dart_#_note
--kb q example show unit
--kb q example list
--kb q search square,_not_kite
--kb q search square,_?kite
--kb q entails kite_->_dart
--kb q why not_kite_->_not_square
--kb q why --example unit kite
--kb q closure --excluded not_kite
--kb q remove --label T1 --dry-run
--kb q add kite_->_convex --dry-run
--kb q open
--kb q open --example unit
--kb q open --signed --assume not_square
--kb q diagram
--kb a test expected.txt
--kb q add T3:_square_->_kite T4:_kite_<->_deltoid example_unit:_kite example_twin:_square,_not_dart
--kb q lint
--kb q lint --fix
lint examples/diet.rules
fmt --check examples/diet.rules
export
list
watch --limit 1
copy a b
drop b
check
publish site
backup backup.db
compact
salvage rescued.db
migrate
version
`

// fields adds a line for each leaf of a JSON value.
func fields(lines []string, prefix string, value any) []string {
	switch value := value.(type) {
	case map[string]any:
		for name, member := range value {
			if strings.HasSuffix(prefix, ".witnesses") {
				name = "CLASS"
			}
			lines = fields(lines, prefix+"."+name, member)
		}
	case []any:
		lines = append(lines, prefix+" array")
		for _, item := range value {
			if _, isName := item.(string); !isName {
				lines = fields(lines, prefix+"[]", item)
			}
		}
	default:
		lines = append(lines, fmt.Sprintf("%s %s", prefix, strings.Replace(fmt.Sprintf("%T", value), "float64", "number", 1)))
	}
	return lines
}

func TestListingOfJSON(t *testing.T) {
	top, _ := filepath.Abs("../..")
	t.Chdir(t.TempDir())
	t.Setenv("KBASE_DB", "")
	t.Setenv("KBASE_KB", "")
	if err := os.CopyFS("examples", os.DirFS(filepath.Join(top, "examples"))); err != nil {
		t.Fatal(err)
	}
	old, _ := os.ReadFile(filepath.Join(top, "testdata/format-1.db"))
	os.WriteFile("old.db", old, 0o644)
	os.WriteFile("expected.txt", []byte("b -> c\nc -> b\n"), 0o644)
	os.WriteFile("changes.txt", []byte("+ c -> d\n- a -> b\n"), 0o644)
	os.WriteFile("questions.txt", []byte("pesto -> meat\n"), 0o644)
	root, tried := allCommands(), map[string]bool{"serve": true, "shell": true, "completion": true, "syntax": true}
	var lines []string
	for line := range strings.Lines(strings.TrimSpace(jsonSession)) {
		args := strings.Fields(line)
		for i := range args {
			args[i] = strings.ReplaceAll(args[i], "_", " ")
		}
		c, _, _ := root.Find(args)
		name := strings.TrimPrefix(c.CommandPath(), "kbase ")
		tried[name] = true
		var out, messages bytes.Buffer
		if status := newApp(strings.NewReader(""), &out, &messages).run(t.Context(), append(args, "--json")); status > exitNo || out.Len() == 0 {
			t.Errorf("%sended with %d, and printed %q and %q", line, status, &out, &messages)
		}
		var value map[string]any
		if err := json.Unmarshal(out.Bytes(), &value); err != nil || strings.Contains(out.String(), "null") {
			t.Errorf("%sprinted %s%v", line, &out, err)
		}
		lines = fields(lines, name+" ", value)
	}
	var visit func(*cobra.Command)
	visit = func(c *cobra.Command) {
		switch name := strings.TrimPrefix(c.CommandPath(), "kbase "); {
		case tried[name] || c.Hidden:
		case !c.HasSubCommands():
			t.Errorf("jsonSession lacks %s", name)
		default:
			for _, child := range c.Commands() {
				visit(child)
			}
		}
	}
	visit(root)
	listing.Check(t, filepath.Join(top, "api/json.txt"), lines)
}

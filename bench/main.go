// Bench times kbase beside its peers. The main tables are in docs/performance.md.
//
//	go run . [flags] [TABLE…]
//
// Without names it runs every table that is not slow; -list shows them. A table is
// one file here, which calls [register]. The exit status is 1 if a command fails or
// two programs disagree.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// A table is one comparison.
type table struct {
	name  string // on the command line
	title string
	slow  bool // run only when named, or by "all"
	run   func(*bench)
}

var tables []table

// register adds a table. Call it as `var _ = register(table{…})`.
func register(t table) bool {
	tables = append(tables, t)
	return true
}

// asPeer, as the first argument, makes this program one of the peers that are
// written in Go, so that those run in a process of their own as kbase does.
const asPeer = "as-peer"

var peers = map[string]func(args []string){
	"day":           func(args []string) { fmt.Println(day(load(args[0]).Horn())) },
	"many-bases":    func(args []string) { createBases(args[0], must(strconv.Atoi(args[1]))) },
	"empty-handler": func([]string) { serveNothing() },
}

func main() {
	if os.Getenv(launcherVariable) != "" {
		launch(os.Args[1:])
		return
	}
	if len(os.Args) > 2 && os.Args[1] == asPeer {
		peers[os.Args[2]](os.Args[3:])
		return
	}
	list := flag.Bool("list", false, "name the tables")
	only := flag.String("only", "", "run only the inputs whose names match this `regexp`")
	dir := flag.String("dir", "", "keep programs and generated inputs in this `directory`, for the next run")
	data := flag.String("data", "", "the `directory` of the public data sets; see docs/performance.md")
	kbase := flag.String("kbase", "", "time this `program` instead of building the checkout")
	runs := flag.Int("runs", 5, "the most runs of which a figure is the median")
	flag.Parse()
	slices.SortFunc(tables, func(s, t table) int { return strings.Compare(s.name, t.name) })
	if *list {
		for _, t := range tables {
			fmt.Printf("%-16s %s%s\n", t.name, t.title, map[bool]string{true: " (slow)"}[t.slow])
		}
		return
	}
	pattern, err := regexp.Compile(*only)
	if err == nil {
		err = runTables(&bench{dir: *dir, dataDir: *data, program: *kbase, only: pattern, runs: max(*runs, 1)}, flag.Args())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func choose(names []string) (chosen []table, err error) {
	if len(names) == 0 {
		return slices.DeleteFunc(tables, func(t table) bool { return t.slow }), nil
	}
	if slices.Contains(names, "all") {
		return tables, nil
	}
	for _, name := range names {
		i := slices.IndexFunc(tables, func(t table) bool { return t.name == name })
		if i < 0 {
			return nil, fmt.Errorf("no table is called %q; -list names them", name)
		}
		chosen = append(chosen, tables[i])
	}
	return chosen, nil
}

func runTables(b *bench, names []string) error {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	if b.dir == "" {
		if b.dir, err = os.MkdirTemp("", "kbase-bench"); err != nil {
			return err
		}
		defer os.RemoveAll(b.dir)
	} else if err := os.MkdirAll(b.dir, 0o777); err != nil {
		return err
	}
	fmt.Printf("%s, %d cores, %s, %s\n", processor(), runtime.NumCPU(), runtime.GOOS, runtime.Version())
	var failed []string
	for _, t := range chosen {
		if !b.runTable(t) {
			failed = append(failed, t.name)
		}
	}
	if failed != nil {
		return fmt.Errorf("failed: %s", strings.Join(failed, ", "))
	}
	return nil
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	_, model, _ := strings.Cut(string(info), "model name\t: ")
	model, _, _ = strings.Cut(model, "\n")
	return cmp.Or(model, runtime.GOARCH)
}

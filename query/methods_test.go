package query_test

// These tests call every method of a DB and a KB, so they cover new ones too.

import (
	"bytes"
	"context"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"iter"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/query"
)

// A scene is a knowledge base called main, and what the calls on it name.
type scene struct {
	text      string   // that is imported
	set       []string // also the premise of a rule
	options   []query.Option
	attribute string
}

const (
	hornScene    = "a -> b\nb -> c\na -> c\nb, d -> false\n"
	contextScene = "B\n\n2\n4\n\no\np\na\nb\nc\nd\nXX..\n.XX.\n"
)

func (s scene) fill(t *testing.T, db *query.DB) {
	kb := db.KB("main")
	change, _, err := kb.Import(t.Context(), []query.File{{Name: "scene", Content: strings.NewReader(s.text)}})
	sure(change, err)
	sure(kb.Edit(t.Context(), func(tx *query.Tx) error { return tx.AddAttributes("e") }))
	kb.BuildArtifact(t.Context(), "gd")
}

// argument returns a value of a type with which most methods do something.
func (s scene) argument(t *testing.T, db *query.DB, method string, position int, of reflect.Type) reflect.Value {
	rule := query.Rule{Premise: s.set, Conclusion: []string{"e"}}
	file := func(text string) query.File { return query.File{Name: "file", Content: strings.NewReader(text)} }
	texts := map[string][]string{
		"Add": {"e -> a"}, "Backup": {filepath.Join(t.TempDir(), "backup.db")}, "Copy": {"main", "copy"}, "Drop": {"main"},
		"BuildArtifact": {"direct"}, "ClearArtifacts": {"gd"}, "ParseRules": {"a -> b"}, "Publish": {t.TempDir()},
	}[method]
	files := map[string]query.File{"Apply": file("+ e -> a"), "EntailsFile": file(rule.String())}
	for _, value := range []any{
		t.Context(), io.Discard, append(texts, s.attribute, s.attribute)[min(position, 1)], s.set, rule, []query.Rule{rule},
		query.Traits{Has: s.set}, query.Pattern{Traits: query.Traits{Has: s.set}}, query.Literal{Attribute: s.attribute},
		files[method], []query.File{file("e -> a")}, db.KB("main"), 1, int64(1), uint64(1), 0.5,
		query.BasisPrime, query.Form3NF, query.Family("essential"), func(tx *query.Tx) error { return tx.AddAttributes("f") },
	} {
		if reflect.TypeOf(value).AssignableTo(of) {
			return reflect.ValueOf(value)
		}
	}
	return reflect.Zero(of)
}

// eachMethod yields the name of each method that can fail, with a call of it.
func (s scene) eachMethod(t *testing.T) iter.Seq2[string, func(*query.DB) error] {
	return func(yield func(string, func(*query.DB) error) bool) {
		for _, receiver := range []reflect.Type{reflect.TypeFor[*query.DB](), reflect.TypeFor[*query.KB]()} {
			for m := range receiver.Methods() {
				if m.Type.NumIn() < 2 || m.Type.In(1) != reflect.TypeFor[context.Context]() || m.Type.Out(m.Type.NumOut()-1) != reflect.TypeFor[error]() {
					continue
				}
				if !yield(receiver.Elem().Name()+"."+m.Name, func(db *query.DB) error { return s.call(t, db, m) }) {
					return
				}
			}
		}
	}
}

func (s scene) call(t *testing.T, db *query.DB, m reflect.Method) error {
	_, err := s.result(t, db, m)
	return err
}

func (s scene) result(t *testing.T, db *query.DB, m reflect.Method) (any, error) {
	in := []reflect.Value{reflect.ValueOf(db)}
	if m.Type.In(0) != in[0].Type() {
		in[0] = reflect.ValueOf(db.KB("main"))
	}
	for i := 1; i < m.Type.NumIn(); i++ {
		of := m.Type.In(i)
		if m.Type.IsVariadic() && i == m.Type.NumIn()-1 {
			of = of.Elem()
		}
		if of != reflect.TypeFor[query.Option]() {
			in = append(in, s.argument(t, db, m.Name, max(i-2, 0), of))
			continue
		}
		for _, option := range s.options {
			in = append(in, reflect.ValueOf(option))
		}
	}
	out := m.Func.Call(in)
	err, _ := out[len(out)-1].Interface().(error)
	return out[0].Interface(), err
}

func TestNoMethodWritesUnderDryRunOrReadOnly(t *testing.T) {
	s, path := scene{text: hornScene, set: []string{"a"}, attribute: "c"}, filepath.Join(t.TempDir(), "test.db")
	s.fill(t, openAt(t, path))
	original := sure(os.ReadFile(path))
	writes := func(call func(*query.DB) error, options ...query.Option) bool {
		db := sure(query.Open(path, options...))
		call(db)
		db.Close()
		changed := !bytes.Equal(sure(os.ReadFile(path)), original)
		if changed {
			sure(0, os.WriteFile(path, original, 0))
		}
		return changed
	}
	var writers []string
	for name, call := range s.eachMethod(t) {
		if writes(call) {
			writers = append(writers, name)
		}
		if writes(call, query.DryRun()) || writes(call, query.ReadOnly()) {
			t.Errorf("%s ignores an option of Open", name)
		}
	}
	comments := methodComments(t)
	for _, option := range []query.Option{query.DryRun(), query.ReadOnly()} {
		s.options = []query.Option{option}
		for name, call := range s.eachMethod(t) {
			if comments[name].takesOptions && writes(call) {
				t.Errorf("%s ignores its own option", name)
			}
		}
	}
	for _, name := range strings.Fields("DB.Compact DB.Copy DB.Drop KB.Add KB.Basis KB.BuildArtifact KB.ClearArtifacts KB.Import KB.TrimLog KB.Undo") {
		if !slices.Contains(writers, name) {
			t.Errorf("%s did not write even without the options, so the test shows nothing", name)
		}
	}
}

type methodComment struct {
	text                       string
	takesOptions, returnsError bool
}

type comments map[string]methodComment

var like = regexp.MustCompile(`(?:is|like|of|as)\s+\[(\w+\.\w+)\]`)

// say reports whether a method's comment matches, or that of one which it says it is like.
func (c comments) say(name, what string) bool {
	names := []string{name}
	for i := 0; i < len(names); i++ {
		for _, m := range like.FindAllStringSubmatch(c[names[i]].text, -1) {
			if !slices.Contains(names, m[1]) {
				names = append(names, m[1])
			}
		}
	}
	wanted := regexp.MustCompile(what)
	return slices.ContainsFunc(names, func(name string) bool { return wanted.MatchString(c[name].text) })
}

// methodComments returns those of the exported methods of DB, KB, Tx, Reasoner and Exploration.
func methodComments(t *testing.T) comments {
	comments := comments{}
	for _, path := range sure(filepath.Glob("*.go")) {
		source := string(sure(os.ReadFile(path)))
		file := sure(parser.ParseFile(token.NewFileSet(), path, source, parser.ParseComments))
		for _, declaration := range file.Decls {
			f, isFunc := declaration.(*ast.FuncDecl)
			if !isFunc || f.Recv == nil || !f.Name.IsExported() {
				continue
			}
			receiver := strings.Trim(source[f.Recv.List[0].Type.Pos()-1:f.Recv.List[0].Type.End()-1], "*")
			signature := source[f.Type.Params.Pos()-1 : f.Type.End()-1]
			if slices.Contains([]string{"DB", "KB", "Tx", "Reasoner", "Exploration"}, receiver) {
				comments[receiver+"."+f.Name.Name] = methodComment{f.Doc.Text(), strings.Contains(signature, "...Option"), strings.HasSuffix(strings.TrimSuffix(signature, ")"), "error")}
			}
		}
	}
	return comments
}

func TestCommentsNameOptionsAndErrors(t *testing.T) {
	comments := methodComments(t)
	for name, c := range comments {
		if c.takesOptions && !comments.say(name, `takes\s`) || c.returnsError && !comments.say(name, `\[Err|Error\]|common\s+errors|returns\s+nil`) {
			t.Errorf("the comment of %s does not name its options and errors", name)
		}
	}
	for _, s := range []scene{
		{text: hornScene, set: []string{"a"}, attribute: "c"},
		{text: hornScene, set: []string{"typo"}, attribute: "typo"},
		{text: hornScene, set: []string{"a", "d"}, attribute: "c", options: []query.Option{query.RequireConsistent()}},
		{text: hornScene + "c -> a or d\n", set: []string{"a"}, attribute: "c"},
		{text: contextScene, set: []string{"a"}, attribute: "c"},
	} {
		for name, call := range s.eachMethod(t) {
			db := inMemory(t)
			s.fill(t, db)
			err := call(db)
			_, unknown := errors.AsType[*query.UnknownError](err)
			var want []string
			switch {
			case unknown:
				want = []string{`UnknownError\]`}
			case errors.Is(err, query.ErrNotHorn):
				want = []string{`\[ErrNotHorn\]`, `\[Horn\]`}
			case errors.Is(err, query.ErrInconsistent):
				want = []string{`\[ErrInconsistent\]`, `\[RequireConsistent\]`}
			case errors.Is(err, query.ErrInvalid):
				want = []string{`\[ErrInvalid\]`}
			case err != nil:
				t.Logf("OTHER %s: %v", name, err)
			}
			for _, what := range want {
				if !comments.say(name, what) {
					t.Errorf("the comment of %s lacks %s, for: %v", name, what, err)
				}
			}
		}
	}
}

package query_test

import (
	"encoding/json"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kbase/kbase/query"
)

var narrowing = map[string]query.Option{
	"Wait": query.Wait(time.Second), "Using": query.Using(query.MethodForward), "AllowUnknown": query.AllowUnknown(), "Horn": query.Horn(),
	"Limit": query.Limit(1), "Offset": query.Offset(1), "Search": query.Search("a"), "MinSupport": query.MinSupport(1), "MaxPremise": query.MaxPremise(0),
	"Having": query.Having("a"), "Lacking": query.Lacking("a"), "Complement": query.Complement(), "PlainRows": query.PlainRows(),
	"Excluded": query.Excluded(), "WithVerdicts": query.WithVerdicts(), "About": query.About("a"), "Skipping": query.Skipping(),
	"Around": query.Around(nil, 1), "Fit": query.Fit(), "Upward": query.Upward(), "Replace": query.Replace(), "Message": query.Message("m"),
	"Format": query.Format("rules"), "As": query.As("examples"), "KeepConsistent": query.KeepConsistent(), "IfRevision": query.IfRevision(2),
}

// A new method passes this test if it gives its options to kb.taking, with the names of
// those that its comment has.
func TestEveryOptionIsDocumentedOrReported(t *testing.T) {
	comments, s := methodComments(t), scene{text: hornScene, set: []string{"a"}, attribute: "c"}
	var reported []string
	s.options = append(slices.Collect(maps.Values(narrowing)), query.Threads(1), query.DryRun(), nil)
	db := inMemory(t, query.OnIgnored(func(option string) { reported = append(reported, option) }))
	s.fill(t, db)
	for name, call := range s.eachMethod(t) {
		reported = nil
		if call(db); !comments[name].takesOptions {
			continue
		}
		for option := range narrowing {
			if !slices.Contains(reported, option) && !comments.say(name, `\[`+option+`\]`) {
				t.Errorf("%s neither names %s in its comment nor reports it", name, option)
			}
		}
		slices.Sort(reported)
		if len(slices.Compact(slices.Clone(reported))) < len(reported) || slices.ContainsFunc(reported, func(o string) bool { return narrowing[o] == nil }) {
			t.Errorf("%s reports %v", name, reported)
		}
	}
}

// items returns those of a list as JSON has them.
func items(t *testing.T, list any) (found []string) {
	var decoded struct{ Items []json.RawMessage }
	if sure(0, json.Unmarshal(sure(json.Marshal(list)), &decoded)); decoded.Items == nil {
		t.Errorf("%T is marshalled without its items", list)
	}
	for _, item := range decoded.Items {
		found = append(found, string(item))
	}
	return found
}

// Every method that returns a list is tried, and its count if it has one.
func TestPagesFitTogether(t *testing.T) {
	paged := map[string]bool{}
	for _, text := range []string{hornScene + "c, e -> f\nexample x: a\nexample y: d\nexample z: e\n", "B\n\n3\n4\n\no\np\nq\na\nb\nc\nd\nXX..\n.XX.\n.XXX\n"} {
		s, db := scene{text: text, set: []string{"a"}, attribute: "c"}, inMemory(t, query.NoCache())
		s.fill(t, db)
		kb := reflect.TypeFor[*query.KB]()
		for m := range kb.Methods() {
			call := func(m reflect.Method, options ...query.Option) (any, error) {
				s.options = options
				return s.result(t, db, m)
			}
			if !m.Type.IsVariadic() || !m.Type.Out(0).Implements(reflect.TypeFor[json.Marshaler]()) || m.Type.Out(0).Kind() != reflect.Pointer || m.Name == "Sample" {
				continue
			}
			whole, err := call(m)
			if err != nil {
				continue
			}
			var joined []string
			want := items(t, whole)
			for offset := 0; offset < len(want)+2; offset += 2 {
				page := items(t, sure(call(m, query.Offset(offset), query.Limit(2))))
				joined = append(joined, page...)
				if counter, has := kb.MethodByName("Count" + m.Name); has && m.Name != "Models" {
					if count := sure(call(counter, query.Offset(offset), query.Limit(2))); count != int64(len(page)) {
						t.Errorf("%s at %d is %d, of a page of %d", counter.Name, offset, count, len(page))
					}
				}
			}
			if !slices.Equal(joined, want) {
				t.Errorf("%s: the pages are %v, and the list is %v", m.Name, joined, want)
			}
			paged[m.Name] = paged[m.Name] || len(want) > 2
		}
	}
	for _, name := range strings.Fields("Basis Rules Examples Objects Irreducible Models Rows OpenQuestions") {
		if !paged[name] {
			t.Errorf("%s had just one page, so the test shows nothing", name)
		}
	}
}

func TestAPageOfRulesIsStoredAsItIs(t *testing.T) {
	db := inMemory(t)
	sure(db.KB("main").Add(t.Context(), "a -> b", "c -> d", "e -> f"))
	for _, page := range []*query.RuleList{sure(db.KB("main").Rules(t.Context(), query.Offset(2))), sure(db.KB("main").Basis(t.Context(), query.BasisGD, query.Offset(2)))} {
		sure(db.KB("page").Edit(t.Context(), func(tx *query.Tx) error { return tx.AddList(page) }, query.Replace()))
		if got := listed(db.KB("page").Rules(t.Context())); !slices.Equal(got, []string{page.At(0).String()}) {
			t.Error(got, page.At(0))
		}
	}
}

func TestReplaceAsADefaultErasesNothingUnannounced(t *testing.T) {
	ctx, path := t.Context(), filepath.Join(t.TempDir(), "test.db")
	sure(openAt(t, path).KB("main").Add(ctx, "old -> rule"))
	db := openAt(t, path, query.Replace(), query.Strict())
	sure(db.KB("main").Add(ctx, "a -> b"))
	sure(db.KB("main").Add(ctx, "b -> c"))
	if got := listed(db.KB("main").Rules(ctx)); !slices.Equal(got, []string{"a -> b", "b -> c"}) {
		t.Error(got)
	}
	if change, _, err := db.KB("main").Import(ctx, textFile("x -> y")); err != nil || change.Removed != 2 || len(change.Warnings) != 1 || len(change.Diagnostics) != 1 {
		t.Error(change, err)
	}
}

func TestAQuestionWithinAnEditReportsOnlyTheCallersOptions(t *testing.T) {
	var reported []string
	kb := inMemory(t, query.OnIgnored(func(option string) { reported = append(reported, option) })).KB("main")
	sure(kb.Edit(t.Context(), func(tx *query.Tx) error {
		_, err := tx.Consistent(nil, query.Fit())
		return err
	}))
	if !slices.Equal(reported, []string{"Fit"}) {
		t.Error(reported)
	}
}

func TestParseRuleWarnsAsParseRulesDoes(t *testing.T) {
	for _, text := range []string{"AB -> C", "rain, cold -> ice", "a v b -> c"} {
		_, one := query.ParseRule(text, query.Strict())
		_, many := query.ParseRules(text, query.Strict())
		warned := false
		query.ParseRule(text, query.OnWarning(func(string) { warned = true }))
		if (one == nil) != (many == nil) || text == "AB -> C" && (one == nil || !warned) {
			t.Errorf("%s: %v; %v; warned: %v", text, one, many, warned)
		}
	}
}

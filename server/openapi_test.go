package server

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/kbase/kbase/internal/dev/listing"
)

// A description is /openapi.json as a client reads it.
type description struct {
	client
	document object
	schemas  *jsonschema.Compiler
	router   *http.ServeMux
	unused   map[string]bool // operations that no request has succeeded in
}

func readDescription(c client) *description {
	d := &description{c, decode[object](c.T, c.send("GET /openapi.json", "")), jsonschema.NewCompiler(), http.NewServeMux(), map[string]bool{}}
	// Answers may gain fields later, but all that they have now must be described.
	for _, schema := range d.at("components", "schemas") {
		if schema := schema.(object); schema["type"] == "object" {
			schema["additionalProperties"] = false
		}
	}
	if err := d.schemas.AddResource("openapi.json", d.document); err != nil {
		c.Fatal(err)
	}
	for path := range d.at("paths") {
		for method := range d.at("paths", path) {
			pattern := strings.ToUpper(method) + " " + path
			d.unused[pattern] = true
			d.router.Handle(pattern, http.NotFoundHandler())
		}
	}
	return d
}

// at returns the object at the end of some keys, following references, or nil.
func (d *description) at(keys ...string) object {
	value := d.document
	for _, key := range keys {
		value, _ = value[key].(object)
		value = d.follow(value)
	}
	return value
}

func (d *description) follow(value object) object {
	if target, ok := value["$ref"].(string); ok {
		return d.at(strings.Split(target, "/")[1:]...)
	}
	return value
}

// validate checks JSON against the schema of the content at keys.
func (d *description) validate(text string, keys ...string) error {
	pointer := "openapi.json#"
	for _, key := range append(keys, "content", "application/json", "schema") {
		pointer += "/" + url.PathEscape(strings.ReplaceAll(key, "/", "~1"))
	}
	schema, err := d.schemas.Compile(pointer)
	if err != nil {
		return err
	}
	value, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
	if err != nil {
		return err
	}
	if fields, isObject := value.(map[string]any); isObject {
		delete(fields, "leftOut") // any answer may have it, as the parameter horn says
	}
	return schema.Validate(value)
}

// exchange is [client.expect], and holds both request and answer to the description.
func (d *description) exchange(request, body string, status int, part string, headers ...string) response {
	d.Helper()
	r := d.expect(request, body, status, part, headers...)
	_, pattern := d.router.Handler(r.Request)
	method, path, _ := strings.Cut(pattern, " ")
	operation := []string{"paths", path, strings.ToLower(method)}
	if d.at(operation...) == nil {
		d.Fatalf("%s is not described", request)
	}
	check := func(err error) {
		if d.Helper(); err != nil {
			d.Errorf("%s: %v", request, err)
		}
	}
	switch status {
	case http.StatusOK:
		delete(d.unused, pattern)
		if body != "" && d.at(append(operation, "requestBody", "content", "application/json")...) != nil {
			check(d.validate(body, append(operation, "requestBody")...))
		}
		for name := range r.Request.URL.Query() {
			if !slices.ContainsFunc(d.at(operation...)["parameters"].([]any), func(p any) bool { return d.follow(p.(object))["name"] == name }) {
				check(fmt.Errorf("the parameter %s is not described", name))
			}
		}
		answer := append(operation, "responses", "200")
		if content := d.at(append(answer, "content")...); content["application/json"] != nil {
			check(d.validate(r.text, answer...))
		} else if content["*/*"] == nil && content[r.Header.Get("Content-Type")] == nil {
			check(fmt.Errorf("the type %s is not described", r.Header.Get("Content-Type")))
		}
	case http.StatusAccepted:
		check(d.validate(r.text, "components", "responses", "job"))
	default:
		check(d.validate(r.text, "components", "responses", "failure"))
	}
	return r
}

const (
	weather = "rain -> wet\nwet, cold -> ice  # freezing\nrain, cold -> ice\nice, summer -> false\n"
	pets    = ",furry,barks,swims\ndog,x,x,x\ncat,x,,\nfish,,,x\n"
)

func TestEveryOperationKeepsToItsDescription(t *testing.T) {
	d := readDescription(newClient(t, Options{}))
	for _, c := range []struct {
		request, body string
		status        int
		part          string
	}{
		{"GET /server", "", 200, `"name":"cxt"`},
		{"GET /kbs", "", 200, `{"knowledgeBases":[]}`},
		{"GET /kbs/w", "", 404, `"not-found"`},
		{"POST /kbs/w/import", "a -> b\nc, -> -> d", 400, `"line":2`},
		{"POST /kbs/w/import?name=w.rules", weather, 200, `"added":4`},
		{"POST /kbs/p/import?name=p.csv", pets, 200, `"kind":"context"`},
		{"POST /kbs/t/import?as=dependencies", "a,b,c\n1,1,1\n2,1,1\n3,2,1\n4,3,2\n", 200, `"kind":"context"`},
		{`POST /kbs/s/import?scales={"*":"ordinal"}&objects=none`, "kilos,size\n2,3\n5,4\n", 200, `"attributes":4`},
		{"GET /kbs/w", "", 200, `"rules":4`},
		{"POST /kbs/n/edits", `{"edits":[{"op":"add","rule":{"premise":["a"],"conclusion":["b"],"label":"N","nonImplication":true}},
			{"op":"set-prose","item":{"label":"N"},"note":"two\nlines"},{"op":"set-field","item":{"attribute":"a"},"key":"title","values":["$a$"]},
			{"op":"add-example","name":"x","traits":"a # why"},{"op":"add-example-alias","name":"x","alias":"y"},
			{"op":"add-fields","item":{"example":"y","traits":[{"attribute":"a"}]},"fields":[{"key":"ref","value":"doi:1"}]}]}`, 200, `"nonImplicationsAdded":1`},
		{"GET /kbs/n/non-implications", "", 200, `"note":"two\nlines"`},
		{"GET /kbs/n/rules?label=N", "", 200, `"nonImplication":true`},
		{"GET /kbs/n/attribute?name=a", "", 200, `"fields":[{"key":"title","value":"$a$"}]`},
		{"GET /kbs/n/example?name=y", "", 200, `"note":"why","fields":[{"key":"ref","value":"doi:1"}]}],"aliases":["y"]`},
		{"GET /kbs/w/attributes?search=ic", "", 200, `{"attributes":["ice"],"total":1}`},
		{"GET /kbs/w/rules?search=freez", "", 200, `"id":2,"note":"freezing","text":"wet, cold -> ice"}],"total":1`},
		{"GET /kbs/w/rules?redundant", "", 200, `"id":3,"text":"rain, cold -> ice"}],"total":1`},
		{"GET /kbs/p/objects?offset=1&limit=1", "", 200, `[{"name":"cat","attributes":["furry"]}],"total":3`},

		{"POST /kbs/shapes/sync", "T1: square -> rhombus\nT2: square -> rectangle\nexample tile: square", 200, `"examplesAdded":1`},
		{"POST /kbs/shapes/edits", `{"edits":[{"op":"add-alias","name":"rectangle","alias":"oblong"},{"op":"add-alias","name":"oblong","alias":"box"},
			{"op":"remove-alias","alias":"box"},{"op":"set-description","name":"oblong","description":"Equal angles."},
			{"op":"add-dual","name":"rhombus","dual":"oblong"},{"op":"add-dual","name":"square","dual":"square"},{"op":"remove-dual","name":"square"}]}`, 200, `"attributesChanged":2`},
		{"GET /kbs/shapes/attributes?search=angles", "", 200, `"details":[{"attribute":"rectangle","aliases":["oblong"],"description":"Equal angles.","dual":"rhombus"}],"total":1`},
		{"POST /kbs/shapes/edits", `{"edits":[{"op":"add-example","name":"kite","traits":"not oblong"},{"op":"rename-example","name":"kite","to":"dart"},
			{"op":"set-example","name":"dart","traits":[{"attribute":"rhombus","not":true}]},{"op":"remove-example","name":"tile"},
			{"op":"remove","label":"T2"},{"op":"remove","rule":"dual: oblong = rhombus"},{"op":"add","rule":"T1: rhombus -> not square"}]}`, 200, `"examplesRemoved":1,"newNames":[],"notes":[],"warnings":["the label`},
		{"GET /kbs/shapes/export", "", 200, `example "dart": not rhombus`},
		{"POST /kbs/t/edits", `{"edits":[{"op":"rename-object","name":"nobody","to":"x"}]}`, 422, `unknown object`},

		{"POST /kbs/w/entails", `{"rule":"rain, cold -> ice"}`, 200, `"entailed":true`},
		{"POST /kbs/w/entails", `{"rule":{"premise":["wet"],"conclusion":["rain"]},"method":"models"}`, 200, `"entailed":false,"method":"models"`},
		{"POST /kbs/w/entails", `{"rule":"rian -> wet"}`, 422, `"nearest":["rain"]`},
		{"POST /kbs/w/entails", `{"rule":"rian -> wet","allowUnknown":true}`, 200, `"entailed":false`},
		{"POST /kbs/w/entails", `{"rule":"a b, c -> d"}`, 400, `"syntax"`},
		{"POST /kbs/w/entails", `{"rule":"rain -> wet","method":"guess"}`, 400, `"invalid"`},
		{"POST /kbs/w/entails", `{"rul":"rain -> wet"}`, 400, `unknown field`},
		{"POST /kbs/w/entails", `{}`, 400, `is missing`},
		{"POST /kbs/w/batch", `{"rules":["rain -> wet","wet -> rain"]}`, 200, `"entailed":[true,false]`},
		{"POST /kbs/w/batch", `{"rules":[]}`, 200, `"entailed":[]`},
		{"POST /kbs/w/closure", `{"set":"rain, cold"}`, 200, `"closure":["rain","wet","cold","ice"]`},
		{"POST /kbs/p/closure", `{"set":["furry"]}`, 200, `"support":2`},
		{"POST /kbs/w/entails", `{"rule":"ice, summer -> rain","requireConsistent":true}`, 409, `"inconsistent"`},
		{"POST /kbs/w/batch", `{"rules":["rain -> wet","ice, summer -> rain"],"requireConsistent":true}`, 409, `question 2`},
		{"POST /kbs/w/why", `{"rule":"ice, summer -> rain","requireConsistent":true}`, 409, `"inconsistent"`},
		{"POST /kbs/w/consistent", `{"set":"ice summer","requireConsistent":true}`, 200, `"consistent":false,"revision":1,"method":"`},
		{"POST /kbs/effect/edits", `{"edits":[{"op":"add","rule":"snow -> cold"}],"effect":true}`, 200, `"gained":[{"premise":["snow"]`},
		{"POST /kbs/w/consistent", `{"set":"ice summer"}`, 200, `"consistent":false`},
		{"POST /kbs/w/why", `{"rule":"wet, cold, summer -> false"}`, 200, `"note":"freezing"`},
		{"POST /kbs/p/why", `{"rule":"furry -> barks"}`, 200, `"object":"cat"`},
		{"POST /kbs/w/repair", `{"rule":"rain -> wet"}`, 200, `"id":1,"text":"rain -> wet"}]]`},
		{"POST /kbs/w/equivalent", `{"other":"p"}`, 200, `"equivalent":false`},

		{"GET /kbs/w/basis/gd", "", 200, `"total":3,"revision":1,"cached":false`},
		{"GET /kbs/w/basis/gd?offset=2", "", 200, `"total":3,"revision":1,"cached":true`},
		{"GET /kbs/p/basis/direct?minSupport=1&maxPremise=1", "", 200, `"conclusion":["furry","swims"],"support":1,"text":"barks -> furry, swims"}],"total":1`},
		{"GET /kbs/w/basis/optimum", "", 200, `"proven":true`},
		{"GET /kbs/w/basis/best", "", 400, `"invalid"`},
		{"POST /kbs/w/basis/gd/copy", `{"to":"g"}`, 200, `"added":3`},
		{"POST /kbs/w/equivalent", `{"other":"g"}`, 200, `"equivalent":true`},
		{"GET /kbs/p/models/count", "", 200, `"count":"4"`},
		{"GET /kbs/p/models/count?minSupport=2", "", 200, `"count":"3"`},
		{"GET /kbs/p/models/list?minSupport=100%25", "", 200, `"sets":[[]]`},
		{"GET /kbs/w/models/count?minSupport=2", "", 400, `context`},
		{"GET /kbs/p/models/irreducible", "", 200, `[["furry"],["swims"]]`},
		{"GET /kbs/p/models/maximal?without=furry", "", 200, `[["swims"]]`},
		{"GET /kbs/p/models/list?offset=1&limit=2", "", 200, `[["swims"],["furry"]]`},
		{"GET /kbs/p/models/sample?with=barks&seed=7", "", 200, `[["furry","barks","swims"]]`},
		{"GET /kbs/p/models/rows?plain&with=barks", "", 200, `"rows":[["1","1","1"]]`},
		{"GET /kbs/p/keys", "", 200, `[["barks"],["furry","swims"]]`},
		{"GET /kbs/w/stems?attribute=wet", "", 200, `[["rain"]]`},
		{"GET /kbs/p/classify", "", 200, `{"class":"distributive","holds":true}`},
		{"GET /kbs/p/lattice", "", 200, `"supports":[3,2,2,1]`},
		{"GET /kbs/p/lattice?limit=2", "", 422, `"limit"`},
		{"GET /kbs/p/lattice.svg", "", 200, `<svg`},
		{"GET /kbs/p/lattice/count", "", 200, `"count":"4"`},
		{"GET /kbs/t", "", 200, `"dependencies":true`},
		{"GET /kbs/p/lattice.dot", "", 200, `graph`},
		{"GET /kbs/p/lattice?minSupport=50%25", "", 200, `"supports":[3,2,2]`},
		{"GET /kbs/p/basis/gd?minSupport=many", "", 400, `or a share`},
		{"GET /kbs/w/basis/gd?minSupport=20%25", "", 400, `needs a context`},
		{"GET /kbs/w/basis/gd/count", "", 200, `{"count":3}`},
		{"GET /kbs/p/models/rows/count?plain&with=barks", "", 200, `{"count":1}`},
		{"GET /kbs/p/models/list?complement&limit=1", "", 200, `[["furry","barks","swims"]]`},
		{"GET /kbs/p/structure/quasiclosure?set=barks", "", 200, `{"quasiclosure":["barks"]}`},
		{"GET /kbs/p/structure/essential", "", 200, `"sets":[["furry","barks","swims"]]`},
		{"GET /kbs/p/structure/independent", "", 200, `"total":5`},
		{"GET /kbs/p/structure/maximal-independent", "", 200, `[["barks"],["furry","swims"]]`},
		{"GET /kbs/p/structure/free", "", 200, `"total":3`},
		{"GET /kbs/p/structure/circuits?search=swim", "", 200, `"circuits":[{"attributes":["barks","swims"],"roots":["swims"]}]`},
		{"GET /kbs/p/structure/strong-stems", "", 200, `"premise":["barks"]`},
		{"GET /kbs/p/structure/closure-minimal-stems", "", 200, `"premise":["furry","swims"]`},
		{"GET /kbs/p/structure/graph?limit=1", "", 200, `"arcs":[{"from":"furry","to":"barks"}],"total":4`},
		{"GET /kbs/p/structure/d-relation", "", 200, `"arcs":[]`},
		{"GET /kbs/p/structure/arrows?search=cat", "", 200, `"rows":[{"object":"cat"`},
		{"GET /kbs/p/structure/clarify", "", 200, `"kept":["furry","barks","swims"]`},
		{"GET /kbs/p/structure/reduce", "", 200, `{"name":"barks","equals":["furry","swims"]}`},
		{"POST /kbs/p/structure/clarify/copy", `{"to":"small"}`, 200, `"added":3`},
		{"POST /kbs/p/structure/reduce/copy", `{"to":"small"}`, 409, "add `replace=true`"},
		{"POST /kbs/p/structure/reduce/copy", `{"to":"small","replace":true}`, 200, `"added":2`},
		{"GET /kbs/p/associations?minSupport=2&minConfidence=60%25", "", 200, `"total":2`},
		{"GET /kbs/p/approximate?epsilon=0.01&seed=7", "", 200, `"total":2`},
		{"GET /kbs/p/approximate?epsilon=0", "", 400, `above 0`},
		{"POST /kbs/p/approximate/copy", `{"to":"rough","epsilon":0.01}`, 200, `"added":2`},
		{"POST /kbs/p/basis/gd/copy", `{"to":"rough","replace":true,"minSupport":"50%"}`, 200, `"added":0`},
		{"POST /kbs/rough/apply", "+ a -> b\n+ b -> c\n- a -> b", 200, `"added":2,"removed":1`},
		{"POST /kbs/rough/log/trim", `{"keep":0}`, 200, `{"forgotten":3}`},
		{"POST /kbs/rough/log/trim", `{}`, 400, `is missing`},
		{"GET /check", "", 200, `{"ok":true}`},
		{"POST /compact", "", 200, `"after"`},
		{"GET /kbs/p/armstrong", "", 200, `"total":3`},
		{"GET /kbs/t/normalize", "", 200, `"form":"2NF"`},
		{"GET /kbs/w/export", "", 200, "wet, cold -> ice  # freezing"},
		{"GET /kbs/p/export?basis=gd&format=prolog", "", 200, "barks :- furry, swims."},

		{"POST /kbs/w/edits", `{"edits":[{"op":"add","rule":"snow -> cold"},{"op":"remove","id":9}]}`, 404, `edits[1]`},
		{"POST /kbs/w/edits", `{"edits":[{"op":"add","rule":"snow -> cold"}],"dryRun":true}`, 200, `"gained":[{"premise":["snow"]`},
		{"POST /kbs/w/edits", `{"edits":[{"op":"add","rule":"-> ice, summer"}],"keepConsistent":true}`, 409, `"constraint":true`},
		{"POST /kbs/w/edits", `{"edits":[{"op":"remove","id":3},{"op":"rename-attribute","name":"ice","to":"frost"}],"ifRevision":1}`, 200, `"revision":2`},
		{"POST /kbs/w/edits", `{"edits":[{"op":"remove","id":1}],"ifRevision":1}`, 409, `"conflict"`},
		{"GET /kbs/w/diff", "", 200, `"renamed":[{"from":"ice","to":"frost"}]`},
		{"POST /kbs/w/undo", `{}`, 200, `"revision":3`},
		{"GET /kbs/w/log?limit=1", "", 200, `"undoes":2`},
		{"GET /kbs/w/watch?timeout=300ms", "", 200, `data: {"revision":3}`},
		{"PUT /kbs/e", `{"kind":"context"}`, 200, `"revision":1`},
		{"PUT /kbs/e", `{"kind":"context"}`, 409, `"exists"`},
		{"POST /kbs/e/edits", `{"edits":[{"op":"add-object","name":"o","attributes":"a b"},{"op":"set-object","name":"o","attributes":["a"]}]}`, 200, `"added":1`},
		{"POST /kbs/e/copy", `{"to":"a/b"}`, 200, `"changed":true`},
		{"DELETE /kbs/a%2Fb?ifRevision=1", "", 200, `{}`},

		{"GET /kbs/e/exploration", "", 200, `"question":{"premise":[],"conclusion":["a"]`},
		{"POST /kbs/e/exploration/accept", `{"rule":"-> b"}`, 409, `"inconsistent"`},
		{"POST /kbs/e/exploration/reject", `{"rule":"-> a","counterexample":{"name":"n","attributes":[]}}`, 200, `"added":1`},
		{"POST /kbs/e/exploration/accept", `{"rule":"b -> a"}`, 200, `"kind":"rules"`},
		{"GET /kbs/e/exploration", "", 200, `{"done":true}`},
		{"POST /kbs/e/exploration/undo", `{}`, 200, `"removed":1`},

		{"POST /kbs/q/import", "T1: square -> kite\nT2: kite, not square -> dart or convex\nexample unit: square, not dart", 200, `"examplesAdded":1`},
		{"GET /kbs/q/rule?label=T2", "", 200, `"label":"T2","id":2`},
		{"GET /kbs/q/rule?id=1", "", 200, `"label":"T1","id":1`},
		{"GET /kbs/q/rule?id=3", "", 422, `no rule has the id 3`},
		{"GET /kbs/q/rule?label=T", "", 422, `"unknown-name"`},
		{"GET /kbs/q/rule", "", 400, `either id or label`},
		{"POST /kbs/q/why", `{"rule":"kite <-> square"}`, 200, `"both":true,"text":"kite <-> square"},"entailed":false`},
		{"POST /kbs/o/import", "attribute a aka first\nO1: not b, a -> ab\nab -> b\nb -> a", 200, `"added":3`},
		{"GET /kbs/o/rule?id=1", "", 200, `"written":[[{"attribute":"b","not":true},{"attribute":"a"}],[{"attribute":"ab"}]]`},
		{"GET /kbs/o/attribute?name=first", "", 200, `{"attribute":"a","aliases":["first"]}`},
		{"GET /kbs/o/attribute?name=fir", "", 422, `"nearest":["first"]`},
		{"GET /kbs/o/rules?attribute=first&offset=1", "", 200, `{"rules":[{"premise":["b"],"conclusion":["a"],"id":3,"text":"b -> a"}],"total":2`},
		{"GET /kbs/q/examples", "", 200, `"has":["square","kite"],"lacks":["dart"],"unknown":["convex"]`},
		{"GET /kbs/q/example?name=unit", "", 200, `"stated":{"has":["square"],"lacks":["dart"]}`},
		{"POST /kbs/q/example/why", `{"name":"unit","attribute":"kite"}`, 200, `"label":"T1"`},
		{"POST /kbs/q/search", `{"set":"kite, ?convex"}`, 200, `"examples":["unit"]`},
		{"POST /kbs/q/search", `{"has":["square"],"lacks":["kite"]}`, 200, `"possible":false,"why"`},
		{"POST /kbs/q/entails", `{"rule":"kite -> dart"}`, 200, `"verdict":"refuted","examples":["unit"],"method":"search"`},
		{"POST /kbs/q/batch", `{"rules":["kite <-> square","not kite -> not square"]}`, 200, `"verdicts":["open","follows"]`},
		{"POST /kbs/q/closure", `{"set":"not kite","excluded":true}`, 200, `"excluded":["square","kite"]`},
		{"GET /kbs/q/basis/gd", "", 400, `"not-horn"`},
		{"GET /kbs/q/basis/gd?horn=true", "", 200, `"total":1`},
		{"GET /kbs/q/models/count?horn=true", "", 200, `"leftOut":1`},
		{"POST /kbs/q/edits", `{"edits":[{"op":"add","rule":"kite -> dart"}]}`, 409, `"impossible":{"example":"unit"`},
		{"GET /kbs/q/diff/markdown", "", 200, `3 traits gained`},
		{"POST /kbs/m/import", "T1: a -> b\nT2: b -> c\nT3: a -> c\nexample x: b, c", 200, `"added":3`},
		{"GET /kbs/m/open?limit=1", "", 200, `"ifTrue":3,"ifFalse":1}],"total":3`},
		{"GET /kbs/m/open?about=nothing", "", 422, `"unknown-name"`},
		{"GET /kbs/m/open/count?about=a", "", 200, `{"count":2}`},
		{"GET /kbs/m/open/count?signed=true&assume=c", "", 200, `{"count":3}`},
		{"GET /kbs/m/diagram?above=b&format=mermaid", "", 200, `"arrows":[{"from":0,"to":1,"converse":"open"}],"drawing":"flowchart BT`},
		{"POST /kbs/m/test", "a -> c\nc -/-> a\nc -> a", 200, `"passed":2,"failed":[{"file":"upload","line":3`},
		{"GET /kbs/m/lint?skip=redundantTraits", "", 200, `"redundantTraits":[]`},
		{"POST /kbs/m/import?declared=true", "a -> typo", 422, `unknown attribute`},
		{"GET /kbs/m/open/traits?example=x", "", 200, `"traits":[{"attribute":"a","ifHas":0,"ifLacks":0}]`},
		{"GET /kbs/m/exploration?skip=c->a&about=a", "", 200, `"question":{"premise":["b"],"conclusion":["a"],"text":"b -> a"},"open":1,"ifTrue":1,"ifFalse":2`},
		{"POST /kbs/m/exploration/reject", `{"rule":"c -> a","counterexample":{"name":"y","attributes":[]},"lacks":["b"]}`, 200, `"examplesAdded":1`},
		{"POST /kbs/m/exploration/accept", `{"rule":"c -> b"}`, 409, `"impossible":{"example":"y"`},
		{"POST /kbs/m/exploration/undo", `{}`, 200, `"examplesRemoved":1`},
		{"GET /kbs/m/lint", "", 200, `"redundantTraits":[{"example":"x","attribute":"c","has":true`},
		{"POST /kbs/m/lint/fix", `{}`, 200, `"removedRules":[{"premise":["a"],"conclusion":["c"],"label":"T3"`},
		{"GET /kbs/m/export?deductions", "", 200, `"deduced":[{"attribute":2,"has":true,"rules":[1],"from":[1]}]`},
		{"POST /lint?name=m.rules", "a -> b\nexample x: a, not b", 200, `"file":"m.rules","line":2`},
		{"POST /kbs/prose/import", "attribute T_2 aka P3\n #@ title: $T_2$\n #@ macro: \\newcommand{\\X}{y}\nexample x aka S1\nL: T_2 -> b", 200, ""},
		{"GET /kbs/prose/titles", "", 200, `{"attributes":{"T_2":["math",{},`},
		{"GET /kbs/prose/diagram?format=elements", "", 200, `"elements":["svg",`},
		{"POST /kbs/prose/prose", `{"items":[{"note":"[[P3]] [[S1]] [[L]] $\\X$ [[none]]"}]}`, 200, `"problems":["[[none]]: no attribute`},
		{"POST /kbs/prose/edits", `{"edits":[{"op":"set-fields","item":{"attribute":"T_2"},"was":{"fields":[]}}]}`, 409, "the fields of attribute T_2"},
		{"POST /kbs/q/sync", "kite -> orthodiagonal", 200, `"examplesRemoved":1`},

		{"PUT /kbs/w/cache/d", "", 200, `"stored":true,"fresh":true`},
		{"DELETE /kbs/w/cache/d", "", 200, `"artifacts"`},
		{"DELETE /kbs/w/cache", "", 200, `"artifacts"`},
	} {
		d.exchange(strings.Replace(c.request, " ", " /api", 1), c.body, c.status, c.part)
	}
	if r := d.exchange("GET /api/kbs/w/cache", "", 200, `"name":"gd"`); strings.Contains(r.text, `"stored":true`) {
		t.Errorf("the cache was not cleared: %s", r.text)
	}
	job := d.exchange("GET /api/kbs/p/models/count", "", 202, `"request"`, "Prefer", "respond-async, wait=0").Header.Get("Location")
	d.exchange("GET /api/jobs", "", 200, "/models/count")
	d.exchange("GET "+job+"?wait=1m", "", 200, `"status":200`)
	d.exchange("GET "+job+"/result", "", 200, `"count":"4"`)
	d.exchange("DELETE "+job, "", 200, `"running":false`)
	d.exchange("GET "+job, "", 404, `"not-found"`)
	exchangeAboutSource(t, d)
	for pattern := range d.unused {
		t.Errorf("nothing tests %s", pattern)
	}
	if d.validate(`{"entailed":"yes"}`, "paths", "/api/kbs/{kb}/entails", "post", "responses", "200") == nil {
		t.Error("the description lets anything through")
	}
}

// promises adds a line for each field of a schema, and each value that it enumerates.
func (d *description) promises(lines []string, prefix string, schema object) []string {
	schema = d.follow(schema)
	choices, _ := schema["oneOf"].([]any)
	for _, choice := range choices {
		lines = d.promises(lines, prefix, choice.(object))
	}
	values, _ := schema["enum"].([]any)
	for _, value := range values {
		lines = append(lines, fmt.Sprintf("%s = %v", prefix, value))
	}
	properties, _ := schema["properties"].(object)
	for name, property := range properties {
		if target, named := property.(object)["$ref"].(string); named {
			lines = append(lines, prefix+"."+name+" "+strings.TrimPrefix(target, "#/components/schemas/"))
		} else {
			lines = d.promises(lines, prefix+"."+name, property.(object))
		}
	}
	switch items, _ := schema["items"].(object); {
	case items["$ref"] != nil:
		lines = append(lines, prefix+"[] "+strings.TrimPrefix(items["$ref"].(string), "#/components/schemas/"))
	case items != nil:
		lines = d.promises(lines, prefix+"[]", items)
	case schema["type"] != nil && schema["type"] != "object":
		lines = append(lines, fmt.Sprint(prefix, " ", schema["type"]))
	}
	return lines
}

func TestListing(t *testing.T) {
	d := readDescription(newClient(t, Options{}))
	var lines []string
	for pattern := range d.unused {
		method, path, _ := strings.Cut(pattern, " ")
		operation := []string{"paths", path, strings.ToLower(method)}
		answer, _ := d.at(append(operation, "responses", "200", "content", "application/json")...)["schema"].(object)
		name, _ := answer["$ref"].(string)
		lines = append(lines, strings.TrimSpace(pattern+" "+strings.TrimPrefix(name, "#/components/schemas/")))
		for _, p := range d.at(operation...)["parameters"].([]any) {
			if p := p.(object); p["in"] == "query" {
				lines = append(lines, fmt.Sprint(pattern, " ?", p["name"]))
			}
		}
		lines = d.promises(lines, pattern+" body", d.at(append(operation, "requestBody", "content", "application/json", "schema")...))
	}
	for name, schema := range d.at("components", "schemas") {
		lines = d.promises(lines, name, schema.(object))
	}
	listing.Check(t, "../api/http.txt", lines)
}

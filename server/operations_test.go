package server

import (
	"fmt"
	"sync"
	"testing"
)

func TestAStampTellsKnowledgeBasesOfOneName(t *testing.T) {
	c := newClient(t, Options{})
	stamp := func() string { return decode[status](t, c.send("GET /api/kbs/main", "")).Stamp }
	c.expect("POST /api/kbs/main/edits", addRule, 200, `"revision":1`)
	first := stamp()
	c.expect("DELETE /api/kbs/main?ifStamp="+first, "", 200, "")
	c.expect("POST /api/kbs/main/edits", `{"ifStamp":"*","edits":[{"op":"add","rule":"x -> y"}]}`, 404, "not-found")
	c.expect("POST /api/kbs/main/import", "x -> y", 200, `"revision":1`)
	for _, route := range []string{"POST /api/kbs/main/undo", "POST /api/kbs/main/lint/fix"} {
		c.expect(route, `{"ifStamp":"`+first+`"}`, 409, "conflict")
	}
	c.expect("POST /api/kbs/main/import?replace&ifStamp="+first, "p -> q", 409, "conflict")
	c.expect("DELETE /api/kbs/main?ifStamp="+first, "", 409, "conflict")
	c.expect("POST /api/kbs/main/edits", `{"edits":[{"op":"remove","id":1,"was":{"text":"a -> b"}}]}`, 409, "to x -> y")
	c.expect("POST /api/kbs/main/edits", `{"ifStamp":"`+stamp()+`","edits":[{"op":"remove","id":1,"was":{"text":"x -> y"}}]}`, 200, `"removed":1`)
}

func TestEditsOfOneItemAddUp(t *testing.T) {
	c := newClient(t, Options{})
	c.expect("POST /api/kbs/t/import?format=csv", ",a0,a1,a2,a3\no,,,,x\n", 200, "")
	c.expect("POST /api/kbs/r/import", "attributes: a0, a1, a2, a3\nexample x: a3", 200, "")
	var clients sync.WaitGroup
	for i, ops := range [][2]string{{"tick", "state"}, {"tick", "state"}, {"tick", "state"}, {"untick", "retract"}} {
		clients.Go(func() {
			c.expect("POST /api/kbs/t/edits", fmt.Sprintf(`{"edits":[{"op":%q,"name":"o","attribute":"a%d"}]}`, ops[0], i), 200, `"changed":true`)
			c.expect("POST /api/kbs/r/edits", fmt.Sprintf(`{"edits":[{"op":%q,"name":"x","traits":[{"attribute":"a%d"}]}]}`, ops[1], i), 200, `"changed":true`)
		})
	}
	clients.Wait()
	c.expect("GET /api/kbs/t/objects", "", 200, `"attributes":["a0","a1","a2"]`)
	c.expect("GET /api/kbs/r/example?name=x", "", 200, `"stated":{"has":["a0","a1","a2"]`)
	for edit, status := range map[string]int{
		`"op":"state","name":"gone","traits":"a0"`: 422, `"op":"state","name":"x","traits":[{"attribute":"gone"}]`: 422, `"op":"state","name":"x"`: 400,
		`"op":"retract","name":"x","traits":"a3"`: 404, `"op":"new-example","name":"x"`: 409, `"op":"new-example","name":"y"`: 200,
		`"op":"set-description","name":"a0","was":{"note":"other"}`: 409, `"op":"add","rule":"a -> b","was":{}`: 400,
	} {
		c.expect("POST /api/kbs/r/edits", `{"edits":[{`+edit+`}]}`, status, "")
	}
}

func TestWasGuardsATraitThatIsNamedByAnAlias(t *testing.T) {
	c := newClient(t, Options{})
	c.expect("POST /api/kbs/main/import", "attribute wet aka damp\nexample x: wet  # first", 200, `"examplesAdded":1`)
	const edit = `{"edits":[{"op":"set-prose","item":{"example":"x","traits":[{"attribute":"damp"}]},"note":"second","was":{"note":`
	c.expect("POST /api/kbs/main/edits", edit+`""}}]}`, 409, "changed meanwhile")
	c.expect("POST /api/kbs/main/edits", edit+`"first"}}]}`, 200, `"examplesChanged":1`)
}

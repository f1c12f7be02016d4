package server

import (
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/kbase/kbase/query"
)

// exchangeAboutSource tries the routes that need a source, on a server of its own.
func exchangeAboutSource(t *testing.T, onDatabase *description) {
	onDatabase.exchange("GET /api/source", "", 404, `"not-found"`)
	dir := t.TempDir()
	db, err := query.OpenSource(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	s := httptest.NewServer(New(db, Options{}))
	defer s.Close()
	d := *onDatabase
	d.url = s.URL

	d.exchange("POST /api/kbs/main/edits", `{"edits":[{"op":"add","rule":"a -> b"},{"op":"add","rule":"example e: a"}],"file":"x.rules"}`, 200, `x.rules"]`)
	d.exchange("GET /api/source", "", 200, `"files":["x.rules"],"readOnly":false,"errors":[]`)
	d.exchange("GET /api/source/place?rule=1", "", 200, `x.rules","line":1`)
	d.exchange("GET /api/source/place?example=e&attribute=a", "", 200, `x.rules","line":2`)
	d.exchange("GET /api/source/place?attribute=c", "", 404, `"not-found"`)
	d.exchange("GET /api/source/place", "", 400, `"invalid"`)
	d.exchange("POST /api/fmt", "a,b->c", 200, `{"text":"a, b -> c\n"}`)
	d.exchange("POST /api/fmt", "a b -> c", 400, `"bare-space"`)

	os.WriteFile(filepath.Join(dir, "y.rules"), []byte("=======\n"), 0o666)
	d.exchange("GET /api/kbs/main/rules", "", 409, `"code":"source"`)
	d.exchange("GET /api/source", "", 200, `"code":"conflict-marker"`)
}

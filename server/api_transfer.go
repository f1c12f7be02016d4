package server

import (
	"cmp"

	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func transferRoutes() []*route {
	return []*route{
		on("import", "POST /kbs/{kb}/import", writes|heavy|upload, "Add the rules or objects of the file that is the body", importFile),
		on("sync", "POST /kbs/{kb}/sync", writes|heavy|upload, "Make the knowledge base hold exactly what the file that is the body says, changing only what differs", syncFile),
		on("export", "GET /kbs/{kb}/export", light, "Get the knowledge base, a basis or M(F) as a file", exportFile),
	}
}

// uploading says how the file that is the body is read.
type uploading struct {
	Name    string `json:"name,omitempty" about:"What messages and the log call the file. It is never opened."`
	Letters bool   `json:"letters,omitempty" about:"Read each character as a name: AB -> C."`
}

func (u uploading) file(c *call) query.File {
	return query.File{Name: cmp.Or(u.Name, "upload"), Content: &c.upload}
}

func (u uploading) letters() query.Option { return when(u.Letters, query.Letters()) }

type importInput struct {
	uploading
	request.Import
	editing
}

func importFile(c *call, in *importInput) (request.Imported, error) {
	imported, err := in.Run(c, c.kb, []query.File{in.file(c)}, in.options(c, in.letters())...)
	imported.Change, err = withConflict(imported.Change, err)
	return imported, err
}

func syncFile(c *call, in *importInput) (request.Imported, error) {
	synced, err := in.Sync(c, c.kb, []query.File{in.file(c)}, in.options(c, in.letters())...)
	synced.Change, err = withConflict(synced.Change, err)
	return synced, err
}

type exportInput struct{ request.Export }

// isHeavy lets what is stored be taken away while builds fill all places.
func (in *exportInput) isHeavy() bool { return in.Basis != "" || in.Irreducible || in.Deductions }

func exportFile(c *call, in *exportInput) (download, error) {
	file := new(format.Replay)
	warnings, err := in.Run(c, c.kb, file, c.options()...)
	return download{file, warnings}, err
}

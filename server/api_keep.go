package server

import (
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func keepRoutes() []*route {
	return []*route{
		on("log", "GET /kbs/{kb}/log", light, "List the revisions, newest first", readLog),
		watchRoute(),
		on("trimLog", "POST /kbs/{kb}/log/trim", writes, "Forget all but the last revisions, which can then be neither undone nor compared", trimLog),
		on("diff", "GET /kbs/{kb}/diff", heavy, "Compare two revisions, or two knowledge bases, by text and by meaning", diff),
		on("diffMarkdown", "GET /kbs/{kb}/diff/markdown", heavy, "Word such a comparison as Markdown, for a pull request", diffMarkdown),
		on("listArtifacts", "GET /kbs/{kb}/cache", light, "List the artifacts, and whether each is fresh", listArtifacts),
		on("clearArtifacts", "DELETE /kbs/{kb}/cache", writes, "Remove all cached artifacts", clearArtifacts),
		on("buildArtifact", "PUT /kbs/{kb}/cache/{name}", writes|heavy, "Build an artifact, unless it is fresh", buildArtifact),
		on("clearArtifact", "DELETE /kbs/{kb}/cache/{name}", writes, "Remove one cached artifact", clearArtifacts),
		on("check", "GET /check", heavy, "Verify the whole file", check),
		on("compact", "POST /compact", writes|heavy, "Give back the file's free space, and drop stale artifacts", compact),
	}
}

type logPage struct {
	Entries []query.Entry `json:"entries"`
}

func readLog(c *call, in *window) (logPage, error) {
	entries, err := c.kb.Log(c, query.Offset(in.Offset), query.Limit(in.limit()))
	return logPage{entries}, err
}

type trimInput struct {
	Keep *int `json:"keep" about:"How many of the last revisions to keep."`
}

type trimmed struct {
	Forgotten int `json:"forgotten" about:"How many revisions."`
}

func trimLog(c *call, in *trimInput) (trimmed, error) {
	forgotten, err := c.kb.TrimLog(c, *in.Keep)
	return trimmed{forgotten}, err
}

type diffInput struct {
	request.Diff
	Limit int `json:"limit,omitempty" about:"The longest that each list may be; 1000 by default."`
}

func diff(c *call, in *diffInput) (*query.Difference, error) {
	return in.Run(c, c.handler.db, c.kb, c.options(query.Limit(window{Limit: in.Limit}.limit()))...)
}

type review struct {
	Markdown string `json:"markdown"`
}

func diffMarkdown(c *call, in *diffInput) (review, error) {
	d, err := in.Run(c, c.handler.db, c.kb, c.options(query.Limit(request.ReviewLimit))...)
	if err != nil {
		return review{}, err
	}
	return review{request.Markdown(d, false, in.Limit)}, nil
}

type checked struct {
	OK bool `json:"ok" about:"Always true, since damage is a failure."`
}

func check(c *call, _ *nothing) (checked, error) { return checked{true}, c.handler.db.Check(c) }

type compacted struct {
	Before int64 `json:"before" about:"The file's size in bytes."`
	After  int64 `json:"after"`
}

func compact(c *call, _ *nothing) (compacted, error) {
	before, after, err := c.handler.db.Compact(c)
	return compacted{before, after}, err
}

type artifactList struct {
	Artifacts []query.Artifact `json:"artifacts"`
}

func listArtifacts(c *call, _ *nothing) (artifactList, error) {
	all, err := c.kb.Artifacts(c)
	return artifactList{all}, err
}

func buildArtifact(c *call, _ *nothing) (artifactList, error) {
	if err := c.kb.BuildArtifact(c, c.name, c.options()...); err != nil {
		return artifactList{}, err
	}
	return listArtifacts(c, nil)
}

func clearArtifacts(c *call, _ *nothing) (artifactList, error) {
	var names []string
	if c.name != "" {
		names = append(names, c.name)
	}
	if err := c.kb.ClearArtifacts(c, names...); err != nil {
		return artifactList{}, err
	}
	return listArtifacts(c, nil)
}

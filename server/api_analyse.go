package server

import (
	"cmp"
	"io"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func analyseRoutes() []*route {
	return []*route{
		on("classify", "GET /kbs/{kb}/classify", heavy, "Say which classes the models are in, with a witness for each no", classify),
		on("lattice", "GET /kbs/{kb}/lattice", heavy, "Get the closed sets and their covers, laid out as a line diagram", lattice),
		on("countLattice", "GET /kbs/{kb}/lattice/count", heavy, "Count the closed sets, however many", countLattice),
		on("latticeSVG", "GET /kbs/{kb}/lattice.svg", heavy, "Get the line diagram as an image", drawing((*query.Lattice).WriteSVG)),
		on("latticeDOT", "GET /kbs/{kb}/lattice.dot", heavy, "Get the line diagram for Graphviz", drawing((*query.Lattice).WriteDOT)),
		on("armstrong", "GET /kbs/{kb}/armstrong", heavy, "Get a table whose functional dependencies are exactly the rules that follow", armstrong),
		on("normalize", "GET /kbs/{kb}/normalize", heavy, "Find the highest normal form, and decompositions into higher ones", normalize),
	}
}

type verdict struct {
	Class   string         `json:"class"`
	Holds   *bool          `json:"holds,omitempty" about:"Absent if a limit or the timeout stopped the test."`
	Reason  string         `json:"reason,omitempty" about:"For people: the witness, or what stopped the test."`
	Witness *query.Witness `json:"witness,omitempty"`
}

type classification struct {
	Classes []verdict `json:"classes"`
}

func classify(c *call, _ *nothing) (all classification, err error) {
	found, err := c.kb.Classify(c, c.options()...)
	for _, v := range found {
		answer := verdict{Class: v.Class, Holds: &v.Holds, Witness: v.Witness}
		if v.Witness != nil {
			answer.Reason = v.Witness.String()
		} else if v.Unknown != nil {
			answer.Holds, answer.Reason = nil, diagnostic.WordError(v.Unknown, diagnostic.Parameters)
		}
		all.Classes = append(all.Classes, answer)
	}
	return all, err
}

type latticeInput struct {
	Limit int `json:"limit,omitempty" about:"Refuse more closed sets than this; 200 by default."`
	request.Lattice
}

func (in *latticeInput) get(c *call) (*query.Lattice, error) {
	options, err := in.Options(c, c.kb, c.options(query.Limit(in.Limit))...)
	if err != nil {
		return nil, err
	}
	return c.kb.Lattice(c, options...)
}

func countLattice(c *call, in *latticeInput) (modelCount, error) {
	options, err := in.Options(c, c.kb, c.options(query.Limit(in.Limit))...)
	if err != nil {
		return modelCount{}, err
	}
	counted, err := c.kb.CountLattice(c, options...)
	return modelCount{counted.Count.String(), counted.Origin}, err
}

type diagramInput struct {
	latticeInput
	MaxObjects int `json:"maxObjects,omitempty" about:"The most objects to name in each node; 100 by default."`
}

type diagram struct {
	*query.Lattice
	Supports []int `json:"supports,omitempty" about:"On a context, how many objects have each node's set."`
}

func lattice(c *call, in *diagramInput) (diagram, error) {
	l, err := in.get(c)
	if err != nil {
		return diagram{}, err
	}
	d, most := diagram{Lattice: l}, cmp.Or(in.MaxObjects, 100)
	for i := range l.Nodes {
		if node := &l.Nodes[i]; node.Objects != nil {
			d.Supports = append(d.Supports, len(node.Objects))
			node.Objects, node.OwnObjects = node.Objects[:min(most, len(node.Objects))], node.OwnObjects[:min(most, len(node.OwnObjects))]
		}
	}
	return d, nil
}

func drawing(write func(*query.Lattice, io.Writer) error) func(*call, *latticeInput) (download, error) {
	return func(c *call, in *latticeInput) (download, error) {
		l, err := in.get(c)
		if err != nil {
			return download{}, err
		}
		file := new(format.Replay)
		err = write(l, file)
		file.Repeat(func(w io.Writer) error { return write(l, w) })
		return download{file: file}, err
	}
}

type recordPage struct {
	Attributes []string `json:"attributes"`
	Records    [][]int  `json:"records"`
	page
}

func armstrong(c *call, in *window) (p recordPage, err error) {
	l, err := c.kb.Armstrong(c, c.options()...)
	if err == nil {
		p.Attributes = l.Attributes()
		p.Records, p.page, err = cut(c, paging{window: *in}, l, nil)
	}
	return p, err
}

type normalizeInput struct {
	To query.NormalForm `json:"to,omitempty" about:"1NF for no decomposition, 3NF for one, or BCNF, the default, for both."`
}

func normalize(c *call, in *normalizeInput) (query.Normalization, error) {
	return c.kb.Normalize(c, cmp.Or(in.To, query.FormBCNF), c.options()...)
}

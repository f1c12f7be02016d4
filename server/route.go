package server

import (
	"context"
	"net"
	"net/http"
	"reflect"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

// traits say how a route is guarded and limited.
type traits uint8

const (
	writes  traits = 1 << iota // a read-only server refuses it
	heavy                      // it can explode, so it takes one of MaxHeavy places, and may have a body of MaxBody
	upload                     // its body is a file, so its input is in the query string
	control                    // it is about jobs or the server, so it never becomes a job
	events                     // it answers with a stream of server-sent events

	light traits = 0
)

// A route is one operation of the API.
type route struct {
	id, method, path, summary string
	group                     string
	traits                    traits
	input, output             reflect.Type
	fields                    []field // of input
	run                       func(c *call, input any) (any, error)
}

// takesJSON reports whether the input is the body, and not the query string.
func (r *route) takesJSON() bool {
	return r.traits&upload == 0 && (r.method == http.MethodPost || r.method == http.MethodPut)
}

// takesHorn reports whether the route is about a knowledge base, and so may be told to
// leave out the rules that are not Horn.
func (r *route) takesHorn() bool { return strings.Contains(r.path, "{kb}/") }

// on defines a route. A pattern is a method and a path below /api. The fields of
// In are its parameters, and Out is sent as JSON unless it is a download or a reply.
func on[In, Out any](id, pattern string, t traits, summary string, run func(*call, *In) (Out, error)) *route {
	method, path, _ := strings.Cut(pattern, " ")
	return &route{
		id: id, method: method, path: "/api" + path, summary: summary, traits: t,
		input: reflect.TypeFor[In](), output: reflect.TypeFor[Out](), fields: fieldsOf(reflect.TypeFor[In]()),
		run: func(c *call, input any) (any, error) {
			if expected, ok := input.(interface{ hold(*call) error }); ok {
				if err := expected.hold(c); err != nil {
					return nil, err
				}
			}
			return run(c, input.(*In))
		},
	}
}

// nothing is the input or output of a route that has none.
type nothing struct{}

func routes() []*route {
	group := func(name string, routes []*route) []*route {
		for _, r := range routes {
			r.group = name
		}
		return routes
	}
	return slices.Concat(
		group("Ask", askRoutes()),
		group("Examples", exampleRoutes()),
		group("Edit", editRoutes()),
		group("Stored", storedRoutes()),
		group("Import and export", transferRoutes()),
		group("Source", sourceRoutes()),
		group("Derive", deriveRoutes()),
		group("Analyse", analyseRoutes()),
		group("Structure", structureRoutes()),
		group("Maintain", maintainRoutes()),
		group("Learn", learnRoutes()),
		group("Explore", exploreRoutes()),
		group("History and cache", keepRoutes()),
		group("Jobs", jobRoutes()),
	)
}

// A call is a request on its way through a route, and the context of its work. It
// may outlive the request as a job, so it keeps no part of the connection.
type call struct {
	context.Context
	handler    *Handler
	kb         *query.KB // named by {kb}
	name       string    // the path's {name}
	upload     net.Buffers
	strict     bool
	vocabulary query.Option       // nil unless the request has many texts
	warnings   []query.Diagnostic // about the text in the request
	horn       bool
	leftOut    int          // rules that horn has kept out of the answer
	progress   query.Option // nil unless the call is a job
}

// options returns the options of the call's work.
func (c *call) options(more ...query.Option) []query.Option {
	return append(more, c.progress, when(c.horn, query.Horn()), query.OnLeftOut(func(rules int) { c.leftOut = rules }))
}

// reading returns the options for the text in a request.
func (c *call) reading(letters bool) []query.Option {
	return []query.Option{when(letters, query.Letters()), when(c.strict, query.Strict()), c.vocabulary, query.OnDiagnostic(func(d query.Diagnostic) {
		request.Hear(&c.warnings, diagnostic.In(diagnostic.Parameters, d))
	})}
}

// strictness is part of each input that may give a warning.
type strictness struct {
	Strict bool `json:"strict,omitempty" about:"Turn warnings about an edit, or about how text was read, into errors."`
}

func (s strictness) isStrict() bool { return s.Strict }

var when = request.When

package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/query"
)

// A reply is a whole response, so that a job can keep it, and a late error can
// still take its place.
type reply struct {
	status    int
	mediaType string
	header    http.Header
	body      []byte
	file      *format.Replay // in the place of body
}

func (r reply) send(w http.ResponseWriter) {
	header := w.Header()
	maps.Copy(header, r.header)
	header.Set("Content-Type", r.mediaType)
	header.Set("Content-Length", strconv.Itoa(len(r.body)))
	if r.file != nil {
		header.Set("Content-Length", strconv.FormatInt(r.file.Size(), 10))
	}
	header.Set("Cache-Control", "no-store")
	w.WriteHeader(r.status)
	// If the client has gone, there is nobody to tell.
	if r.file != nil {
		r.file.Play(w)
	} else {
		w.Write(r.body)
	}
}

func jsonReply(status int, value any) reply {
	var body strings.Builder
	encoder := json.NewEncoder(&body)
	encoder.SetEscapeHTML(false) // rules are full of ">", and the type is never sniffed
	if err := encoder.Encode(withTexts(value)); err != nil {
		return errorReply(err)
	}
	return reply{status: status, mediaType: "application/json", body: []byte(body.String())}
}

// A download is the output of a route that answers with a file.
type download struct {
	file     *format.Replay
	warnings []string
}

func (d download) reply() reply {
	header := http.Header{"Content-Disposition": {"attachment"}}
	if len(d.warnings) > 0 {
		header.Set("Kbase-Warnings", asciiJSON(d.warnings))
	}
	return reply{status: http.StatusOK, mediaType: "application/octet-stream", header: header, file: d.file}
}

// asciiJSON writes texts as a JSON array that is fit for a header.
func asciiJSON(texts []string) string {
	encoded, _ := json.Marshal(texts)
	var ascii []byte
	for _, unit := range utf16.Encode([]rune(string(encoded))) {
		if unit < 0x7f {
			ascii = append(ascii, byte(unit))
		} else {
			ascii = fmt.Appendf(ascii, `\u%04x`, unit)
		}
	}
	return string(ascii)
}

// A code says to a program why a request failed.
type code string

const (
	codeInvalid      code = "invalid"
	codeNotHorn      code = "not-horn"
	codeSyntax       code = "syntax"
	codeSource       code = "source"
	codeUnauthorized code = "unauthorized"
	codeForbidden    code = "forbidden"
	codeReadOnly     code = "read-only"
	codeNotFound     code = "not-found"
	codeMethod       code = "method"
	codeConflict     code = "conflict"
	codeExists       code = "exists"
	codeInconsistent code = "inconsistent"
	codeRunning      code = "running"
	codeTooLarge     code = "too-large"
	codeUnknownName  code = "unknown-name"
	codeLimit        code = "limit"
	codeInternal     code = "internal"
	codeDamaged      code = "damaged"
	codeBusy         code = "busy"
	codeStopping     code = "stopping"
	codeCancelled    code = "cancelled"
	codeTimeout      code = "timeout"
)

// codes gives each code its status, and the error that it stands for, if any. The
// first that matches an error is taken.
var codes = []struct {
	code   code
	status int
	err    error
}{
	{codeSource, http.StatusConflict, query.ErrSource},
	{codeNotHorn, http.StatusBadRequest, query.ErrNotHorn},
	{codeInvalid, http.StatusBadRequest, query.ErrInvalid},
	{codeSyntax, http.StatusBadRequest, nil},
	{codeUnauthorized, http.StatusUnauthorized, nil},
	{codeForbidden, http.StatusForbidden, nil},
	{codeReadOnly, http.StatusForbidden, query.ErrReadOnly},
	{codeNotFound, http.StatusNotFound, query.ErrNotFound},
	{codeMethod, http.StatusMethodNotAllowed, nil},
	{codeConflict, http.StatusConflict, query.ErrConflict},
	{codeExists, http.StatusConflict, query.ErrExists},
	{codeInconsistent, http.StatusConflict, query.ErrInconsistent},
	{codeRunning, http.StatusConflict, nil},
	{codeTooLarge, http.StatusRequestEntityTooLarge, nil},
	{codeUnknownName, http.StatusUnprocessableEntity, nil},
	{codeLimit, http.StatusUnprocessableEntity, query.ErrLimit},
	{codeInternal, http.StatusInternalServerError, nil},
	{codeDamaged, http.StatusInternalServerError, query.ErrDamaged},
	{codeBusy, http.StatusServiceUnavailable, query.ErrBusy},
	{codeStopping, http.StatusServiceUnavailable, query.ErrClosed},
	{codeCancelled, http.StatusServiceUnavailable, context.Canceled},
	{codeTimeout, http.StatusGatewayTimeout, context.DeadlineExceeded},
}

// A problem is an error as the client sees it.
type problem struct {
	Code    code         `json:"code"`
	Message string       `json:"message" about:"For people."`
	Line    int          `json:"line,omitempty" about:"Of a syntax error, from 1."`
	Column  int          `json:"column,omitempty" about:"Of a syntax error, in characters from 1."`
	Nearest []string     `json:"nearest,omitempty" about:"What an unknown name may have meant."`
	Rules   []query.Rule `json:"rules,omitempty" about:"The rules that contradict each other, or that an object breaks."`

	Diagnostics []query.Diagnostic `json:"diagnostics,omitempty" about:"Each error that is about a place in a text."`

	Impossible *query.ImpossibleError `json:"impossible,omitempty" about:"The example that an edit would make impossible, with the proof."`
	Excluded   *query.ExcludedError   `json:"excluded,omitempty" about:"The attributes that an edit would make impossible, with the proof for the first."`
}

func (p *problem) Error() string { return p.Message }

func refuse(c code, format string, args ...any) *problem {
	return &problem{Code: c, Message: diagnostic.Textf(format, args...).Word(diagnostic.Parameters)}
}

func problemOf(err error) *problem {
	if p, ok := errors.AsType[*problem](err); ok {
		return p
	}
	p := &problem{Code: codeInternal, Message: diagnostic.WordError(err, diagnostic.Parameters), Diagnostics: diagnostic.All(diagnostic.Of(err), diagnostic.Parameters)}
	for _, c := range codes {
		if c.err != nil && errors.Is(err, c.err) {
			p.Code = c.code
			break
		}
	}
	if p.Code == codeSource {
		return p
	}
	p.Excluded, _ = errors.AsType[*query.ExcludedError](err)
	p.Impossible, _ = errors.AsType[*query.ImpossibleError](err)
	if located, ok := errors.AsType[*query.SyntaxError](err); ok {
		if p.Line, p.Column = located.Line, located.Column; p.Code == codeInternal {
			p.Code = codeSyntax
		}
		if located.File == "" && p.Impossible == nil { // one rule or set, whose line number is only noise
			p.Message = diagnostic.In(diagnostic.Parameters, diagnostic.Of(located)[0]).Message
		}
	}
	if unknown, ok := errors.AsType[*query.UnknownError](err); ok {
		if p.Nearest = unknown.Nearest; unknown.What != "knowledge base" {
			p.Code = codeUnknownName
		}
	}
	if broken, ok := errors.AsType[*query.BrokenRuleError](err); ok {
		p.Code, p.Rules = codeInconsistent, []query.Rule{broken.Rule}
	}
	return p
}

// A failure is the body of every response that is no success.
type failure struct {
	Error *problem `json:"error"`
}

func errorReply(err error) reply {
	p, status := problemOf(err), 0
	for _, c := range codes {
		if c.code == p.Code {
			status = c.status
		}
	}
	r := jsonReply(status, failure{p})
	switch p.Code {
	case codeUnauthorized:
		r.header = http.Header{"Www-Authenticate": {"Bearer"}}
	case codeBusy:
		r.header = http.Header{"Retry-After": {"1"}}
	}
	return r
}

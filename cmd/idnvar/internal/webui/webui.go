// Package webui is the page of idnvar serve, and the endpoints under /ui/ that only the page
// uses. They are views of what cmd/internal/workbench answers, and are no promise to anybody else.
//
// The browser keeps the user's table. It sends the text once, and from then on names it by
// its hash, for as long as the server's cache has it.
package webui

import (
	"embed"
	"encoding/json"
	"io/fs"
	"net/http"
	"path"
	"time"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/policy"
)

//go:embed static
var static embed.FS

// The limits of the endpoints, which docs/reference/page.md states.
const (
	maxTable = 12 << 20
	maxList  = 48 << 20
	loadTime = 2 * time.Minute
	longTime = 10 * time.Minute
)

// The problems of these endpoints.
const (
	codeNotLoaded gate.Code = "not-loaded" // send the table's text, and ask again
	codeBadTable  gate.Code = "bad-table"
	codeBadEdit   gate.Code = "bad-edit"
)

type server struct {
	zones func() []*policy.Zone
	cache cache
}

// Routes returns the page at /, and what it needs under /ui/. The zones that are served
// change at a reload, so a request asks for them once.
func Routes(zones func() []*policy.Zone) []gate.Route {
	return (&server{zones: zones, cache: cache{inUse: liveHeap}}).routes()
}

func (s *server) routes() []gate.Route {
	const get, post = http.MethodGet, http.MethodPost
	return []gate.Route{
		{Method: get, Path: "/{$}", Lane: gate.Free, Handle: serveFile},
		{Method: get, Path: "/ui/static/{file}", Lane: gate.Free, Handle: serveFile},
		{Method: get, Path: "/ui/choices", Handle: s.choices},
		{Method: get, Path: "/ui/start", Handle: start},
		{Method: post, Path: "/ui/import", MaxBody: maxTable, Time: loadTime, Handle: importFile},
		{Method: post, Path: "/ui/load", MaxBody: maxTable, Time: loadTime, Handle: s.load},
		{Method: post, Path: "/ui/preview", Handle: answer(s.preview)},
		{Method: post, Path: "/ui/about", Handle: answer(s.about)},
		{Method: post, Path: "/ui/check", Time: loadTime, Handle: answer(s.check)},
		{Method: post, Path: "/ui/grid", Handle: answer(s.grid)},
		{Method: post, Path: "/ui/edit", Time: loadTime, Handle: answer(s.edit)},
		{Method: post, Path: "/ui/export", Time: loadTime, Handle: answer(s.export)},
		{Method: post, Path: "/ui/names", Lane: gate.Long, MaxBody: maxList, Time: longTime, Handle: long(s, 0, glanceAtNames)},
		{Method: post, Path: "/ui/words", Lane: gate.Long, MaxBody: maxList, Time: longTime, Handle: long(s, 0, glanceAtWords)},
		{Method: post, Path: "/ui/impact", Lane: gate.Long, MaxBody: maxList, Time: longTime, Handle: long(s, 2, impactOf)},
		{Method: post, Path: "/ui/measure", Lane: gate.Long, MaxBody: maxList, Time: longTime, Handle: long(s, 1, measureOf)},
		{Method: post, Path: "/ui/review", Lane: gate.Long, Time: longTime, Handle: long(s, 2, reviewOf)},
		{Method: post, Path: "/ui/harmonize", Lane: gate.Long, Time: longTime, Handle: long(s, 2, harmonized)},
		{Method: post, Path: "/ui/policy", Lane: gate.Long, Time: longTime, Handle: long(s, 0, s.policy)},
	}
}

// contentTypes does not ask the system, whose answer for .js may keep modules from loading.
var contentTypes = map[string]string{".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}

func serveFile(w *gate.Response, r *http.Request, _ []byte) error {
	name := r.PathValue("file")
	if name == "" {
		name = "index.html"
	}
	data, err := fs.ReadFile(static, "static/"+name)
	if err != nil {
		return gate.Errorf(http.StatusNotFound, gate.CodeNotFound, "the page has no file %.100q", name)
	}
	return w.Send(contentTypes[path.Ext(name)]+"; charset=utf-8", data)
}

// answer makes a handler of a function from one JSON value to another.
func answer[In, Out any](f func(In) (Out, error)) gate.Handler {
	return func(w *gate.Response, _ *http.Request, body []byte) error {
		var in In
		if err := json.Unmarshal(body, &in); err != nil {
			return badRequest(err)
		}
		out, err := f(in)
		if err != nil {
			return err
		}
		return w.JSON(out)
	}
}

func badRequest(err error) error {
	return gate.Errorf(http.StatusBadRequest, gate.CodeBadRequest, "%.300v", err)
}

// Package webui is the page of idnvar serve, and the endpoints under /ui/ that only the page uses.
package webui

import (
	_ "embed" // for the page
	"net/http"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/policy"
)

//go:embed index.html
var index []byte

// Routes returns the page at /, and what it needs under /ui/. The zones that are served
// change at a reload, so a request asks for them once.
func Routes(_ func() []*policy.Zone) []gate.Route {
	return []gate.Route{{Method: http.MethodGet, Path: "/{$}", Lane: gate.Free, Handle: func(w *gate.Response, _ *http.Request, _ []byte) error {
		return w.Send("text/html; charset=utf-8", index)
	}}}
}

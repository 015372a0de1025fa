package serve

import (
	"net/http"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
)

func (s *server) routes() []gate.Route {
	return []gate.Route{{Method: http.MethodGet, Path: "/healthz", Lane: gate.Free, Handle: func(w *gate.Response, _ *http.Request, _ []byte) error {
		return w.Send("application/json", []byte(`{"status":"ok"}`))
	}}}
}

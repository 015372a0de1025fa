package serve

// The list of operations makes both the routes and the OpenAPI document, and each takes its
// types from its handler's signature. So neither can have what the other lacks.

import (
	"cmp"
	"context"
	"net/http"
	"reflect"
	"sync"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
)

// The problems of the API, besides those of the gate.
const (
	codeUnknownZone     gate.Code = "unknown-zone"
	codeZoneRequired    gate.Code = "zone-required"
	codeUnknownLanguage gate.Code = "unknown-language"
	codeBadRecord       gate.Code = "bad-record"
	codeOtherKeyer      gate.Code = "other-keyer"
	codeOtherPolicy     gate.Code = "other-policy"
)

const (
	jsonType       = "application/json"
	maxRecordsBody = 16 << 20
)

type operation struct {
	gate.Route
	summary string
	in, out reflect.Type // in is nil for no body
}

func (s *server) operations() []operation {
	return []operation{
		post(s, "/v1/normalize", gate.DefaultBody, normalize, "Give the Unicode and ASCII forms of names, with no table"),
		post(s, "/v1/validate", gate.DefaultBody, validate, "Check names against a zone or built-in tables, and give their keys"),
		post(s, "/v1/variants", gate.DefaultBody, listVariants, "Give the primary, recommended and reserved sets of names"),
		post(s, "/v1/decide", maxRecordsBody, decideName, "Say whether a holder may have a name, given the records that have its key"),
		post(s, "/v1/update", maxRecordsBody, update, "Add, remove, activate, reserve or promote the variants of a domain"),
		post(s, "/v1/transfer", maxRecordsBody, transfer, "Give a new holder to a domain, and to those that go with it"),
		post(s, "/v1/groups", maxRecordsBody, findGroups, "Find the related domains among records, and say which need a decision"),
		post(s, "/v1/records", gate.DefaultBody, makeRecords, "Make the records of a domain that exists, whatever the zone would say of it today"),
		get(s, "/v1/zones", listZones, "List the zones that are served"),
		get(s, "/healthz", func(*catalog) health { return health{"ok"} }, "Say that the server is up"),
	}
}

type health struct {
	Status string `json:"status"`
}

func (s *server) routes() []gate.Route {
	operations := s.operations()
	document := sync.OnceValues(func() (*document, error) { return describe(operations) })
	routes := []gate.Route{{Method: http.MethodGet, Path: "/openapi.json", Handle: func(w *gate.Response, _ *http.Request, _ []byte) error {
		d, err := document()
		if err != nil {
			return err
		}
		return w.JSON(d)
	}}, s.metrics.route()}
	for _, op := range operations {
		routes = append(routes, op.Route)
	}
	return routes
}

// An encoded answer has its JSON already.
type encoded interface{ bytes() []byte }

func post[In, Out any](s *server, path string, maxBody int64, answer func(context.Context, *catalog, *In) (Out, error), summary string) operation {
	handle := func(w *gate.Response, r *http.Request, body []byte) error {
		var in In
		if err := decode(body, &in); err != nil {
			return err
		}
		out, err := answer(r.Context(), s.served.Load(), &in)
		if err = cmp.Or(err, r.Context().Err()); err != nil {
			return err
		}
		if e, ok := any(out).(encoded); ok {
			return w.Send(jsonType, e.bytes())
		}
		return w.JSON(out)
	}
	return operation{gate.Route{Method: http.MethodPost, Path: path, MaxBody: maxBody, Handle: handle}, summary, reflect.TypeFor[In](), reflect.TypeFor[Out]()}
}

func get[Out any](s *server, path string, answer func(*catalog) Out, summary string) operation {
	handle := func(w *gate.Response, _ *http.Request, _ []byte) error { return w.JSON(answer(s.served.Load())) }
	return operation{gate.Route{Method: http.MethodGet, Path: path, Lane: gate.Free, Handle: handle}, summary, nil, reflect.TypeFor[Out]()}
}

// Package rdapserver answers RDAP lookups of domains and variants (RFC 7480 and RFC 9082).
package rdapserver

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

const (
	// Anybody may ask, so lookups get only a few of the connections that registrars read by.
	maxAtWork  = 4
	maxWaiting = 256
	lookupTime = 5 * time.Second
)

// otherQueries are those of RFC 9082 that are not answered here.
var otherQueries = []string{"ip", "autnum", "nameserver", "entity", "domains", "nameservers", "entities"}

type handler struct {
	registry         *registry.Registry
	log              *slog.Logger
	admitted, atWork chan struct{}
}

// Handler returns the handler of /domain/NAME and /help.
func Handler(r *registry.Registry, log *slog.Logger) http.Handler {
	return &handler{r, log, make(chan struct{}, maxAtWork+maxWaiting), make(chan struct{}, maxAtWork)}
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Type", "application/rdap+json")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Access-Control-Allow-Origin", "*") // RFC 7480, section 5.6
	switch query, name, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/"); {
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		header.Set("Allow", "GET, HEAD")
		fail(w, http.StatusMethodNotAllowed, "RDAP has only GET and HEAD")
	case query == "domain":
		h.domain(r.Context(), w, name)
	case query == "help":
		reply(w, http.StatusOK, help{conforming, []remark{{Title: "Help", Description: []string{usage}}}})
	case slices.Contains(otherQueries, query):
		fail(w, http.StatusNotImplemented, usage)
	default:
		fail(w, http.StatusBadRequest, usage)
	}
}

const usage = "Ask for /domain/NAME, with the name of a domain or of a variant, in its own letters or in xn-- form."

func (h *handler) domain(ctx context.Context, w http.ResponseWriter, text string) {
	zones, asked := h.registry.Zones(), epp.Name(strings.TrimSuffix(text, "."))
	zone, name, err := zones.Existing(asked)
	if err != nil { // people type Müller
		if typed, unmapped := charprep.UTS46.Prepare(string(asked)); unmapped == nil {
			zone, name, err = zones.Existing(epp.Name(typed.ASCII()))
		}
	}
	if err == nil {
		var found registry.Public
		if found, err = h.lookUp(ctx, zone, name); err == nil {
			reply(w, http.StatusOK, domainOf(name, found))
			return
		}
	}
	switch {
	case errors.Is(err, errBusy):
		w.Header().Set("Retry-After", "1")
		fail(w, http.StatusServiceUnavailable, err.Error())
	case zone != nil && policy.CodeOf(err) != policy.CodeNotFound:
		if ctx.Err() == nil {
			h.log.Error("RDAP lookup failed", "name", name.ASCII(), "error", err)
		}
		fail(w, http.StatusServiceUnavailable, "the registry cannot answer now") // the error may say where the database is
	case name.IsZero():
		fail(w, http.StatusBadRequest, err.Error())
	case name.Profile() == charprep.Legacy: // such as xn--a, which only an old domain could be called
		_, _, err = zones.Domain(asked)
		fail(w, http.StatusBadRequest, err.Error())
	default:
		fail(w, http.StatusNotFound, name.Unicode()+" is neither a domain nor a provisioned variant here")
	}
}

var errBusy = errors.New("there are too many lookups at once")

func (h *handler) lookUp(ctx context.Context, zone *policy.Zone, name charprep.Name) (none registry.Public, _ error) {
	select {
	case h.admitted <- struct{}{}:
		defer func() { <-h.admitted }()
	default:
		return none, errBusy
	}
	ctx, cancel := context.WithTimeout(ctx, lookupTime)
	defer cancel()
	select {
	case h.atWork <- struct{}{}:
		defer func() { <-h.atWork }()
		return h.registry.LookUp(ctx, zone, name)
	case <-ctx.Done():
		return none, errBusy
	}
}

func fail(w http.ResponseWriter, status int, why string) {
	reply(w, status, failure{conforming, status, http.StatusText(status), []string{why}})
}

func reply[T domain | help | failure](w http.ResponseWriter, status int, body T) {
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // it fails only if the client has gone
}

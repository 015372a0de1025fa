// Package gate is what every request to idnvar serve passes through: the checks of Host and
// Origin, the limits on size, time and work, security headers, problem details and the log.
package gate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"slices"
	"strings"
	"time"
)

// The limits of a route that states none.
const (
	DefaultBody = 1 << 20
	DefaultTime = 30 * time.Second
)

// grace is the time that an answer has to leave, once its request has none left.
const grace = 5 * time.Second

// A Route is one method and path, with its limits.
type Route struct {
	Method string
	Path   string // as [http.ServeMux] takes it
	Handle Handler

	Lane    Lane
	MaxBody int64         // [DefaultBody] if 0, and at most [Room]
	Time    time.Duration // for all of it: to arrive, wait, work and leave. [DefaultTime] if 0
}

// A Handler answers a request whose body has been read, and stops when r.Context() ends.
// An error becomes problem details: those of a [*Problem], or else status 500. If the
// answer has begun, an error breaks the connection, so that a part never passes for the whole.
type Handler func(w *Response, r *http.Request, body []byte) error

// Options are the settings of a gate.
type Options struct {
	Log      *slog.Logger
	Loopback bool     // the server listens there, so it knows which hosts are its own
	Hosts    []string // further names of its own, as a gateway may pass on
	// Observe, unless it is nil, is told of each request. The path is that of its route, so a
	// client cannot make up new ones; it is empty if there is no route.
	Observe func(path string, status int, took time.Duration)
}

type gate struct {
	Options
	*capacity
	mux     *http.ServeMux
	methods []string
	origins http.CrossOriginProtection
}

// New returns the handler that serves routes.
func New(options Options, routes ...Route) http.Handler {
	g := &gate{Options: options, capacity: newCapacity(), mux: http.NewServeMux()}
	for _, route := range routes {
		route.MaxBody, route.Time = min(cmp.Or(route.MaxBody, DefaultBody), Room), cmp.Or(route.Time, DefaultTime)
		g.mux.HandleFunc(route.Method+" "+route.Path, func(w http.ResponseWriter, r *http.Request) { g.serve(&route, w, r) })
		if !slices.Contains(g.methods, route.Method) {
			g.methods = append(g.methods, route.Method)
		}
	}
	g.mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) { g.serve(nil, w, r) })
	return g
}

var securityHeaders = http.Header{
	"Cache-Control": {"no-store"},
	"Content-Security-Policy": {"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " +
		"connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
	"Cross-Origin-Resource-Policy": {"same-origin"},
	"Referrer-Policy":              {"same-origin"},
	"X-Content-Type-Options":       {"nosniff"},
}

func (g *gate) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	for name, values := range securityHeaders {
		w.Header()[name] = values
	}
	g.mux.ServeHTTP(w, r)
}

// serve takes a nil route for a request that has none.
func (g *gate) serve(route *Route, to http.ResponseWriter, r *http.Request) {
	start, w := time.Now(), &Response{ResponseWriter: to, ticket: ticket{capacity: g.capacity}}
	err := g.checkSource(r)
	switch {
	case err != nil:
	case route == nil:
		err = g.unrouted(w, r)
	default:
		err = run(route, w, r, start.Add(route.Time))
	}
	begun := w.status != 0
	if err != nil && !begun {
		// Work that cannot be interrupted may have outlasted the deadline.
		_ = http.NewResponseController(to).SetWriteDeadline(time.Now().Add(grace))
		w.problem(problemOf(err))
	}
	g.log(r, w.status, time.Since(start), err)
	if g.Observe != nil {
		g.Observe(cmp.Or(route, &Route{}).Path, w.status, time.Since(start))
	}
	if err != nil && begun {
		panic(http.ErrAbortHandler)
	}
}

func run(route *Route, w *Response, r *http.Request, deadline time.Time) (err error) {
	defer func() {
		w.ticket.leave()
		if p := recover(); p != nil {
			err = fmt.Errorf("panic: %v\n%s", p, debug.Stack())
		}
	}()
	ctx, cancel := context.WithDeadline(context.WithValue(r.Context(), ticketKey{}, &w.ticket), deadline)
	defer cancel()
	// Only a ResponseWriter with no connection refuses a deadline.
	control := http.NewResponseController(w.ResponseWriter)
	_ = control.SetWriteDeadline(deadline.Add(grace))

	var body []byte
	if r.ContentLength != 0 {
		_ = control.SetReadDeadline(deadline)
		if body, err = w.ticket.read(ctx, w.ResponseWriter, r, route.MaxBody); err != nil {
			w.Header().Set("Connection", "close") // or the server would wait for the rest
			return err
		}
	}
	if err = w.ticket.enter(ctx, route.Lane); err != nil {
		return err
	}
	if err = route.Handle(w, r.WithContext(ctx), body); errors.Is(err, context.DeadlineExceeded) {
		return Errorf(http.StatusServiceUnavailable, CodeTimeout, "the request took longer than the limit of %v; send less at a time", route.Time)
	}
	return err
}

// unrouted says why a request has no route.
func (g *gate) unrouted(w *Response, r *http.Request) error {
	allowed := slices.DeleteFunc(slices.Clone(g.methods), func(method string) bool {
		_, pattern := g.mux.Handler(&http.Request{Method: method, Host: r.Host, URL: r.URL})
		return pattern == "/"
	})
	if len(allowed) == 0 {
		return Errorf(http.StatusNotFound, CodeNotFound, "there is nothing at %.100q; /openapi.json lists the API", r.URL.Path)
	}
	w.Header().Set("Allow", strings.Join(allowed, ", "))
	return Errorf(http.StatusMethodNotAllowed, CodeMethod, "use %s for %.100q", strings.Join(allowed, " or "), r.URL.Path)
}

func (g *gate) log(r *http.Request, status int, took time.Duration, err error) {
	level, cause := slog.LevelDebug, slog.Attr{}
	if err != nil {
		cause = slog.String("error", err.Error())
	}
	switch {
	case err == nil, errors.Is(err, context.Canceled):
	case status == http.StatusInternalServerError:
		level = slog.LevelError
	default:
		level = slog.LevelInfo
	}
	if g.Log.Enabled(r.Context(), level) {
		g.Log.LogAttrs(r.Context(), level, "request", slog.String("method", fmt.Sprintf("%.20s", r.Method)), slog.String("path", fmt.Sprintf("%.100s", r.URL.Path)),
			slog.Int("status", status), slog.Duration("took", took), slog.String("remote", r.RemoteAddr), cause)
	}
}

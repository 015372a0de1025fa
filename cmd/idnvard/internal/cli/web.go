package cli

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"
)

const (
	webPatience    = 10 * time.Second // for a request to arrive, for its answer, and for the next
	webConnections = 1000             // to one site
)

// A site is something that a server offers over HTTP, beside EPP.
type site struct {
	flag, title, address string
	handler              http.Handler
}

// start serves a site. Its stop gives the requests in progress a moment to finish.
func (s *service) start(ctx context.Context, w site) (stop func(), err error) {
	if w.address == "" {
		return func() {}, nil
	}
	listener, err := net.Listen("tcp", w.address)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", w.flag, err)
	}
	log := s.config.Log
	web := &http.Server{
		Handler: w.handler, ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
		ReadTimeout: webPatience, WriteTimeout: webPatience, MaxHeaderBytes: 8 << 10, ConnState: limit(webConnections),
	}
	var serving sync.WaitGroup
	serving.Go(func() {
		if err := web.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			log.Error(w.title+" stopped", "error", err)
		}
	})
	log.Info(w.title, "address", listener.Addr().String())
	return func() {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
		defer cancel()
		_ = web.Shutdown(ctx) // what is left is closed
		web.Close()
		serving.Wait()
	}, nil
}

// limit closes each connection past the most. A listener that limited them would hide the
// half close by which net/http lets its answer to an overlong request arrive.
func limit(most int64) func(net.Conn, http.ConnState) {
	var open atomic.Int64
	return func(conn net.Conn, state http.ConnState) {
		if state == http.StateClosed {
			open.Add(-1)
		} else if state == http.StateNew && open.Add(1) > most {
			conn.Close()
		}
	}
}

package serve

import (
	"context"
	"log/slog"
	"net"
	"net/http"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/net/netutil"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/webui"
	"github.com/idnvar/idnvar/policy"
)

const (
	maxConnections = 1000
	maxHeader      = 32 << 10
	headerTime     = 10 * time.Second
	idleTime       = time.Minute
	drainTime      = gate.DefaultTime + 5*time.Second
)

type server struct {
	log     *slog.Logger
	files   []string
	read    func(path string) (*policy.Zone, error)
	served  atomic.Pointer[catalog]
	metrics metrics
}

// load replaces all the zones, or none.
func (s *server) load() error {
	zones := make([]*policy.Zone, len(s.files))
	for i, path := range s.files {
		var err error
		if zones[i], err = s.read(path); err != nil {
			return err
		}
	}
	served, err := policy.NewZones(zones...)
	if err != nil {
		return err
	}
	if err := served.Unlisted(); err != nil {
		s.log.Warn("an inner zone's name is withheld here, but not by the outer zone's file", "why", err)
	}
	c, err := newCatalog(served)
	if err != nil {
		return err
	}
	s.served.Store(c)
	for _, zone := range zones {
		p := c.parents[zone.Name().ASCII()]
		s.log.Info("zone", "name", zone.Name().ASCII(), "keyer", p.keyer, "policy", p.policy)
	}
	return nil
}

func (s *server) handler(options gate.Options) http.Handler {
	zones := func() []*policy.Zone { return slices.Clone(s.served.Load().zones) }
	options.Observe = s.metrics.observe
	return gate.New(options, append(s.routes(), webui.Routes(zones)...)...)
}

// serve answers until ctx ends, and then finishes the requests in progress.
func (s *server) serve(ctx context.Context, listener net.Listener, options gate.Options, reloads <-chan os.Signal) error {
	web := &http.Server{
		Handler:  s.handler(options),
		ErrorLog: slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
		// A route sets its own deadlines. These two are for requests that reach none.
		ReadTimeout: gate.DefaultTime, WriteTimeout: gate.DefaultTime,
		ReadHeaderTimeout: headerTime, IdleTimeout: idleTime, MaxHeaderBytes: maxHeader,
	}
	defer web.Close()
	failed := make(chan error, 1)
	go func() {
		failed <- web.Serve(netutil.LimitListener(gate.Lingering(listener, maxConnections), maxConnections))
	}()
	s.log.Info("serving", "zones", len(s.files))
	for {
		select {
		case err := <-failed:
			return err
		case <-reloads:
			err := s.load()
			if s.metrics.reloaded(err); err != nil {
				s.log.Error("reload failed: the zones stay as they were", "error", err)
			} else {
				s.log.Info("reloaded", "zones", len(s.files))
			}
		case <-ctx.Done():
			s.log.Info("draining")
			ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTime)
			defer cancel()
			if web.Shutdown(ctx) != nil {
				s.log.Warn("stopped before every request was answered", "waited", drainTime)
			}
			return nil
		}
	}
}

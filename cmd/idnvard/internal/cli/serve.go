package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/rdapserver"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/reload"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/server"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/dialect"
)

// A service is a server with all that runs beside it.
type service struct {
	*app
	config                server.Config
	listen, monitor, rdap string
	certFile, keyFile     string
	logFormat, logLevel   string
	extensions            []string

	address *net.TCPAddr
	hangups chan os.Signal
}

func (a *app) serveCommand() *cobra.Command {
	s := &service{app: a, config: server.Config{Limits: server.DefaultLimits}, hangups: make(chan os.Signal, 1)}
	c := &cobra.Command{
		Use: "serve", Short: "Serve EPP over TLS", Args: cobra.NoArgs,
		Long: "Serve EPP over TLS. SIGHUP reloads the zones, their tables and lists, and the certificate.\nSIGTERM answers the commands in progress, and stops.",
		Example: "  idnvard serve --zone example.toml\n" +
			"  idnvard serve --zone example.toml --db postgres:///registry --listen :700 --cert chain.pem --key key.pem",
		RunE: func(c *cobra.Command, _ []string) error {
			signal.Notify(s.hangups, syscall.SIGHUP) // early, since its default is to kill
			defer signal.Stop(s.hangups)
			if err := s.configure(); err != nil {
				return err
			}
			if err := a.prepare(c, zones); err != nil {
				return err
			}
			r, err := a.await(c.Context(), s.config.Log)
			if err != nil {
				return err
			}
			defer r.Close()
			return s.run(c.Context(), r)
		},
	}
	f, limits := c.Flags(), &s.config.Limits
	f.StringVar(&s.listen, "listen", "127.0.0.1:7700", "the `address` for EPP")
	f.StringVar(&s.monitor, "metrics", "", "the `address` for /metrics and /healthz (default none)")
	f.StringVar(&s.rdap, "rdap", "", "the `address` for RDAP lookups of domains and variants, over HTTP (default none)")
	f.StringVar(&s.certFile, "cert", "", "the server's certificate chain, a PEM `file` (default self-signed, on loopback only)")
	f.StringVar(&s.keyFile, "key", "", "the certificate's private key, a PEM `file`")
	f.BoolVar(&s.config.NeedClientCertificate, "require-client-cert", false, "refuse registrars that are bound to no client certificate")
	f.StringVar((*string)(&s.config.Advertising), "advertise", string(eppext.AsBoth), "list idn-1.0 in the greeting as an object, an extension or both")
	f.StringSliceVar(&s.extensions, "extension", nil, "also speak the extension of this `name`: "+strings.Join(dialect.Names(), ", ")+" (repeat it for several)")
	f.DurationVar(&a.options.TransferWait, "transfer-wait", a.options.TransferWait, "approve a transfer that is unanswered for this long")
	f.BoolVar(&a.options.HideContacts, "hide-contacts", false, "show a domain's registrant and contacts only to its sponsor, whoever knows its password")
	f.IntVar(&a.options.MaxNames, "max-names", a.options.MaxNames, "the most names in a check, or variants in a command")
	f.IntVar(&limits.FrameSize, "max-frame", limits.FrameSize, "the largest frame, in `bytes`")
	f.IntVar(&limits.Connections, "max-connections", limits.Connections, "the most open connections")
	f.IntVar(&limits.Sessions, "max-sessions", limits.Sessions, "the most sessions of one registrar")
	f.DurationVar(&limits.Login, "login-timeout", limits.Login, "close a connection that has not logged in after this long")
	f.DurationVar(&limits.Idle, "idle-timeout", limits.Idle, "close a session that is silent for this long")
	f.DurationVar(&limits.Frame, "frame-timeout", limits.Frame, "close a connection on which one frame takes this long")
	f.DurationVar(&limits.Command, "command-timeout", limits.Command, "answer 2400 to a command that takes this long")
	f.StringVar(&s.logFormat, "log-format", "text", "text or json")
	f.StringVar(&s.logLevel, "log-level", "info", "debug, info, warn or error")
	c.MarkFlagsRequiredTogether("cert", "key")
	return c
}

// configure checks the flags, before a database is created or a port opened.
func (s *service) configure() (err error) {
	l := s.config.Limits
	if min(l.FrameSize, l.Connections, l.Sessions, s.options.MaxNames) <= 0 || min(l.Login, l.Idle, l.Frame, l.Command, s.options.TransferWait) <= 0 {
		return errors.New("every limit, timeout and wait must be more than zero")
	}
	if s.config.Log, err = newLogger(s.stderr, s.logFormat, s.logLevel); err != nil {
		return err
	}
	dialects, err := dialect.Named(s.extensions...)
	if err != nil {
		return fmt.Errorf("--extension: %w", err)
	}
	s.config.Dialects = eppext.NewDialects(dialects...)
	if s.address, err = net.ResolveTCPAddr("tcp", s.listen); err != nil {
		return fmt.Errorf("--listen: %w", err)
	}
	s.config.Certificate, err = server.LoadCertificate(s.certFile, s.keyFile, s.address)
	return err
}

func newLogger(w io.Writer, format, levelName string) (*slog.Logger, error) {
	var level slog.Level
	if level.UnmarshalText([]byte(levelName)) != nil {
		return nil, fmt.Errorf("--log-level is debug, info, warn or error, not %q", levelName)
	}
	switch options := (&slog.HandlerOptions{Level: level}); format {
	case "text":
		return slog.New(slog.NewTextHandler(w, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(w, options)), nil
	}
	return nil, fmt.Errorf("--log-format is text or json, not %q", format)
}

func (s *service) run(ctx context.Context, r *registry.Registry) error {
	log := s.config.Log
	s.config.Registry = r
	epp, err := server.New(s.config)
	if err != nil {
		return err
	}
	reloader, err := reload.New(ctx, r, s.files, log, epp.CountAutomaticReload)
	if err != nil {
		return err
	}
	listener, err := net.ListenTCP("tcp", s.address)
	if err != nil {
		return err
	}
	defer listener.Close()
	for _, w := range []site{
		{"--metrics", "metrics and health", s.monitor, epp.Monitor(ctx)},
		{"--rdap", "RDAP", s.rdap, rdapserver.Handler(r, log)},
	} {
		stop, err := s.start(ctx, w)
		if err != nil {
			return err
		}
		defer stop()
	}
	if registrars, err := r.Registrars(ctx); err == nil && len(registrars) == 0 {
		log.Warn("nobody can log in yet: run idnvard registrar add")
	}
	reloader.TakeOver(ctx) // now that nothing can stop the start
	log.Info("listening", "address", listener.Addr().String(), "zones", len(s.zoneFiles),
		"certificate_sha256", string(registry.FingerprintOf(s.config.Certificate.Leaf())))

	var chores sync.WaitGroup
	chores.Go(func() { s.reloadOnHangup(ctx, reloader, epp) })
	chores.Go(func() { reloader.Watch(ctx) })
	chores.Go(func() { s.approveTransfers(ctx) })
	go lintZones(ctx, log, s.files) // which holds up neither the start nor the end
	epp.Serve(ctx, listener)
	chores.Wait()
	log.Info("stopped")
	return nil
}

func (s *service) reloadOnHangup(ctx context.Context, reloader *reload.Reloader, epp *server.Server) {
	for {
		select {
		case <-ctx.Done():
			s.config.Log.Info("draining")
			return
		case <-s.hangups:
		}
		err := reloader.Reload(ctx, s.config.Certificate.Reload)
		epp.CountReload(err)
		switch {
		case errors.Is(err, reload.ErrKept):
			s.config.Log.Warn("reloaded, except for the zones named above")
		case err != nil:
			s.config.Log.Error("reload failed, and the old zones and certificate stay", "error", err)
		default:
			s.config.Log.Info("reloaded")
		}
	}
}

func (s *service) approveTransfers(ctx context.Context) {
	ticker := time.NewTicker(max(50*time.Millisecond, min(10*time.Second, s.options.TransferWait/4)))
	defer ticker.Stop()
	for r := s.config.Registry; ; {
		if err := r.UnderTablesInForce(ctx, r.ApproveDueTransfers); err != nil && ctx.Err() == nil {
			s.config.Log.Error("cannot approve transfers that are due", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}

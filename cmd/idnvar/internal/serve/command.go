// Package serve is idnvar serve: the HTTP API of docs/reference/api.md and the page, behind one gate.
package serve

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"os"
	"os/exec"
	"os/signal"
	"syscall"

	"github.com/cli/browser"
	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/policy"
)

type flags struct {
	listen        string
	zones, hosts  []string
	open, verbose bool
}

// Command returns the serve command.
func Command() *cobra.Command {
	var f flags
	cmd := &cobra.Command{
		Use:   "serve [--listen ADDR] [--zone FILE]... [flags]",
		Short: "Serve a page for previews and editing, and an HTTP API",
		Long: `Serve a page on which to preview names and edit tables, and an HTTP API for
registries in any language, which /openapi.json describes.

The server keeps no registrations and writes no file. It has no accounts: beyond
loopback, it belongs behind the registry's own gateway. SIGHUP reads the zone files
again, and SIGTERM stops it once the requests in progress are answered.`,
		Example: `  idnvar serve --open
  idnvar serve --listen 127.0.0.1:9000 --zone example.toml --zone test.toml`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	cmd.Flags().StringVar(&f.listen, "listen", "127.0.0.1:8053", "`ADDR` to listen on; port 0 takes a free one")
	cmd.Flags().StringArrayVar(&f.zones, "zone", nil, "zone `FILE` to serve; may be repeated")
	cmd.Flags().BoolVar(&f.open, "open", false, "open the page in the browser")
	cmd.Flags().StringArrayVar(&f.hosts, "allow-host", nil, "host `NAME` under which a gateway offers this server; may be repeated")
	cmd.Flags().BoolVar(&f.verbose, "verbose", false, "log every request, and not only those that fail")
	cli.Complete(cmd, "listen")
	cli.Complete(cmd, "allow-host")
	cli.EncodingFlag(cmd)
	return cmd
}

func (f *flags) run(cmd *cobra.Command) error {
	if f.listen == "" { // which net.Listen would take for every interface
		return cli.Usagef("--listen needs an address, such as 127.0.0.1:8053")
	}
	level := slog.LevelInfo
	if f.verbose {
		level = slog.LevelDebug
	}
	log := slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), &slog.HandlerOptions{Level: level}))

	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	defer signal.Stop(hangups)
	s := &server{log: log, metrics: newMetrics(), files: f.zones, read: func(path string) (*policy.Zone, error) { return source.ReadZone(cmd, path) }}
	if err := s.load(); err != nil {
		return err
	}
	listener, err := net.Listen("tcp", f.listen)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --listen", err)
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the program at once

	addr := *listener.Addr().(*net.TCPAddr)
	options := gate.Options{Log: log, Loopback: addr.IP.IsLoopback(), Hosts: f.hosts}
	if !options.Loopback {
		log.Warn("listening beyond loopback with no accounts: keep this server behind a gateway", "address", addr.String())
	}
	if addr.IP.IsUnspecified() {
		addr.IP = net.IPv4(127, 0, 0, 1)
	}
	url := "http://" + addr.String() + "/"
	fmt.Fprintln(cmd.OutOrStdout(), "Serving on", url)
	if f.open {
		go func() {
			if err := openBrowser(url); err != nil {
				log.Warn("cannot start the browser: open the address yourself", "error", err)
			}
		}()
	}
	return s.serve(ctx, listener, options, hangups)
}

// openBrowser may not return until the browser is closed.
func openBrowser(url string) error {
	if program := os.Getenv("BROWSER"); program != "" && exec.Command(program, url).Run() == nil {
		return nil
	}
	return browser.OpenURL(url)
}

// Command idnvard is a reference registry: an EPP server for domains, hosts and
// IDN variants, with the commands that its operator needs. See docs/reference/server.md.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal does not wait for the drain
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

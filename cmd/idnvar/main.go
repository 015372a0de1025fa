// Command idnvar validates internationalized domain names, works out their
// variants, and helps to write the tables behind them. See docs/reference/cli.md.
package main

import (
	"context"
	"os"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/root"
)

func main() { os.Exit(int(cli.Run(context.Background(), root.Command()))) }

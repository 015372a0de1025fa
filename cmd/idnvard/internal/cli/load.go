package cli

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/load"
	"github.com/idnvar/idnvar/eppext/epp"
)

func loadCommand() *cobra.Command {
	var plan load.Plan
	var pattern, language string
	var create bool
	c := &cobra.Command{
		Use: "load ADDRESS REGISTRAR", Short: "Time a bounded load on a server on loopback", Args: cobra.ExactArgs(2),
		Long: "Send idn:check or idn:create commands to a server on loopback, and time the answers.\n" +
			"Any other address is refused. The registrar's password is read from standard input.",
		Example: "  idnvard load 127.0.0.1:7700 registrar-a --name 'grüße-#.example' --lang de",
		RunE: func(c *cobra.Command, args []string) (err error) {
			plan.Address, plan.Registrar = args[0], epp.ClientID(args[1])
			if pattern == "" {
				return errors.New("give the names to use with --name")
			}
			plan.Frame = func(i int) []byte {
				name := strings.ReplaceAll(pattern, "#", strconv.Itoa(i))
				if create {
					return load.Create(name, language, "load-test")
				}
				return load.Check(name, language)
			}
			if err := plan.Check(); err != nil {
				return err
			}
			if plan.Password, err = readPassword(c); err != nil {
				return err
			}
			result, err := load.Run(c.Context(), plan)
			if err != nil {
				return err
			}
			return printLoad(c, result)
		},
	}
	f := c.Flags()
	f.StringVar(&pattern, "name", "", "the domain `name` in each command; # stands for the command's number")
	f.StringVar(&language, "lang", "undefined", "the `language` of the names")
	f.BoolVar(&create, "create", false, "create the names, which stay registered, instead of checking them")
	f.IntVar(&plan.Sessions, "sessions", 4, fmt.Sprintf("sessions at once, at most %d", load.MaxSessions))
	f.IntVar(&plan.Commands, "commands", 10_000, fmt.Sprintf("stop after this many commands, at most %d", load.MaxCommands))
	f.DurationVar(&plan.Duration, "duration", time.Minute, fmt.Sprintf("stop after this long, at most %s", load.MaxDuration))
	return c
}

func printLoad(c *cobra.Command, r *load.Result) error {
	n := len(r.Latencies)
	w := table(c, fmt.Sprintf("commands\t%d in %s, %.0f a second", n, r.Elapsed.Round(time.Millisecond), float64(n)/r.Elapsed.Seconds()))
	at := func(q float64) time.Duration { return r.Quantile(q).Round(time.Microsecond) }
	fmt.Fprintf(w, "latency\tmedian %s, 99%% %s, longest %s\n", at(0.5), at(0.99), at(1))
	for _, code := range slices.Sorted(maps.Keys(r.Codes)) {
		fmt.Fprintf(w, "%d\t%d (%s)\n", code, r.Codes[code], code.Message())
	}
	return w.Flush()
}

package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/portfolio"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/policy"
)

func (a *app) exportCommand() *cobra.Command {
	return &cobra.Command{
		Use: "export", Short: "Write the zones' domains and hosts as JSON lines, passwords of domains included", Args: cobra.NoArgs,
		RunE: a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, _ []string) error {
			out := bufio.NewWriter(c.OutOrStdout())
			lines := json.NewEncoder(out)
			return cmp.Or(portfolio.Export(c.Context(), r, func(record portfolio.Record) error { return lines.Encode(record) }), out.Flush())
		}),
	}
}

func (a *app) importCommand() *cobra.Command {
	return &cobra.Command{
		Use: "import FILE", Short: "Record an existing portfolio, and list related domains", Args: cobra.ExactArgs(1),
		Long: "Record the domains and hosts in a file of JSON lines, as export writes them, and list the\n" +
			"domains that are related. A file with a mistake imports nothing. An import that was stopped\n" +
			"can be run again. The exit status is 1 if anything was skipped or is against a zone's policy.",
		Example: `  {"domain": {"name": "grüße.example", "registrar": "registrar-a", "registrant": "holder-1", "languages": ["de"]}}`,
		RunE:    a.with(zones|existing, runImport),
	}
}

func runImport(c *cobra.Command, r *registry.Registry, args []string) error {
	file, err := os.Open(args[0])
	if err != nil {
		return err
	}
	defer file.Close()
	// An import keeps little and allocates much. This block, whose pages are never
	// touched, makes collections rarer without multiplying a large heap as GOGC would.
	defer runtime.KeepAlive(make([]byte, 48<<20))
	var found error
	counts := make(map[policy.Outcome]int)
	p := newProgress(c.ErrOrStderr(), "records done")
	err = portfolio.Import(c.Context(), r, jsonLines(file), func(f portfolio.Finding) {
		if f.Outcome != "" {
			counts[f.Outcome]++
			p.set(p.count + 1)
		}
		if f.Problem != nil {
			found = errFound
			out := c.OutOrStdout()
			if f.Name == "" { // a mistake in the file is an error, not part of the report
				out = c.ErrOrStderr()
			}
			fmt.Fprintf(out, "%s:%d: %s%s\n", args[0], f.Line, subject(f), describe(f.Problem))
		}
	})
	if !errors.Is(err, portfolio.ErrMistakes) {
		fmt.Fprintf(c.ErrOrStderr(), "%d added, %d already there, %d skipped\n", counts[policy.Added], counts[policy.Present], counts[policy.Skipped])
	}
	if err != nil {
		return err
	}
	return cmp.Or(reportGroups(c, r), found)
}

func subject(f portfolio.Finding) string {
	switch {
	case f.Name == "":
		return ""
	case f.Outcome == policy.Skipped:
		return string(f.Name) + " was skipped: "
	case f.Outcome == policy.Added:
		return string(f.Name) + " was added, though the zone would refuse it today: "
	}
	return string(f.Name) + ": "
}

// maxLine bounds one line of a portfolio, in bytes.
const maxLine = 1 << 20

// jsonLines reads a file of JSON lines. Blank lines are skipped.
func jsonLines(file *os.File) portfolio.Source {
	return func(visit func(int, []byte) error) error {
		if _, err := file.Seek(0, io.SeekStart); err != nil {
			return fmt.Errorf("a portfolio is read more than once, so it must be a file and not a pipe: %w", err)
		}
		text, err := textfile.NewReader(file, "")
		if err != nil {
			return fmt.Errorf("%s: %w", file.Name(), err)
		}
		lines, number := bufio.NewScanner(text), 0
		lines.Buffer(nil, maxLine)
		for lines.Scan() {
			number++
			if text := bytes.TrimSpace(lines.Bytes()); len(text) > 0 {
				if err := visit(number, text); err != nil {
					return err
				}
			}
		}
		if errors.Is(lines.Err(), bufio.ErrTooLong) {
			return fmt.Errorf("%s:%d: a line has at most %d bytes, and holds one record", file.Name(), number+1, maxLine)
		}
		return lines.Err()
	}
}

package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/idnvar/idnvar/cmd/internal/groups"
	"github.com/spf13/cobra"
)

// A format is the value of --format.
type format string

const (
	asText format = "text"
	asJSON format = "json"
)

func (f *format) addFlag(c *cobra.Command) { c.Flags().Var(f, "format", "text or json") }
func (f *format) String() string           { return string(*f) }
func (f *format) Type() string             { return "format" }

func (f *format) Set(text string) error {
	if *f = format(text); *f != asText && *f != asJSON {
		return errors.New("it is text or json")
	}
	return nil
}

func (f *format) writer(c *cobra.Command) reportWriter {
	if *f == asJSON {
		return &jsonReport{out: c.OutOrStdout()}
	}
	return textReport{c.OutOrStdout(), c.ErrOrStderr()}
}

type reportWriter interface {
	group(groups.Group) error
	end(groups.Counts) error
}

type textReport struct{ out, counts io.Writer }

// group leaves the heading bare, because scripts match it whole.
func (w textReport) group(g groups.Group) error {
	text := string(g.Verdict) + ":\n"
	for _, n := range g.Names {
		text += fmt.Sprintf("  %s  registrar %q, registrant %q", n.Name, n.Registrar, n.Registrant)
		if n.VariantOf != "" {
			text += ", variant of " + n.VariantOf
		}
		if g.New != nil && *g.New {
			text += ", new group"
		}
		if n.Unicode != n.Name {
			text += "  " + printable(n.Unicode)
		}
		text += "\n"
	}
	_, err := io.WriteString(w.out, text)
	return err
}

func (w textReport) end(s groups.Counts) error {
	if s.All != (groups.Tally{}) {
		fmt.Fprintf(w.counts, "groups: %d conflict and %d unclear, which need a decision; %d related, which need none\n",
			s.All.Conflict, s.All.Unclear, s.All.Related)
	}
	if s.All != s.Undated {
		fmt.Fprintf(w.counts, "new with this change: %d conflict, %d unclear, %d related\n", s.New.Conflict, s.New.Unclear, s.New.Related)
	}
	return nil
}

// A jsonReport is one object, with a line for each group. A report that fails is left
// unclosed, so that no reader can take it for the whole.
type jsonReport struct {
	out   io.Writer
	begun bool
}

const jsonOpening = `{"groups":[`

func (w *jsonReport) group(g groups.Group) error {
	before := jsonOpening
	if w.begun {
		before = ","
	}
	w.begun = true
	data, err := json.Marshal(g)
	_, failure := fmt.Fprintf(w.out, "%s\n%s", before, data)
	return cmp.Or(err, failure)
}

func (w *jsonReport) end(s groups.Counts) error {
	before := jsonOpening
	if w.begun {
		before = "\n"
	}
	data, err := json.Marshal(s)
	_, failure := fmt.Fprintf(w.out, "%s],\"counts\":%s}\n", before, data)
	return cmp.Or(err, failure)
}

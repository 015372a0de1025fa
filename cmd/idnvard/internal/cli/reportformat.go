package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/internal/groups"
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
		return jsonReport{&jsonList{out: c.OutOrStdout(), member: "groups"}}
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
		apart := ""
		if s.All.Apart > 0 {
			apart = fmt.Sprintf(" and %d apart", s.All.Apart)
		}
		fmt.Fprintf(w.counts, "groups: %d conflict and %d unclear, which need a decision; %d related%s, which need none\n",
			s.All.Conflict, s.All.Unclear, s.All.Related, apart)
	}
	if s.All != s.Undated {
		fmt.Fprintf(w.counts, "new with this change: %d conflict, %d unclear, %d related\n", s.New.Conflict, s.New.Unclear, s.New.Related)
	}
	if s.New.Related > 0 {
		fmt.Fprintln(w.counts, "The domains of a new related group may change holder together from now on. If they are two customers', as behind a privacy service, part them with idnvard move --alone.")
	}
	return nil
}

// A jsonList is one object with a long list, written as it comes with a line for each item. If
// the work fails it is left unclosed, so that no reader can take it for the whole.
type jsonList struct {
	out    io.Writer
	member string
	begun  bool
}

func addTo[T any](l *jsonList, item T) error {
	before := fmt.Sprintf("{%q:[", l.member)
	if l.begun {
		before = ","
	}
	l.begun = true
	data, err := json.Marshal(item)
	_, failure := fmt.Fprintf(l.out, "%s\n%s", before, data)
	return cmp.Or(err, failure)
}

// endList closes the object with one more member.
func endList[T any](l *jsonList, member string, value T) error {
	before := fmt.Sprintf("{%q:[", l.member)
	if l.begun {
		before = "\n"
	}
	data, err := json.Marshal(value)
	_, failure := fmt.Fprintf(l.out, "%s],%q:%s}\n", before, member, data)
	return cmp.Or(err, failure)
}

type jsonReport struct{ *jsonList }

func (w jsonReport) group(g groups.Group) error { return addTo(w.jsonList, g) }
func (w jsonReport) end(s groups.Counts) error  { return endList(w.jsonList, "counts", s) }

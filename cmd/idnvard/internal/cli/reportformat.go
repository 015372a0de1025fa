package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/policy"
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
	group(*policy.Zone, verdict, policy.Group) error
	end(summary) error
}

// primaryOf returns "" for a record that is no variant.
func primaryOf(r policy.Record) string {
	if r.Primary == r.Name || r.Primary.IsZero() {
		return ""
	}
	return r.Primary.ASCII()
}

type textReport struct{ out, counts io.Writer }

// group leaves the heading bare, because scripts match it whole.
func (w textReport) group(_ *policy.Zone, v verdict, g policy.Group) error {
	text := string(v) + ":\n"
	for _, r := range g.Records {
		text += fmt.Sprintf("  %s  registrar %q, registrant %q", r.Name.ASCII(), r.Holder.Registrar, r.Holder.Registrant)
		if primary := primaryOf(r); primary != "" {
			text += ", variant of " + primary
		}
		if g.Novelty == policy.NewGroup {
			text += ", new group"
		}
		if r.Name.IsIDN() {
			text += "  " + printable(r.Name.Unicode())
		}
		text += "\n"
	}
	_, err := io.WriteString(w.out, text)
	return err
}

func (w textReport) end(s summary) error {
	if s.All != (tally{}) {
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

type jsonGroup struct {
	Zone    string     `json:"zone"`
	Verdict verdict    `json:"verdict"`
	New     *bool      `json:"new"`
	Names   []jsonName `json:"names"`
}

type jsonName struct {
	Name       string `json:"name"`
	Unicode    string `json:"unicode"`
	VariantOf  string `json:"variant_of,omitempty"`
	Registrar  string `json:"registrar"`
	Registrant string `json:"registrant"`
}

const jsonOpening = `{"groups":[`

func (w *jsonReport) group(zone *policy.Zone, v verdict, g policy.Group) error {
	j := jsonGroup{Zone: zone.Name().ASCII(), Verdict: v}
	if g.Novelty != "" {
		j.New = new(g.Novelty == policy.NewGroup)
	}
	for _, r := range g.Records {
		j.Names = append(j.Names, jsonName{r.Name.ASCII(), r.Name.Unicode(), primaryOf(r), r.Holder.Registrar, r.Holder.Registrant})
	}
	before := jsonOpening
	if w.begun {
		before = ","
	}
	w.begun = true
	data, err := json.Marshal(j)
	_, failure := fmt.Fprintf(w.out, "%s\n%s", before, data)
	return cmp.Or(err, failure)
}

func (w *jsonReport) end(s summary) error {
	before := jsonOpening
	if w.begun {
		before = "\n"
	}
	data, err := json.Marshal(s)
	_, failure := fmt.Fprintf(w.out, "%s],\"counts\":%s}\n", before, data)
	return cmp.Or(err, failure)
}

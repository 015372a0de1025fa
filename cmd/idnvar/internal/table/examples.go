package table

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/table/view"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// maxSurplus is the most unexpected variants that are named for one set.
const maxSurplus = 10

type exampleResult struct {
	Label    string   `json:"label"`
	Line     int      `json:"line"`
	Passed   bool     `json:"passed"`
	Problems []string `json:"problems"`
}

func testCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "test [flags] TABLE",
		Short: "Check a table against the examples that it carries",
		Long: `Check a table against the examples that it carries. The exit status is 1 if one
fails, or if there are none. An example looks like this:

  [[example]]
  label       = "grüße"
  recommended = ["gruesse"]
  reserved    = ["grueße", "grüsse"]`,
		Example: "  idnvar table test de.toml",
	}
	from, format, profile := addLoader(cmd), cli.FormatFlag(cmd, cli.JSON), cli.ProfileFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		t, err := from.one(args)
		if err != nil {
			return err
		}
		compiled, err := variants.Compile(t)
		if err != nil {
			return err
		}
		results, failed := []exampleResult{}, 0
		for _, ex := range t.Examples {
			e := examiner{table: compiled, profile: *profile, problems: []string{}}
			if e.examine(ex); len(e.problems) > 0 {
				failed++
			}
			results = append(results, exampleResult{ex.Label, ex.Line, len(e.problems) == 0, e.problems})
		}
		if len(results) == 0 {
			cli.Notef(cmd, "%s has no examples, so nothing was tested; see 'idnvar table test --help'", t.File)
		}
		if *format == cli.JSON {
			err = writeJSON(cmd.OutOrStdout(), map[string][]exampleResult{"examples": results})
		} else {
			err = writeResults(cmd.OutOrStdout(), t.File, results, failed)
		}
		if err != nil {
			return err
		}
		return cli.Found(failed > 0 || len(results) == 0)
	}
	return cmd
}

func writeResults(out io.Writer, file string, results []exampleResult, failed int) error {
	w, style := bufio.NewWriter(out), term.StyleFor(out)
	for _, r := range results {
		if !r.Passed {
			fmt.Fprintf(w, "%s: %s: %s\n", place(file, r.Line), term.Name(r.Label), style.Bad("failed"))
		}
		for _, problem := range r.Problems {
			fmt.Fprintf(w, "  %s\n", term.Message(problem))
		}
	}
	fmt.Fprintf(w, "%d of %s passed\n", len(results)-failed, term.Count(len(results), "example"))
	return w.Flush()
}

// An examiner checks one example.
type examiner struct {
	table    *variants.Table
	profile  charprep.Profile
	problems []string
}

func (e *examiner) problemf(format string, args ...any) {
	e.problems = append(e.problems, fmt.Sprintf(format, args...))
}

func (e *examiner) examine(ex tables.Example) {
	var set *variants.Set
	name, err := source.Prepare(e.profile, ex.Label)
	if err == nil && !name.Parent().IsZero() {
		e.problemf("an example is a name without its zone: write %s", term.Name(name.Label()))
		return
	}
	if err == nil {
		set, err = view.Registrable(name, e.table)
	}
	switch {
	case err == nil && ex.Refused:
		e.problemf("it should be refused, but the table accepts it")
	case err != nil && !ex.Refused:
		e.problemf("it should be accepted, but is refused: %v", err)
	case err == nil:
		reserved := slices.DeleteFunc(set.Dispositions(), func(d tables.Disposition) bool { return d == tables.Activated })
		e.compare(set, "recommended", ex.Recommended, tables.Activated)
		e.compare(set, "reserved", ex.Reserved, reserved...)
		e.compare(set, "allocatable", ex.Allocatable, tables.Allocatable)
		if err := set.Err(); err != nil {
			e.problemf("%v", err)
		}
	}
}

// compare checks that expected, unless it is nil, is all the variants of some dispositions.
// It lists little more than expected holds, however large the set is.
func (e *examiner) compare(set *variants.Set, title string, expected []string, dispositions ...tables.Disposition) {
	if expected == nil {
		return
	}
	wanted := map[charprep.Name]bool{}
	for _, text := range expected {
		name, err := source.Prepare(e.profile, text)
		d := tables.Invalid
		if err == nil {
			wanted[name] = true
			d, _, err = set.Match(name)
		}
		switch {
		case err != nil:
			e.problemf("%s should be %s, but: %v", term.Name(text), title, err)
		case name == set.Primary().Name:
			e.problemf("%s should be %s, but is the label itself", term.Name(text), title)
		case d == tables.Invalid:
			e.problemf("%s should be %s, but is not a variant", term.Name(text), title)
		case !slices.Contains(dispositions, d):
			e.problemf("%s should be %s, but is %s", term.Name(text), title, d)
		}
	}
	var surplus []string
	for _, d := range dispositions {
		for v := range set.List(d) {
			if len(surplus) > maxSurplus {
				break
			}
			if !wanted[v.Name] {
				surplus = append(surplus, term.Name(v.Name.Unicode()))
			}
		}
	}
	if len(surplus) > maxSurplus {
		surplus[maxSurplus] = "and more"
	}
	if len(surplus) > 0 {
		e.problemf("%s, but not in the example: %s", title, strings.Join(surplus, ", "))
	}
}

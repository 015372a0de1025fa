package table

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/harmonize"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

func harmonizeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "harmonize [flags] TABLE [OTHER...]",
		Short: "Write a table with its missing variants added as blocked",
		Long: `Write a table as TOML, with what is missing added as blocked: the mappings that the
other tables have for its characters, and those that symmetry and transitivity demand.

The result accepts the same names, and every variant keeps its disposition. What was
added is listed on standard error. The exit status is 1 if a mapping had to be left out.`,
		Example: `  idnvar table harmonize mine.toml --output complete.toml
  idnvar table harmonize latin.toml cyrillic.toml greek.xml > latin-2.toml`,
	}
	from, deliver := addLoader(cmd), addOutput(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		t, err := from.one(args[:min(1, len(args))])
		if err != nil {
			return err
		}
		var others []*tables.Table
		for _, arg := range args[min(1, len(args)):] {
			other, err := from.load(arg)
			if err != nil {
				return err
			}
			others = append(others, other)
		}
		result, err := harmonize.Table(cmd.Context(), t, others...)
		if err != nil {
			return err
		}
		var text bytes.Buffer
		if err := result.Table.WriteTOML(&text); err != nil {
			return err
		}
		if err := deliver(text.Bytes()); err != nil {
			return err
		}
		r := report.New(cmd.ErrOrStderr(), cli.Text, "Table "+t.Name()+", harmonized", language.Und)
		WriteHarmonized(r, result, 0, from.doubted)
		return cmp.Or(r.End(), cli.Found(len(result.LeftOut) > 0))
	}
	return cmd
}

// WriteHarmonized is told of the tables that were read in part.
func WriteHarmonized(r report.Writer, h harmonize.Result, most int, doubted []string) {
	claim := coverage.Claim{Found: true, Text: display.Count(len(h.Added), "mapping") + " added as blocked"}
	if len(h.LeftOut) > 0 {
		claim.Text += fmt.Sprintf(", and %d left out", len(h.LeftOut))
	} else if len(h.Added) == 0 {
		claim = coverage.Claim{Text: "Nothing is missing"}
	}
	c := coverage.Whole(len(h.Table.Entries), claim)
	c.ReadInPart(doubted...)
	r.Conclusion(c)
	if len(h.Added) > 0 && slices.ContainsFunc(h.Table.Examples, func(e tables.Example) bool { return e.Reserved != nil }) {
		r.Paragraph(`An example that lists a reserved set may now lack some names: run "idnvar table test".`)
	}
	var plain []string
	for _, m := range h.InASCII {
		plain = append(plain, display.Escape(fmt.Sprintf("%s and %s", min(m.Chars, m.Target), max(m.Chars, m.Target))))
	}
	if slices.Sort(plain); len(plain) > 0 {
		r.Paragraph("Warning: plain ASCII names now block each other where they differ in " + strings.Join(slices.Compact(plain), ", or ") +
			". If that is not meant, remove the variant that joins the two, and harmonize again.")
	}
	mapping := func(m harmonize.Mapping, why string) []report.Markup {
		return []report.Markup{
			report.Join(" ", report.OrNothing(r, m.Chars), "to", report.OrNothing(r, m.Target)), r.Detail(report.CodesOf(m.Chars, m.Target)),
			r.Prose(view.Join(", ", why, view.Where(m.Condition()))),
		}
	}
	report.Section(r, most, h.Added, "Added as blocked", nil, func(m harmonize.Mapping) []report.Markup {
		switch m.Cause {
		case harmonize.OtherTable:
			return mapping(m, "from "+m.Table)
		case harmonize.Revived:
			return mapping(m, "had no effect while its target was not listed")
		default:
			return mapping(m, "for "+string(m.Cause))
		}
	})
	listed := func(chars tables.Sequence) []report.Markup {
		return []report.Markup{report.OrNothing(r, chars), r.Detail(display.CodePoints(string(chars))), r.Prose(view.Names(chars))}
	}
	report.Section(r, most, h.VariantOnly, "Now listed for variants only: no primary may hold them", nil, listed)
	report.Section(r, most, h.Sequences, "Sequences of the table's own characters, now listed to carry mappings", nil, listed)
	report.Section(r, most, h.Rules, "Rules copied as contexts", nil, func(name tables.Identifier) []report.Markup { return []report.Markup{r.Prose(string(name))} })
	report.Section(r, most, h.Actions, "Actions added", nil, func(words string) []report.Markup { return []report.Markup{r.Prose(words)} })
	report.Section(r, most, h.LeftOut, "Left out: still missing, and yours to decide", nil, func(o harmonize.Omission) []report.Markup {
		return mapping(o.Mapping, o.Reason)
	})
}

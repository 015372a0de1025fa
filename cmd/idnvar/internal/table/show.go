package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/tables"
)

func showCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show [flags] TABLE",
		Short: "Show a table's characters, variants and rules",
		Long: `Show a table's characters, variants and rules. Beside each variant stands the
disposition of a label that takes that variant and no other.`,
		Example: `  idnvar table show de
  idnvar table show --format html arabic.xml > arabic.html`,
	}
	from, format, most := addLoader(cmd), cli.FormatFlag(cmd, cli.JSON, cli.HTML), report.AddLimit(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		t, err := from.one(args)
		if err != nil {
			return err
		}
		if *format == cli.JSON {
			return record.WriteDocument(cmd.OutOrStdout(), view.Of(t).Summary())
		}
		r := report.New(cmd.OutOrStdout(), *format, "Table "+t.Name(), languageOf(t))
		if len(args) == 0 || isTag(args[0]) {
			r.Paragraph("This built-in table is model-written: review it before a registry relies on it.")
		}
		show(r, view.Of(t), most.Under(*format))
		return r.End()
	}
	return cmd
}

func show(r report.Writer, t *view.Table, most int) {
	// A description of many pages must not bury the table.
	const brief = 8
	description := t.Description()
	opening := description
	if len(description) > brief {
		opening = []string{"The description is at the end."}
	}
	for _, line := range opening {
		r.Paragraph(line)
	}
	facts := []string{"Entries: " + strconv.Itoa(t.Size())}
	if t.Meta.Version != "" {
		facts = append(facts, "version: "+t.Meta.Version)
	}
	if t.Meta.VersionComment != "" {
		facts[len(facts)-1] += " (" + t.Meta.VersionComment + ")"
	}
	r.Paragraph(strings.Join(append(facts, "digest: "+string(t.Digest()[:12])), ", "))

	varied := slices.DeleteFunc(slices.Clone(t.Entries), func(e view.Entry) bool { return len(e.Variants) == 0 })
	report.Section(r, most, varied, "Characters with variants", []string{"Character", "Code points", "Variants"}, func(e view.Entry) []report.Markup {
		return []report.Markup{report.OrNothing(r, e.Chars), r.Detail(display.CodePoints(string(e.Chars))), variantsOf(r, e)}
	})
	for _, part := range []struct {
		standing view.Standing
		heading  string
	}{{view.Admitted, "Repertoire"}, {view.VariantOnly, "Only in variants"}, {view.SwitchedOff, "Switched off"}} {
		report.Section(r, most, runs(t.Entries, part.standing), part.heading, []string{"Character", "Code points", "Name"}, func(e view.Entry) []report.Markup {
			shown, codes, name := report.OrNothing(r, e.Chars), display.CodePoints(string(e.Chars)), view.Names(e.Chars)
			if e.Last != 0 {
				shown, codes = report.Join("..", shown, r.Chars(string(e.Last))), codes+".."+display.CodePoints(string(e.Last))
				name = display.Count(int(e.Last-[]rune(e.Chars)[0])+1, "character")
			}
			return []report.Markup{shown, r.Detail(codes), report.Join(" ", r.Prose(view.Join(", ", name, view.Where(e.Context))), comment(r, e.Remark()))}
		})
	}
	definition := func(d tables.Definition) []report.Markup {
		return []report.Markup{r.Word(string(d.Name)), r.Below(r.Detail(d.String()), comment(r, d.Expr.Comment))}
	}
	report.Section(r, most, t.Classes, "Classes", []string{"Class", "Members"}, definition)
	report.Section(r, most, t.Rules, "Rules", []string{"Rule", "Pattern"}, definition)
	report.Section(r, most, t.Actions, "Actions: the first that applies decides", []string{"Disposition", "Condition"}, func(a tables.Action) []report.Markup {
		return []report.Markup{r.Disposition(a.Disposition), r.Below(r.Prose(view.When(a)), comment(r, a.Comment))}
	})
	report.Section(r, most, coinedTypes(t), "Variant types", []string{"Type", "Meaning"}, func(kind tables.VariantType) []report.Markup {
		return []report.Markup{r.Word(string(kind)), r.Prose(notation.TypeMeaning(string(kind)))}
	})
	if len(description) > brief {
		report.Section(r, most, description, "Description", []string{""}, func(line string) []report.Markup { return []report.Markup{r.Prose(line)} })
	}
}

// coinedTypes returns the types in the actions that the short form has made up.
func coinedTypes(t *view.Table) (coined []tables.VariantType) {
	for _, a := range t.Actions {
		for _, kind := range a.Types {
			if notation.TypeMeaning(string(kind)) != "" && !slices.Contains(coined, kind) {
				coined = append(coined, kind)
			}
		}
	}
	return coined
}

// variantsOf lists the variants of e, and below them their comments, each once.
func variantsOf(r report.Writer, e view.Entry) report.Markup {
	var (
		variants []report.Markup
		comments []string
		about    = map[string][]report.Markup{}
	)
	for _, v := range e.Variants {
		shown := report.Join(" ", report.OrNothing(r, v.Target), report.Aside(r, e.Contrast(v.Target)))
		variants = append(variants, report.Join(" ", shown, r.Disposition(v.Effect), r.Detail(view.Where(v.Context))))
		if about[v.Comment] = append(about[v.Comment], shown); v.Comment != "" && len(about[v.Comment]) == 1 {
			comments = append(comments, v.Comment)
		}
	}
	lines := []report.Markup{report.Join(", ", variants...)}
	for _, text := range comments {
		if len(about[text]) == len(variants) {
			about[text] = nil
		}
		lines = append(lines, report.Join(" ", report.Join(", ", about[text]...), comment(r, text)))
	}
	return r.Below(lines...)
}

// comment sets the table's own words apart from ours.
func comment(r report.Writer, text string) report.Markup {
	if strings.TrimSpace(text) == "" {
		return ""
	}
	return r.Prose("# " + text)
}

// runs returns the entries of one standing, with ASCII letters and digits that follow each
// other joined into ranges: everybody knows those.
func runs(entries []view.Entry, standing view.Standing) (joined []view.Entry) {
	for _, e := range entries {
		if e.Standing != standing || e.Chars == "" { // that entry only undoes null variants
			continue
		}
		if i := slices.IndexFunc(joined[:min(len(joined), 128)], func(run view.Entry) bool { return continues(run, e) }); i >= 0 {
			joined[i].Last = max(e.Last, rune(e.Chars[0]))
		} else {
			joined = append(joined, e)
		}
	}
	return joined
}

func continues(run, e view.Entry) bool {
	return len(e.Chars) == 1 && len(run.Chars) == 1 && run.Context == e.Context && run.Remark() == e.Remark() &&
		max(run.Last, rune(run.Chars[0]))+1 == rune(e.Chars[0])
}

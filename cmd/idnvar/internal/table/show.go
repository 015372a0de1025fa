package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// defaultLimit is how many rows of one kind a terminal gets, unless told otherwise.
const defaultLimit = 100

// A limit is --limit, whose default applies to text alone.
type limit struct {
	cmd  *cobra.Command
	rows uint
}

func addLimit(cmd *cobra.Command) *limit {
	l := &limit{cmd: cmd}
	cmd.Flags().UintVar(&l.rows, "limit", defaultLimit, "show at most `N` rows of each kind, or all with 0; a page has all unless this is given")
	return l
}

func (l *limit) under(format cli.Format) int {
	if format != cli.Text && !l.cmd.Flags().Changed("limit") {
		return 0
	}
	return int(min(l.rows, 1<<31-1))
}

// section writes a section with a row for each of items, up to most, if there are any.
func section[T any](r report, most int, items []T, heading string, columns []string, row func(T) []markup) {
	if len(items) == 0 {
		return
	}
	r.section(heading, columns...)
	for i, item := range items {
		if i == most && most > 0 {
			r.paragraph(fmt.Sprintf("... and %s; --limit 0 shows all", display.Count(len(items)-i, "more row")))
			break
		}
		r.row(row(item)...)
	}
}

func showCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show [flags] TABLE",
		Short: "Show a table's characters, variants and rules",
		Long: `Show a table's characters, variants and rules. Beside each variant stands the
disposition of a label that takes that variant and no other.`,
		Example: `  idnvar table show de
  idnvar table show --format html arabic.xml > arabic.html`,
	}
	from, format, most := addLoader(cmd), cli.FormatFlag(cmd, cli.JSON, cli.HTML), addLimit(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		t, err := from.one(args)
		if err != nil {
			return err
		}
		if *format == cli.JSON {
			return record.WriteDocument(cmd.OutOrStdout(), view.Of(t).Summary())
		}
		r := newReport(cmd.OutOrStdout(), *format, "Table "+t.Name(), languageOf(t))
		show(r, view.Of(t), most.under(*format))
		return r.end()
	}
	return cmd
}

func show(r report, t *view.Table, most int) {
	// A description of many pages must not bury the table.
	const brief = 8
	description := t.Description()
	opening := description
	if len(description) > brief {
		opening = []string{"The description is at the end."}
	}
	for _, line := range opening {
		r.paragraph(line)
	}
	facts := []string{"Entries: " + strconv.Itoa(t.Size())}
	if t.Meta.Version != "" {
		facts = append(facts, "version: "+t.Meta.Version)
	}
	if t.Meta.VersionComment != "" {
		facts[len(facts)-1] += " (" + t.Meta.VersionComment + ")"
	}
	r.paragraph(strings.Join(append(facts, "digest: "+string(t.Digest()[:12])), ", "))

	varied := slices.DeleteFunc(slices.Clone(t.Entries), func(e view.Entry) bool { return len(e.Variants) == 0 })
	section(r, most, varied, "Characters with variants", []string{"Character", "Code points", "Variants"}, func(e view.Entry) []markup {
		return []markup{orNothing(r, e.Chars), r.detail(display.CodePoints(string(e.Chars))), variantsOf(r, e)}
	})
	for _, part := range []struct {
		standing view.Standing
		heading  string
	}{{view.Admitted, "Repertoire"}, {view.VariantOnly, "Only in variants"}, {view.SwitchedOff, "Switched off"}} {
		section(r, most, runs(t.Entries, part.standing), part.heading, []string{"Character", "Code points", "Name"}, func(e view.Entry) []markup {
			shown, codes, name := orNothing(r, e.Chars), display.CodePoints(string(e.Chars)), namesOf(e.Chars)
			if e.Last != 0 {
				shown, codes = join("..", shown, r.chars(string(e.Last))), codes+".."+display.CodePoints(string(e.Last))
				name = display.Count(int(e.Last-[]rune(e.Chars)[0])+1, "character")
			}
			return []markup{shown, r.detail(codes), join(" ", r.prose(view.Join(", ", name, view.Where(e.Context))), comment(r, e.Remark()))}
		})
	}
	definition := func(d tables.Definition) []markup {
		return []markup{r.word(string(d.Name)), r.below(r.detail(d.String()), comment(r, d.Expr.Comment))}
	}
	section(r, most, t.Classes, "Classes", []string{"Class", "Members"}, definition)
	section(r, most, t.Rules, "Rules", []string{"Rule", "Pattern"}, definition)
	section(r, most, t.Actions, "Actions: the first that applies decides", []string{"Disposition", "Condition"}, func(a tables.Action) []markup {
		return []markup{r.disposition(a.Disposition), r.below(r.prose(view.When(a)), comment(r, a.Comment))}
	})
	if len(description) > brief {
		section(r, most, description, "Description", []string{""}, func(line string) []markup { return []markup{r.prose(line)} })
	}
}

// variantsOf lists the variants of e, and below them their comments, each once.
func variantsOf(r report, e view.Entry) markup {
	var (
		variants []markup
		comments []string
		about    = map[string][]markup{}
	)
	for _, v := range e.Variants {
		shown := join(" ", orNothing(r, v.Target), aside(r, e.Contrast(v.Target)))
		variants = append(variants, join(" ", shown, r.disposition(v.Effect), r.detail(view.Where(v.Context))))
		if about[v.Comment] = append(about[v.Comment], shown); v.Comment != "" && len(about[v.Comment]) == 1 {
			comments = append(comments, v.Comment)
		}
	}
	lines := []markup{join(", ", variants...)}
	for _, text := range comments {
		if len(about[text]) == len(variants) {
			about[text] = nil
		}
		lines = append(lines, join(" ", join(", ", about[text]...), comment(r, text)))
	}
	return r.below(lines...)
}

// comment sets the table's own words apart from ours.
func comment(r report, text string) markup {
	if strings.TrimSpace(text) == "" {
		return ""
	}
	return r.prose("# " + text)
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

func orNothing(r report, chars tables.Sequence) markup {
	if chars == "" {
		return r.prose("(nothing)")
	}
	return r.chars(string(chars))
}

func namesOf(chars tables.Sequence) string { return view.Names(chars) }

package names

import (
	"iter"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/internal/workbench"
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

const defaultLimit = 20

func variantsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "variants (--lang TAG | --table FILE | --zone FILE) [flags] NAME...",
		Short: "Show the primary, recommended and reserved sets of names",
		Long: `Show the three sets of each name:

  primary      the name applied for, normalised
  recommended  the variants that are provisioned with it
  reserved     every other variant: its holder may activate the allocatable ones

With several tables a name must be valid in each, and the sets are their union.`,
		Example: `  idnvar variants --lang de probestück.example
  idnvar variants --table arabic.xml --format html مكان > preview.html
  idnvar variants --zone zone.toml --limit 0 --format jsonl --input names.txt`,
	}
	from, format, list := source.AddFlags(cmd), cli.FormatFlag(cmd, cli.JSON, cli.JSONL, cli.CSV, cli.HTML), namelist.AddFlags(cmd)
	limit := cmd.Flags().Int("limit", defaultLimit, "list at most `N` names of each set; 0 lists them all")
	cli.Complete(cmd, "limit")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *limit < 0 {
			return cli.Usagef("--limit cannot be negative; 0 lists everything")
		}
		s, err := from.Open()
		if err != nil {
			return err
		}
		columns := rowColumns("set", "unicode", "ascii", "disposition", "unlisted")
		l := lister{newDocument(cmd, *format, columns...), s, *limit}
		l.title = "Variants"
		return l.answer(cmd, list, args, costlyRun, l.list)
	}
	return cmd
}

type lister struct {
	document
	source *workbench.Source
	limit  int
}

// A listing is the answer for one entry. Its sets are listed as they are written.
type listing struct {
	workbench.Verdict
	entry      namelist.Entry
	evaluation *policy.Evaluation
	counts     variants.Counts
	sets       []*set // recommended, then reserved
}

// A set is the recommended or the reserved variants of a name.
type set struct {
	name, heading string
	all           iter.Seq[variants.Variant]
	size          *big.Int
	exact         bool
	limit, listed int
	truncated     bool // by the limit
}

func (l *lister) list(out *batch.Output, e namelist.Entry) (found bool) {
	got := l.evaluate(e)
	switch l.format {
	case cli.Text:
		l.writeText(out, got)
	case cli.HTML:
		l.writeHTML(out, got)
	case cli.CSV:
		writeCSV(out, got)
	default:
		l.writeJSON(out, got)
	}
	return !got.Registrable() || got.evaluation.Err() != nil
}

func (l *lister) evaluate(e namelist.Entry) *listing {
	got := &listing{entry: e}
	if got.Name, got.Err = prepare(l.source, e); got.Err != nil {
		return got
	}
	if got.evaluation, got.Err = l.source.Evaluate(got.Name); got.Err != nil {
		return got
	}
	if got.counts, got.Err = got.evaluation.Count(); got.Err != nil {
		return got
	}
	got.Primary = got.evaluation.Primary()
	newSet := func(name, heading string, all iter.Seq[variants.Variant], recommended bool) *set {
		s := &set{name: name, heading: heading, all: all, size: new(big.Int), exact: got.counts.Exact, limit: l.limit}
		for d, n := range got.counts.ByDisposition {
			if got.evaluation.Recommends(d) == recommended {
				s.size.Add(s.size, n)
			}
		}
		return s
	}
	got.sets = []*set{
		newSet("recommended", "Recommended", got.evaluation.Recommended(), true),
		newSet("reserved", "Reserved", got.evaluation.Reserved(), false),
	}
	return got
}

// members lists the set up to the limit, for as long as out takes more.
func (s *set) members(out *batch.Output) iter.Seq[variants.Variant] {
	return func(yield func(variants.Variant) bool) {
		if s.size.Sign() == 0 {
			return
		}
		for v := range s.all {
			if s.truncated = s.limit > 0 && s.listed == s.limit; s.truncated || !yield(v) || !out.Spill() {
				return
			}
			s.listed++
		}
	}
}

func (s *set) unlisted() *big.Int { return new(big.Int).Sub(s.size, big.NewInt(int64(s.listed))) }

// number words a count. One that is not exact includes names that IDNA refuses.
func (s *set) number(n *big.Int) string {
	if s.exact || n.Sign() == 0 {
		return display.Number(n)
	}
	return "up to " + display.Number(n)
}

// more is the line that ends a truncated set.
func (s *set) more() string {
	return "… and " + s.number(s.unlisted()) + " more (--limit N shows more, and --limit 0 all)"
}

// dispositions returns those that have a count, from the least restrictive.
func (g *listing) dispositions() []tables.Disposition {
	rank := map[tables.Disposition]int{tables.Activated: -3, tables.Allocatable: -2, tables.Valid: -1, tables.Blocked: 1}
	all := slices.Sorted(maps.Keys(g.counts.ByDisposition))
	slices.SortStableFunc(all, func(a, b tables.Disposition) int { return rank[a] - rank[b] })
	return all
}

func (l *lister) writeJSON(out *batch.Output, got *listing) {
	out.Buf = appendVerdict(l.openAnswer(out, got.entry, got.Err), l.source, &got.Verdict)
	if got.Err != nil {
		out.Buf = l.closeObject(out.Buf)
		return
	}
	// The counts come first, so that a reader of the stream knows what is coming.
	out.Buf = append(out.Buf, `,"counts":{`...)
	for i, d := range got.dispositions() {
		out.Buf = append(record.AppendString(comma(out.Buf, i), string(d)), ':')
		out.Buf = record.AppendString(out.Buf, got.counts.ByDisposition[d].String())
	}
	out.Buf = strconv.AppendBool(append(out.Buf, `},"counts_exact":`...), got.counts.Exact)

	truncated := false
	for _, s := range got.sets {
		out.Buf = append(out.Buf, `,"`+s.name+`":[`...)
		for v := range s.members(out) {
			out.Buf = record.AppendName(comma(out.Buf, s.listed), v.Name, v.Disposition)
		}
		out.Buf, truncated = append(out.Buf, ']'), truncated || s.truncated
	}
	if err := got.evaluation.Err(); err != nil {
		out.Buf, truncated = appendError(out.Buf, err), true
	}
	out.Buf = l.closeObject(strconv.AppendBool(append(out.Buf, `,"truncated":`...), truncated))
}

// writeCSV gives each name a row. A truncated set ends with a row that has no
// name, and says how many are not listed.
func writeCSV(out *batch.Output, got *listing) {
	row := func(set string, v variants.Variant, unlisted string, err error) {
		out.Buf = appendRow(out.Buf, got.entry, err, set, v.Name.Unicode(), v.Name.ASCII(), display.Escape(string(v.Disposition)), unlisted)
	}
	if got.Err != nil {
		row("", variants.Variant{}, "", got.Err)
		return
	}
	row("primary", got.Primary, "", nil)
	for _, s := range got.sets {
		for v := range s.members(out) {
			row(s.name, v, "", nil)
		}
		if s.truncated {
			row(s.name, variants.Variant{}, s.number(s.unlisted()), nil)
		}
	}
	if err := got.evaluation.Err(); err != nil {
		row("", variants.Variant{}, "", err)
	}
}

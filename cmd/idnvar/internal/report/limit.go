package report

import (
	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
)

// defaultLimit is how many rows of one kind a terminal gets, unless told otherwise.
const defaultLimit = 100

// A Limit is --limit, whose default applies to text alone.
type Limit struct {
	cmd  *cobra.Command
	rows uint
}

// AddLimit adds the flag to cmd.
func AddLimit(cmd *cobra.Command) *Limit {
	l := &Limit{cmd: cmd}
	cmd.Flags().UintVar(&l.rows, "limit", defaultLimit, "show at most `N` rows of each kind, or all with 0; a page has all unless this is given")
	return l
}

// Under returns the most rows of a section in a format, or 0 for all.
func (l *Limit) Under(format cli.Format) int {
	if format != cli.Text && !l.cmd.Flags().Changed("limit") {
		return 0
	}
	return int(min(l.rows, 1<<31-1))
}

// Section writes a section with a row for each of items, up to most, if there are any.
func Section[T any](r Writer, most int, items []T, heading string, columns []string, row func(T) []Markup) {
	if len(items) == 0 {
		return
	}
	r.Section(heading, columns...)
	for i, item := range items {
		if i == most && most > 0 {
			r.More(len(items)-i, "row")
			break
		}
		r.Row(row(item)...)
	}
}

// itemsPerRow is about how many items of a [List] share a line.
const itemsPerRow = 10

// List writes short items side by side: as many as fill about most rows, or with 0 all. It counts
// what it leaves out in nouns, of which an item has size, or one if that is nil.
func List[T any](r Writer, most int, items []T, noun string, size func(T) int, item func(T) Markup) {
	shown := items
	if most > 0 && len(items)/itemsPerRow >= most {
		shown = items[:most*itemsPerRow]
	}
	all := make([]Markup, len(shown))
	for i := range shown {
		all[i] = item(shown[i])
	}
	if len(all) > 0 {
		r.Flow(all...)
	}
	left := 0
	for _, one := range items[len(shown):] {
		if left++; size != nil {
			left += size(one) - 1
		}
	}
	if left > 0 {
		r.More(left, noun)
	}
}

package statement

// A table may have thirty characters or thirty thousand. The few are each shown with their
// code points, and the many as they are, so that Chinese prints on tens of pages and not hundreds.

import (
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/zoneshow"
	"github.com/idnvar/idnvar/tables"
)

const (
	few         = 500  // items of a list that gives code points
	shortestRun = 1000 // code points in a row that are given as a range, outside ASCII
)

// A run is one character or sequence or, with last, a range of characters.
type run struct {
	first, last tables.Sequence
	size        int
}

func runsOf(all []tables.Sequence) (runs []run) {
	for len(all) > 0 {
		first, size := utf8.DecodeRuneInString(string(all[0]))
		n := 1
		for size == len(all[0]) && n < len(all) && all[n] == tables.Sequence(first+rune(n)) {
			n++
		}
		if n >= shortestRun || n > 2 && size == 1 {
			runs = append(runs, run{all[0], all[n-1], n})
		} else {
			for _, chars := range all[:n] {
				runs = append(runs, run{first: chars, size: 1})
			}
		}
		all = all[n:]
	}
	return runs
}

func (r writer) characters(all []tables.Sequence) {
	runs := runsOf(all)
	shown := func(chars tables.Sequence, exact bool) report.Markup {
		if !exact || len(chars) == 1 {
			return r.Chars(string(chars))
		}
		return r.Chars(string(chars)) + " " + report.Aside(r, display.CodePoints(string(chars)))
	}
	size := func(one run) int { return one.size }
	report.List(r, r.most, runs, "character", size, func(one run) report.Markup {
		if one.last != "" {
			return shown(one.first, true) + " to " + shown(one.last, true)
		}
		return shown(one.first, len(runs) <= few)
	})
}

func (r writer) replacements(all []zoneshow.Replacement) {
	size := func(one zoneshow.Replacement) int { return len(one.Targets) }
	report.List(r, r.most, all, "variant", size, func(one zoneshow.Replacement) report.Markup {
		var targets []report.Markup
		for _, target := range one.Targets {
			shown := report.OrNothing(r, target)
			if len(all) <= few && target != "" {
				shown = report.Join(" ", shown, report.Contrast(r, string(target), string(one.Chars)))
			}
			targets = append(targets, shown)
		}
		item := report.OrNothing(r, one.Chars) + " → " + report.Join(", ", targets...)
		if one.Limited {
			item += "*"
		}
		return item
	})
}

// Package highlight finds where one label differs from another, in pieces that
// can be marked without splitting anything that a font draws as one.
package highlight

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/ucd"
)

// A Span is a piece of a label.
type Span struct {
	Text    string
	Changed bool
}

// Spans splits label into the pieces that original has too and those that it has
// not. Where label only lacks something, the piece beside the gap is changed.
func Spans(original, label string) []Span {
	from, to := clusters(original), clusters(label)
	changed := differing(from, to)
	var spans []Span
	for i, cluster := range to {
		if n := len(spans); n > 0 && spans[n-1].Changed == changed[i] {
			spans[n-1].Text += cluster
		} else {
			spans = append(spans, Span{cluster, changed[i]})
		}
	}
	return spans
}

// differing marks the clusters of to that a shortest edit from from does not keep.
func differing(from, to []string) []bool {
	width := len(to) + 1
	cost := make([]int, (len(from)+1)*width) // of turning from[i:] into to[j:]
	at := func(i, j int) int { return cost[i*width+j] }
	for i := len(from); i >= 0; i-- {
		for j := len(to); j >= 0; j-- {
			switch {
			case i == len(from) || j == len(to):
				cost[i*width+j] = len(from) - i + len(to) - j
			case from[i] == to[j]:
				cost[i*width+j] = at(i+1, j+1)
			default:
				cost[i*width+j] = 1 + min(at(i+1, j+1), at(i+1, j), at(i, j+1))
			}
		}
	}

	changed := slices.Repeat([]bool{true}, len(to))
	i, j := 0, 0
	for gap := false; i < len(from) && j < len(to); {
		switch {
		case from[i] == to[j]:
			changed[j], gap = gap, false
			i, j = i+1, j+1
		case at(i, j) == 1+at(i+1, j+1):
			i, j, gap = i+1, j+1, false
		case at(i, j) == 1+at(i, j+1):
			j, gap = j+1, false
		default:
			i, gap = i+1, j == 0 || !changed[j-1]
		}
	}
	if i < len(from) && len(to) > 0 {
		changed[len(to)-1] = true
	}
	return changed
}

// clusters splits text wherever a font would. Grapheme clusters are too small
// for that: in Unicode 15.0 they split Indic conjuncts, and always lam from alef.
func clusters(text string) []string {
	const (
		viramaClass = 9
		lam, alefs  = 'ل', "اآأإٱ"
		zwnj, zwj   = '\u200C', '\u200D'
	)
	var all []string
	var start int
	var base, previous rune
	for i, r := range text {
		attached := ucd.Lookup(r).Is(ucd.Mark) || r == zwj || r == zwnj
		bound := ucd.Lookup(previous).CCC == viramaClass || previous == zwj || base == lam && strings.ContainsRune(alefs, r)
		if i > 0 && !attached && !bound {
			all, start = append(all, text[start:i]), i
		}
		if previous = r; !attached {
			base = r
		}
	}
	if text != "" {
		all = append(all, text[start:])
	}
	return all
}

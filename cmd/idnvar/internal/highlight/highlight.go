// Package highlight finds where one label differs from another, in pieces that
// can be marked without splitting anything that a font draws as one.
package highlight

import (
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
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
	to := clusters(label)
	if len(to) == 0 {
		return nil
	}
	changed := make([]bool, len(to))
	for _, gap := range display.Gaps(clusters(original), to) {
		for i := range max(1, len(gap.To)) {
			changed[min(gap.At+i, len(to)-1)] = true
		}
	}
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

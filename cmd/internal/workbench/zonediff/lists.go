package zonediff

import (
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/policy"
)

// maxLabels is how many labels are named, of those that one list gains or loses.
const maxLabels = 100

func findList(in []*policy.List, l *policy.List) *policy.List {
	if i := slices.IndexFunc(in, func(other *policy.List) bool { return other.Name() == l.Name() }); i >= 0 {
		return in[i]
	}
	return nil
}

func describeList(l *policy.List) string {
	return fmt.Sprintf("%s, %s", l.Effect(), display.Count(l.Len(), "label"))
}

// lists compares the lists by their names, effects and sizes.
func (d *differ) lists(before, after []*policy.List) {
	for _, l := range before {
		if findList(after, l) == nil {
			d.add(Setting, "", diff.Removed, "list "+l.Name(), describeList(l), "")
		}
	}
	for _, l := range after {
		if old := findList(before, l); old == nil {
			d.add(Setting, "", diff.Added, "list "+l.Name(), "", describeList(l))
		} else if old.Effect() != l.Effect() || old.Len() != l.Len() {
			d.add(Setting, "", diff.Changed, "list "+l.Name(), describeList(old), describeList(l))
		}
	}
}

// labels compares the contents of the lists that both zones have.
func (d *differ) labels(before, after []*policy.List) {
	for _, l := range after {
		old := findList(before, l)
		if old == nil {
			continue
		}
		for _, label := range labelsNotIn(old, l) {
			d.add(Setting, "", diff.Removed, "list "+l.Name(), label, "")
		}
		for _, label := range labelsNotIn(l, old) {
			d.add(Setting, "", diff.Added, "list "+l.Name(), "", label)
		}
	}
}

func labelsNotIn(l, other *policy.List) (shown []string) {
	known, n := make(map[string]bool, other.Len()), 0
	for label := range other.Labels() {
		known[label] = true
	}
	for label := range l.Labels() {
		if known[label] {
			continue
		}
		if known[label], n = true, n+1; n <= maxLabels {
			shown = append(shown, label)
		}
	}
	if n > maxLabels {
		shown = append(shown, display.Count(n-maxLabels, "more label"))
	}
	return shown
}

package reload

// Two zones are joined by naming one as a variant zone in the other's file. A running
// server keeps its --zone flags, so it sets the second file aside once the first is in
// force, and turns to it again if they part.

import (
	"cmp"
	"slices"

	"github.com/idnvar/idnvar/policy"
)

// inUse returns the sources that have not been set aside.
func inUse(sources []*source) []*source {
	return slices.DeleteFunc(slices.Clone(sources), func(s *source) bool { return s.phase == aside })
}

// toServe returns the sources that are needed once some have their next zones. If two have
// the same parents, one that has just come into force wins, and then one that is in use.
func (l *Reloader) toServe(next map[*source]*policy.Zone) []*source {
	claim := func(s *source) int {
		switch {
		case next[s] != nil:
			return 0
		case s.phase != aside:
			return 1
		}
		return 2
	}
	byClaim := slices.SortedStableFunc(slices.Values(l.sources), func(a, b *source) int { return claim(a) - claim(b) })
	taken, needed := map[string]bool{}, map[*source]bool{}
	for _, s := range byClaim {
		for _, parent := range parentNames(cmp.Or(next[s], s.served)) {
			needed[s], taken[parent] = needed[s] || !taken[parent], true
		}
	}
	return slices.DeleteFunc(slices.Clone(l.sources), func(s *source) bool { return !needed[s] })
}

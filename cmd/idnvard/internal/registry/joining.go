package registry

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
	return slices.DeleteFunc(slices.Clone(sources), func(s *source) bool { return s.joined })
}

// toServe returns the sources that are in use once some have their next zones, which are
// in force. It leaves out each whose parents all belong to one with a better claim.
func (l *Reloader) toServe(next map[*source]*policy.Zone) []*source {
	claim := func(s *source) int {
		switch {
		case next[s] != nil:
			return 0
		case !s.joined:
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

// useOnly sets the other sources aside.
func (l *Reloader) useOnly(sources []*source) {
	for _, s := range l.sources {
		switch joined := !slices.Contains(sources, s); {
		case joined && !s.joined:
			s.joined, s.offered, s.stale = true, nil, ""
			l.log.Warn("the zone is now served from another file: leave this one out at the next start", "zone", s.served.Name(), "file", s.path)
		case !joined && s.joined:
			s.joined = false
			l.log.Info("the zone is served from its own file again", "zone", s.served.Name(), "file", s.path)
		}
	}
}

package variants

// Each variant is one path of the dag, so counting variants is counting paths: one
// addition for each edge, whether there are ten variants or 10^60.
//
// The dag knows nothing of IDNA. The length of an A-label is not a property that a
// small automaton can follow, so the variants that IDNA refuses can be left out only
// by trying each, or by showing that there are none.

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/idnvar/idnvar/tables"
)

// How many variants are each tried against IDNA.
const (
	maxTried      = 10_000 // of one disposition
	maxTriedInAll = 5 * maxTried
)

// Counts are the sizes of a set, without its primary.
type Counts struct {
	// ByDisposition has no zero counts.
	ByDisposition map[tables.Disposition]*big.Int
	// Exact is true when the counts are those of the listings. It is false when the set
	// has more than 10,000 members and IDNA may refuse some: see [Counts.ExactFor].
	Exact bool

	inexact []tables.Disposition
}

// ExactFor reports whether the count of one disposition is that of its listing. If not,
// it is the table's own, which includes the variants that IDNA refuses.
func (c Counts) ExactFor(d tables.Disposition) bool {
	return c.Exact || c.inexact != nil && !slices.Contains(c.inexact, d)
}

// Total returns the sum of the counts.
func (c Counts) Total() *big.Int {
	total := new(big.Int)
	for _, n := range c.ByDisposition {
		total.Add(total, n)
	}
	return total
}

// Count returns the number of distinct variants of each disposition.
func (s *Set) Count() (Counts, error) {
	counts := Counts{ByDisposition: map[tables.Disposition]*big.Int{}, Exact: true}
	if !s.varies() {
		return counts, nil
	}
	if err := s.build(); err != nil {
		return Counts{}, err
	}
	var buf [4]tally
	tallies := s.tallies(buf[:0])
	clean := len(tallies) == 0 || s.noneRefused(func(d tables.Disposition) bool { return d != tables.Invalid })
	tried := int64(0)
	for _, t := range tallies { // from the least restrictive, which matter most
		switch {
		case clean, len(tallies) > 1 && s.noneRefused(func(d tables.Disposition) bool { return d == t.disposition }):
		case t.count.IsInt64() && t.count.Int64() <= min(maxTried, maxTriedInAll-tried):
			tried += t.count.Int64()
			t.count.SetInt64(s.countListed(t.disposition))
		default:
			counts.Exact, counts.inexact = false, append(counts.inexact, t.disposition)
		}
		if t.count.Sign() > 0 {
			counts.ByDisposition[t.disposition] = t.count
		}
	}
	return counts, nil
}

func (s *Set) countListed(d tables.Disposition) (listed int64) {
	for range s.List(d) {
		listed++
	}
	return listed
}

// A tally is the number of words that have one disposition.
type tally struct {
	disposition tables.Disposition
	count       *big.Int
}

// tallies appends those of the dag without the primary, from the least restrictive. None is zero.
func (s *Set) tallies(found []tally) []tally {
	paths, width := s.countPaths()
	var n big.Int
	for id := range s.dag.states {
		d := s.dag.states[id].disposition
		if d == tables.Invalid {
			continue
		}
		i := slices.IndexFunc(found, func(t tally) bool { return t.disposition == d })
		if i < 0 {
			i, found = len(found), append(found, tally{d, new(big.Int)})
		}
		found[i].count.Add(found[i].count, n.SetBits(paths[id*width:][:width]))
	}
	own := s.dag.follow(s.primary.Name.Label())
	found = slices.DeleteFunc(found, func(t tally) bool {
		return t.disposition == own && t.count.Sub(t.count, big.NewInt(1)).Sign() == 0
	})
	slices.SortFunc(found, func(a, b tally) int { return compareStrictness(a.disposition, b.disposition) })
	return found
}

// countPaths returns the number of paths to each state, in so many words each. One word
// is nearly always enough; if not, it starts again with twice as many.
func (s *Set) countPaths() (paths []big.Word, width int) {
	for width = 1; ; width *= 2 {
		paths = make([]big.Word, width*len(s.dag.states))
		paths[0] = 1
		overflow := uint(0)
		for _, id := range slices.Backward(s.dag.order) {
			for _, e := range s.dag.states[id].edges {
				overflow |= add(paths[int(e.to)*width:][:width], paths[int(id)*width:])
			}
		}
		if overflow == 0 {
			return paths, width
		}
	}
}

func add(sum, term []big.Word) (carry uint) {
	for i := range sum {
		var word uint
		word, carry = bits.Add(uint(sum[i]), uint(term[i]), carry)
		sum[i] = big.Word(word)
	}
	return carry
}

package variants

// Each variant is one path of the dag, so counting variants is counting paths: one
// addition for each edge, whether there are ten variants or 10^60.
//
// The dag knows nothing of IDNA. The length of an A-label is not a property that a
// small automaton can follow, so the variants that IDNA refuses can be left out only
// by trying each, or by showing that there are none.

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/idnvar/idnvar/tables"
)

// What a count may spend on trying each variant against IDNA.
const (
	maxTried      = 10_000  // variants of one disposition
	stepsForCount = 900_000 // for all dispositions together; see allowance
)

// Counts are the sizes of a set, without its primary.
type Counts struct {
	// ByDisposition has no zero counts.
	ByDisposition map[tables.Disposition]*big.Int
	// Exact is true when the counts are those of the listings. It is false when IDNA may
	// refuse some members, and they are too many to try each, as more than 10,000 are: see
	// [Counts.ExactFor].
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
	clean := len(tallies) == 0 || s.noneRefused(func(ending) bool { return true })
	lastStep := s.listingSteps + stepsForCount
	for _, t := range tallies { // from the least restrictive, which matter most
		exact := clean || len(tallies) > 1 && s.noneRefused(func(e ending) bool { return e == s.dag.endingOf(t.disposition) })
		if !exact && t.count.IsInt64() && t.count.Int64() <= maxTried {
			exact = s.recount(t, lastStep-s.listingSteps)
		}
		if !exact {
			counts.Exact, counts.inexact = false, append(counts.inexact, t.disposition)
		}
		if t.count.Sign() > 0 {
			counts.ByDisposition[t.disposition] = t.count
		}
	}
	return counts, nil
}

// recount sets a tally to the number that are listed. It reports false, and leaves the
// tally alone, if that takes more than so many steps.
func (s *Set) recount(t tally, steps int) bool {
	listed, err := s.list(t.disposition, allowance{atFirst: steps, variants: math.MaxInt}, func(Variant) bool { return true })
	if err == nil {
		t.count.SetInt64(int64(listed))
	}
	return err == nil
}

// A tally is the number of words that have one disposition.
type tally struct {
	disposition tables.Disposition
	count       *big.Int
}

// tallies appends those of the dag without the primary, from the least restrictive. None is zero.
func (s *Set) tallies(found []tally) []tally {
	sums, width := s.countWords()
	own := s.dag.at(s.dag.follow(s.primary.Name.Label()))
	for i, d := range s.dag.dispositions {
		n := new(big.Int).SetBits(sums[i*width:][:width:width])
		if d == own {
			n.Sub(n, big.NewInt(1))
		}
		if n.Sign() > 0 {
			found = append(found, tally{d, n})
		}
	}
	slices.SortFunc(found, func(a, b tally) int { return compareStrictness(a.disposition, b.disposition) })
	return found
}

// countWords returns the number of words of each of the dag's dispositions, in so many machine
// words each. One is nearly always enough; if not, it starts again with twice as many.
func (s *Set) countWords() (sums []big.Word, width int) {
	for width = 1; ; width *= 2 {
		var room [usualStates]big.Word
		paths := scratch(room[:], width*len(s.dag.states)) // to each state
		sums = make([]big.Word, width*len(s.dag.dispositions))
		paths[0] = 1
		overflow := uint(0)
		for _, id := range slices.Backward(s.dag.order) {
			here := paths[int(id)*width:]
			for _, e := range s.dag.from(id) {
				overflow |= add(paths[int(e.to)*width:][:width], here)
			}
			if at := s.dag.states[id].ending; at != noWord {
				overflow |= add(sums[int(at-1)*width:][:width], here)
			}
		}
		if overflow == 0 {
			return sums, width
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

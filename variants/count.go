package variants

// Each variant is one path of the dag, so counting variants is counting paths: one
// addition for each edge, whether there are ten variants or 10^60.
//
// The dag knows nothing of IDNA. The length of an A-label is not a property that a
// small automaton can follow, so the variants that IDNA refuses can be left out only
// by trying each, or by showing that there are none.

import (
	"math/big"

	"github.com/idnvar/idnvar/tables"
)

// maxTried is the largest set whose members are each tried against IDNA.
const maxTried = 10_000

// Counts are the sizes of a set, without its primary.
type Counts struct {
	// ByDisposition has no zero counts.
	ByDisposition map[tables.Disposition]*big.Int
	// Exact is true when the counts are those of the listings. It is false when the
	// set has more than 10,000 members and IDNA may refuse some: the counts are then
	// the table's own, which include those.
	Exact bool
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
	if err := s.build(); err != nil {
		return Counts{}, err
	}
	counts := Counts{ByDisposition: s.countPaths()}
	counts.Exact = len(counts.ByDisposition) == 0 || s.noneRefused()
	if !counts.Exact && counts.Total().Cmp(big.NewInt(maxTried)) <= 0 {
		counts.Exact = true
		for d, n := range counts.ByDisposition {
			listed := int64(0)
			for range s.List(d) {
				listed++
			}
			if n.SetInt64(listed); listed == 0 {
				delete(counts.ByDisposition, d)
			}
		}
	}
	return counts, nil
}

func (s *Set) countPaths() map[tables.Disposition]*big.Int {
	// The numbers share one array until they outgrow their part of it.
	const words = 2
	paths := make([]big.Int, len(s.dag.states))
	room := make([]big.Word, words*len(paths))
	for i := range paths {
		paths[i].SetBits(room[i*words : i*words : (i+1)*words])
	}
	paths[0].SetInt64(1)

	counts := map[tables.Disposition]*big.Int{}
	for i := len(s.order) - 1; i >= 0; i-- {
		at, n := &s.dag.states[s.order[i]], &paths[s.order[i]]
		for _, e := range at.edges {
			paths[e.to].Add(&paths[e.to], n)
		}
		if d := at.disposition; d != tables.Invalid {
			if counts[d] == nil {
				counts[d] = new(big.Int)
			}
			counts[d].Add(counts[d], n)
		}
	}

	own := s.dag.follow(s.primary.Name.Label())
	if n := counts[own]; n != nil && n.Sub(n, big.NewInt(1)).Sign() == 0 {
		delete(counts, own)
	}
	return counts
}

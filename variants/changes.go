package variants

// Two sets are compared in the product of their automata, whose states carry both
// dispositions. That costs a visit to each pair of states that a prefix reaches, whatever
// the size of the sets. The words with one pair of dispositions are then a set of their
// own, which is counted and listed as any other is.

import (
	"cmp"
	"iter"
	"math/big"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// A Change is the variants that have disposition From in one set and To in another.
// [tables.Invalid] stands for not being in the set. It is not safe for concurrent use.
type Change struct {
	From, To tables.Disposition
	First    charprep.Name // as [Change.List] gives them

	words  *Set
	marked tables.Disposition // that of all the words
}

// Changes returns every way in which the variants in another set of the same name differ
// from those in s, from the least restrictive. Variants that IDNA refuses do not count,
// nor does the primary. If there is an error, the sets may differ in further ways.
func (s *Set) Changes(other *Set) ([]Change, error) {
	members := slices.Concat(s.members, other.members)
	var sides [2]*dag
	for i, set := range []*Set{s, other} {
		if sides[i] = (&dag{states: []state{{disposition: tables.Invalid}}}); len(set.members) > 0 {
			if err := set.build(); err != nil {
				return nil, err
			}
			sides[i] = set.dag
		}
	}
	both, ok := unite(sides[0], sides[1])
	if !ok {
		return nil, members[0].table.tooComplex()
	}
	at := shiftsOf(both, sides[0], sides[1])
	var shifts []shift
	for _, found := range at {
		if found.from != found.to && !slices.Contains(shifts, found) {
			shifts = append(shifts, found)
		}
	}
	if len(shifts) == 0 {
		return nil, nil
	}
	slices.SortFunc(shifts, func(a, b shift) int {
		return cmp.Or(compareStrictness(a.from, b.from), compareStrictness(a.to, b.to))
	})

	var (
		changes []Change
		err     error
	)
	for _, wanted := range shifts {
		c := Change{From: wanted.from, To: wanted.to, marked: stricter(wanted.from, wanted.to)}
		c.words = &Set{primary: other.primary, members: members, dag: &dag{states: slices.Clone(both.states)}}
		if c.To == tables.Invalid {
			c.words.primary = s.primary // under whose profile they were names
		}
		for id := range at {
			if c.words.dag.states[id].disposition = tables.Invalid; at[id] == wanted {
				c.words.dag.states[id].disposition = c.marked
			}
		}
		c.words.dag.survey()
		for c.First = range c.List() {
			changes = append(changes, c)
			break
		}
		err = cmp.Or(err, c.Err())
	}
	return changes, err
}

type shift struct{ from, to tables.Disposition }

// shiftsOf returns the dispositions in a and in b of each state of their union, in which
// every state comes after one that leads to it.
func shiftsOf(union, a, b *dag) []shift {
	pairs, shifts := make([]statePair, len(union.states)), make([]shift, len(union.states))
	for id := range union.states {
		x, y := state{disposition: tables.Invalid}, state{disposition: tables.Invalid}
		if pairs[id].a != gone {
			x = a.states[pairs[id].a]
		}
		if pairs[id].b != gone {
			y = b.states[pairs[id].b]
		}
		shifts[id] = shift{x.disposition, y.disposition}
		edges := union.states[id].edges
		mergeEdges(x.edges, y.edges, func(_ rune, to statePair) bool {
			pairs[edges[0].to], edges = to, edges[1:]
			return true
		})
	}
	return shifts
}

// List returns the variants, as [Set.List] does. Check [Change.Err] when it ends.
func (c Change) List() iter.Seq[charprep.Name] {
	return func(yield func(charprep.Name) bool) {
		for v := range c.words.List(c.marked) {
			if !yield(v.Name) {
				return
			}
		}
	}
}

// Err returns the reason why a listing ended early, if one did.
func (c Change) Err() error { return c.words.Err() }

// Count returns the number of variants, and whether it is exact as in [Counts].
func (c Change) Count() (_ *big.Int, exact bool) {
	counts, _ := c.words.Count() // only building the automaton can fail
	return counts.Total(), counts.Exact
}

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
	if !s.varies() && !other.varies() {
		return nil, nil
	}
	members := slices.Concat(s.members, other.members)
	var sides [2]*dag
	for i, set := range []*Set{s, other} {
		if sides[i] = (&dag{states: []state{{}}}); len(set.members) > 0 {
			if err := set.build(); err != nil {
				return nil, err
			}
			sides[i] = set.dag
		}
	}
	both, pairs := unite(sides[0], sides[1])
	if both == nil {
		return nil, members[0].table.tooComplex()
	}
	both.survey()
	at := func(id int) shift { return shift{sides[0].at(pairs[id].a), sides[1].at(pairs[id].b)} }
	var shifts []shift
	for id := range pairs {
		if found := at(id); found.from != found.to && !slices.Contains(shifts, found) {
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
		c.words = &Set{primary: other.primary, members: members, dag: both.marking(c.marked, func(id int) bool { return at(id) == wanted })}
		if c.To == tables.Invalid {
			c.words.primary = s.primary // under whose profile they were names
		}
		for c.First = range c.List() {
			changes = append(changes, c)
			break
		}
		err = cmp.Or(err, c.Err())
	}
	return changes, err
}

type shift struct{ from, to tables.Disposition }

// marking returns a dag like d whose words, all of one disposition, end at the chosen states.
func (d *dag) marking(disposition tables.Disposition, chosen func(id int) bool) *dag {
	marked := &dag{slices.Clone(d.states), d.edges, []tables.Disposition{disposition}, d.order}
	for id := range marked.states {
		if marked.states[id].ending = noWord; chosen(id) {
			marked.states[id].ending = marked.endingOf(disposition)
		}
	}
	return marked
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

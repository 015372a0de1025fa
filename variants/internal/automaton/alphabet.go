package automaton

import "slices"

// A Symbol stands for all the code points that no rule of a table tells apart.
type Symbol uint16

// An Alphabet turns code points into symbols.
type Alphabet struct {
	starts  []rune   // ascending; starts[0] is 0
	symbols []Symbol // for the code points from starts[i] up to the next start
	size    int
}

// Symbol returns the symbol that stands for r.
func (a *Alphabet) Symbol(r rune) Symbol { return a.symbols[a.interval(r)] }

func (a *Alphabet) interval(r rune) int {
	i, found := slices.BinarySearch(a.starts, r)
	if !found {
		i--
	}
	return i
}

// newAlphabet cuts the code space wherever one of the sets begins or ends, and
// gives two pieces the same symbol when they lie in the same sets.
func newAlphabet(sets []runeSet, work *budget) (*Alphabet, error) {
	starts := slices.Concat(append(sets[:len(sets):len(sets)], allRunes)...)
	slices.Sort(starts)
	a := &Alphabet{starts: slices.Compact(starts)}
	if !work.spend(len(sets) * len(a.starts)) {
		return nil, ErrTooLarge
	}

	// Each set moves its part of a group to a new group.
	groups, moved := make([]int32, len(a.starts)), []int32{0}
	for _, set := range sets {
		firstNew := int32(len(moved))
		a.each(set, func(i int) {
			if moved[groups[i]] < firstNew {
				moved[groups[i]] = int32(len(moved))
				moved = append(moved, 0)
			}
			groups[i] = moved[groups[i]]
		})
	}

	symbols := map[int32]Symbol{}
	for _, group := range groups {
		if _, ok := symbols[group]; !ok {
			if len(symbols) == maxSymbols {
				return nil, ErrTooLarge
			}
			symbols[group] = Symbol(len(symbols))
		}
		a.symbols = append(a.symbols, symbols[group])
	}
	a.size = len(symbols)
	return a, nil
}

// each calls f with every interval inside set.
func (a *Alphabet) each(set runeSet, f func(interval int)) {
	for k := 0; k < len(set); k += 2 {
		for i := a.interval(set[k]); a.starts[i] < set[k+1]; i++ {
			f(i)
		}
	}
}

// members reports, for each symbol, whether it lies in set.
func (a *Alphabet) members(set runeSet) []bool {
	in := make([]bool, a.size)
	a.each(set, func(i int) { in[a.symbols[i]] = true })
	return in
}

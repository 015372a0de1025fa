package main

// This file counts which form a character takes beside which neighbours.

import (
	"maps"
	"slices"
)

type side int

const (
	before side = iota
	after
)

type neighbour struct {
	side side
	char rune
}

// A use is the form that a character takes between two neighbours, which are 0 at an end.
type use struct {
	around [2]rune
	outer  [2]bool // of each neighbour, whether the name ends with it on that side
	form   rune
}

// uses holds the weight of each use of one character.
type uses map[use]int

// A sample is a word and its right conversion.
type sample struct {
	from, to []rune
	weight   int
}

// A usage is what the samples of one direction show.
type usage struct {
	of    map[rune]uses     // for the characters that may have several forms
	edges map[neighbour]int // the weight of the words that would be this neighbour to the word beside them
	total int
}

// gather is given a dictionary of characters, whose first forms need no learning.
func gather(samples []sample, dictionary links) *usage {
	all := &usage{of: map[rune]uses{}, edges: map[neighbour]int{}}
	for _, s := range samples {
		for i, r := range s.from {
			if s.to[i] != first(dictionary, r) && all.of[r] == nil {
				all.of[r] = uses{}
			}
		}
	}
	for _, s := range samples {
		last := len(s.from) - 1
		if last > 0 {
			all.edges[neighbour{before, s.from[last]}] += s.weight
			all.edges[neighbour{after, s.from[0]}] += s.weight
			all.total += s.weight
		}
		for i, r := range s.from {
			if all.of[r] == nil {
				continue
			}
			u := use{form: s.to[i], outer: [2]bool{i == 1, i == last-1}}
			if i > 0 {
				u.around[before] = s.from[i-1]
			}
			if i < last {
				u.around[after] = s.from[i+1]
			}
			all.of[r][u] += s.weight
		}
	}
	return all
}

// runTogether returns the uses that come about when words are run together, as they are in
// names. They show where a neighbour misleads: 理发 has 髮, but 处理发票 does not.
func (all *usage) runTogether(us uses, usual rune) uses {
	unusual := map[neighbour]bool{} // of each neighbour, whether it may vote for another form
	for u := range us {
		for s, char := range u.around {
			n := neighbour{side(s), char}
			unusual[n] = unusual[n] || u.form != usual
		}
	}
	joined := uses{}
	for n, votes := range unusual {
		edge := all.edges[n]
		for u, weight := range us {
			if u.around[n.side] == 0 && u.around != [2]rune{} && (votes || u.form != usual) {
				u.around[n.side] = n.char
				if weight = weight * edge / all.total; weight > 0 {
					joined[u] += weight
					u.outer = [2]bool{} // a third word may stand on the other side
					joined[u] += weight / 3
				}
			}
		}
	}
	return joined
}

func (us uses) commonestForm() rune {
	weights := map[rune]int{}
	for u, weight := range us {
		weights[u.form] += weight
	}
	return slices.MaxFunc(slices.Sorted(maps.Keys(weights)), func(a, b rune) int { return weights[a] - weights[b] })
}

package main

// This file finds the neighbours that decide a character's form. 发 is usually 發, but
// after 头 it is 髮.
//
// A neighbour votes for one form. If the two neighbours disagree, or neither has a vote,
// the character takes its usual form. Neighbours are tried from the most promising, and
// one gets a vote if that puts enough words right.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A table takes longer to load with each form that needs a rule, and with each neighbour.
// So each must put right words of this much weight.
const (
	formCost      = 28
	neighbourCost = 5
	vetoCost      = 8 // of a neighbour that votes for the usual form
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
	form   rune
}

// uses holds the weight of each use of one character.
type uses map[use]int

// usesOf holds the uses of the characters that may have several forms.
type usesOf map[rune]uses

func (all usesOf) add(from, to []rune, weight int) {
	for i, r := range from {
		if all[r] == nil {
			continue
		}
		u := use{form: to[i]}
		if i > 0 {
			u.around[before] = from[i-1]
		}
		if i+1 < len(from) {
			u.around[after] = from[i+1]
		}
		all[r][u] += weight
	}
}

func (us uses) commonestForm() rune {
	weights := map[rune]int{}
	for u, weight := range us {
		weights[u.form] += weight
	}
	return slices.MaxFunc(slices.Sorted(maps.Keys(weights)), func(a, b rune) int { return weights[a] - weights[b] })
}

// A choice picks the form of one character.
type choice struct {
	usual rune
	votes map[neighbour]rune
}

func (c choice) form(around [2]rune) rune {
	left, right := c.votes[neighbour{before, around[before]}], c.votes[neighbour{after, around[after]}]
	if left != 0 && right != 0 && left != right {
		return c.usual
	}
	return cmp.Or(left, right, c.usual)
}

// others returns the forms that it picks, but for the usual one.
func (c choice) others() []rune {
	forms := slices.Compact(slices.Sorted(maps.Values(c.votes)))
	return slices.DeleteFunc(forms, func(form rune) bool { return form == c.usual })
}

// learn returns the choice that does best on some uses, among the forms that are allowed.
func learn(us uses, usual rune, allowed func(form rune) bool) choice {
	c := vote(us, usual, allowed)
	gained := map[rune]int{}
	for u, weight := range us {
		if c.form(u.around) == u.form {
			gained[u.form] += weight
		}
	}
	return vote(us, usual, func(form rune) bool { return allowed(form) && gained[form] >= formCost })
}

func vote(us uses, usual rune, allowed func(form rune) bool) choice {
	type candidate struct {
		neighbour
		form rune
	}
	beside, promise := map[neighbour][]use{}, map[candidate]int{}
	for u, weight := range us {
		for s, char := range u.around {
			if n := (neighbour{side(s), char}); char != 0 {
				beside[n] = append(beside[n], u)
				if u.form == usual || allowed(u.form) {
					promise[candidate{n, u.form}] += weight
				}
			}
		}
	}
	candidates := slices.SortedFunc(maps.Keys(promise), func(a, b candidate) int {
		return cmp.Or(promise[b]-promise[a], cmp.Compare(a.side, b.side), cmp.Compare(a.char, b.char), cmp.Compare(a.form, b.form))
	})

	c := choice{usual, map[neighbour]rune{}}
	right := func(n neighbour) (weight int) {
		for _, u := range beside[n] {
			if c.form(u.around) == u.form {
				weight += us[u]
			}
		}
		return weight
	}
	for count := -1; count != len(c.votes); { // a vote for the usual form helps only against another
		count = len(c.votes)
		for _, next := range candidates {
			if c.votes[next.neighbour] != 0 || promise[next] < neighbourCost {
				continue
			}
			without := right(next.neighbour)
			cost := neighbourCost
			if next.form == usual {
				cost = vetoCost
			}
			if c.votes[next.neighbour] = next.form; right(next.neighbour) < without+cost {
				delete(c.votes, next.neighbour)
			}
		}
	}
	return c
}

// pattern returns the alternatives of a rule that matches where c picks a form.
func (c choice) pattern(form rune) (alternatives []string) {
	class := func(s side, agree bool) string {
		var chars []string
		for n, vote := range c.votes {
			if n.side == s && (vote == form) == agree {
				chars = append(chars, string(n.char))
			}
		}
		if slices.Sort(chars); len(chars) == 0 {
			return ""
		}
		return "[" + strings.Join(chars, " ") + "]"
	}
	if voters := class(before, true); voters != "" {
		pattern := fmt.Sprintf("look-behind(%s) anchor", voters)
		if against := class(after, false); against != "" {
			pattern += fmt.Sprintf(" look-ahead(end | complement(%s))", against)
		}
		alternatives = append(alternatives, pattern)
	}
	if voters := class(after, true); voters != "" {
		pattern := fmt.Sprintf("anchor look-ahead(%s)", voters)
		if against := class(before, false); against != "" {
			pattern = fmt.Sprintf("look-behind(start | complement(%s)) %s", against, pattern)
		}
		alternatives = append(alternatives, pattern)
	}
	return alternatives
}

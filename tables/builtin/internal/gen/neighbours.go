package main

// This file finds the neighbours that decide a character's form. 发 is usually 發, but
// after 头 it is 髮.
//
// A neighbour votes for one form. If the two neighbours disagree, one that is the name's first
// or last character wins, since no other word can claim it: 理发行业 has 髮, and 处理发票 has 發.
// Otherwise the character takes its usual form. Neighbours are tried from the most promising,
// and one gets a vote if that puts enough words right.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A table takes longer to load with each form that needs a rule, and with each neighbour.
// So each must put right words of some weight.
type costs struct {
	form, neighbour int
	veto            int // of a neighbour that votes for the usual form
}

// inNames is model-written. It has the characters whose wrong form spoils many names of places,
// people, shops and dishes. For them, a single rare word is worth a neighbour.
const inNames = "发面后里涌恒汇表姜余杰范厘筑几"

func costsOf(r rune) costs {
	if strings.ContainsRune(inNames, r) {
		return costs{form: 10 * rareWord, neighbour: rareWord * 6 / 10, veto: rareWord * 3 / 10}
	}
	return costs{form: 28 * rareWord, neighbour: 5 * rareWord, veto: 6 * rareWord}
}

// A choice picks the form of one character.
type choice struct {
	usual rune
	votes map[neighbour]rune
}

func (c choice) form(u use) rune {
	left, right := c.votes[neighbour{before, u.around[before]}], c.votes[neighbour{after, u.around[after]}]
	switch {
	case left == 0 || right == 0 || left == right:
		return cmp.Or(left, right, c.usual)
	case u.outer[before] == u.outer[after]:
		return c.usual
	case u.outer[before]:
		return left
	}
	return right
}

// others returns the forms that it picks, but for the usual one.
func (c choice) others() []rune {
	forms := slices.Compact(slices.Sorted(maps.Values(c.votes)))
	return slices.DeleteFunc(forms, func(form rune) bool { return form == c.usual })
}

// learn returns the choice that does best on the uses of r, among the forms that are allowed.
func (all *usage) learn(r, usual rune, allowed func(form rune) bool) choice {
	us, price := all.of[r], costsOf(r)
	c := vote(us, nil, usual, price, allowed)
	gained := map[rune]int{}
	for u, weight := range us {
		if c.form(u) == u.form {
			gained[u.form] += weight
		}
	}
	worthwhile := func(form rune) bool { return allowed(form) && gained[form] >= price.form }
	if !slices.ContainsFunc(c.others(), worthwhile) {
		return choice{usual: usual}
	}
	return vote(us, all.runTogether(us, usual), usual, price, worthwhile)
}

// vote takes its candidates from the uses in words, and judges them by the joined ones too.
func vote(us, joined uses, usual rune, price costs, allowed func(form rune) bool) choice {
	type candidate struct {
		neighbour
		form rune
	}
	type weighted struct {
		use
		weight int
	}
	beside, promise := map[neighbour][]weighted{}, map[candidate]int{}
	for u, weight := range joined {
		for s, char := range u.around {
			n := neighbour{side(s), char}
			beside[n] = append(beside[n], weighted{u, weight})
		}
	}
	for u, weight := range us {
		for s, char := range u.around {
			if n := (neighbour{side(s), char}); char != 0 {
				beside[n] = append(beside[n], weighted{u, weight})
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
			if c.form(u.use) == u.form {
				weight += u.weight
			}
		}
		return weight
	}
	for count := -1; count != len(c.votes); { // a vote for the usual form helps only against another
		count = len(c.votes)
		for _, next := range candidates {
			if c.votes[next.neighbour] != 0 || promise[next] < price.veto {
				continue
			}
			without := right(next.neighbour)
			cost := price.neighbour
			if next.form == usual {
				cost = price.veto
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
			alternatives = append(alternatives, fmt.Sprintf("look-behind(start %s) anchor look-ahead(any any)", voters))
		}
		alternatives = append(alternatives, pattern)
	}
	if voters := class(after, true); voters != "" {
		pattern := fmt.Sprintf("anchor look-ahead(%s)", voters)
		if against := class(before, false); against != "" {
			pattern = fmt.Sprintf("look-behind(start | complement(%s)) %s", against, pattern)
			alternatives = append(alternatives, fmt.Sprintf("look-behind(any any) anchor look-ahead(%s end)", voters))
		}
		alternatives = append(alternatives, pattern)
	}
	return alternatives
}

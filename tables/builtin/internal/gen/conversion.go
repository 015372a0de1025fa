package main

// This file works out how each character is converted in the third Chinese editions.

import (
	"maps"
	"slices"
	"strings"
)

// A way is a way of writing, as a table's [recommended.way] names it.
type way string

const (
	simplified  way = "simplified"
	traditional way = "traditional"
)

// A conversion gives the recommended forms of a character in one way.
type conversion struct {
	choice
	spellings func(form rune) []rune // in all the regions
	// guarded is for a character that traditional text has too, such as 后. It keeps its
	// form, unless a neighbour says otherwise, in a name that is plainly traditional.
	guarded bool
}

// A converter converts the characters of some sets, each within its own.
type converter struct {
	sets            [][]rune
	ways            map[way]map[rune]conversion
	onlyTraditional []rune // the everyday characters that simplified text does not have
}

func newConverter(db *unihan, cc *openCC, sets [][]rune, words []*word) *converter {
	setOf := map[rune][]rune{}
	for _, set := range sets {
		for _, r := range set {
			setOf[r] = set
		}
	}
	var forward, back []sample
	for _, w := range words {
		add := func(to *[]sample, s sample) {
			// No table could recommend 座標 for 坐标, which are not variants.
			if slices.EqualFunc(s.from, s.to, func(a, b rune) bool { return a == b || slices.Contains(setOf[a], b) }) {
				*to = append(*to, s)
			}
		}
		add(&forward, sample{w.simplified, w.standard, w.weight})
		// A name that is simplified already must come out as it is.
		for _, from := range slices.CompactFunc(append([][]rune{w.simplified, w.standard, w.hongKong, w.taiwan}, w.others...), slices.Equal) {
			add(&back, sample{from, w.simplified, w.weight})
		}
	}
	toTraditional, toSimplified := gather(forward, cc.traditional), gather(back, cc.simplified)

	c := &converter{sets: sets, ways: map[way]map[rune]conversion{simplified: {}, traditional: {}}}
	for _, r := range slices.Sorted(maps.Keys(setOf)) {
		inSet := func(form rune) bool { return slices.Contains(setOf[r], form) }
		c.ways[simplified][r] = cc.simplifying(r, toSimplified, inSet)
		conv := cc.traditionalizing(r, toTraditional, inSet)
		mayStay := slices.Contains(cc.traditional[r], r) || slices.Contains(conv.spellings(conv.usual), r)
		// Both forms of 台 are in daily use in Taiwan, so 台灣 brings 臺灣.
		conv.guarded = mayStay && db.isCommonTraditional(r) && r != '台'
		c.ways[traditional][r] = conv
		if c.ways[simplified][r].usual != r && db.isCommonTraditional(r) && !db.isStandardSimplified(r) {
			c.onlyTraditional = append(c.onlyTraditional, r)
		}
	}
	return c
}

func (cc *openCC) simplifying(r rune, seen *usage, inSet func(rune) bool) conversion {
	usual := r
	if forms := cc.simplified[r]; forms != nil {
		usual = forms[0]
	} else if us := seen.of[r]; len(us) > 0 {
		usual = us.commonestForm() // of a region's own character, such as Taiwan's 著 for 着
	}
	if !inSet(usual) {
		usual = r
	}
	// A mapping has one context, and 沈 needs it for the traditional 瀋.
	free := len(cc.traditional[r]) < 2 || cc.simplified[r] != nil
	allowed := func(form rune) bool { return free && inSet(form) }
	return conversion{choice: seen.learn(r, usual, allowed), spellings: func(form rune) []rune { return []rune{form} }}
}

// optional is model-written. It has the forms that OpenCC takes in some words whose usual form
// is good traditional writing too: 胡同 and 娘家, for its 衚衕 and 孃家. They get no rule.
const optional = "孃絃鉅唸蔘燬譭揹綵痠捱蓆侷蒐牴柺慼淩鼕淒箇殭闇閤鵰歎嚐剷釦樑睏伕昇鍊幷硃衕衚嘩鬨輓剋瀰氾彿彷矇"

func (cc *openCC) traditionalizing(r rune, seen *usage, inSet func(rune) bool) conversion {
	usual := first(cc.traditional, r)
	if r == '钟' || r == '签' { // OpenCC lists the rarer 鍾 and 籤 first
		usual = seen.of[r].commonestForm()
	}
	if !inSet(usual) {
		usual = r
	}
	spellings := func(form rune) []rune {
		if usual == r && cc.simplified[r] != nil && cc.traditional[r] == nil {
			return []rune{r} // it is traditional already, in the spelling that its holder chose
		}
		all := []rune{first(cc.taiwan, form), first(cc.hongKong, form)}
		if all[0] != r || all[1] != r { // where both keep it, as they keep 吃, nobody writes the standard's 喫
			all = append(all, form)
		}
		return slices.DeleteFunc(all, func(other rune) bool { return !inSet(other) })
	}
	// A form that neither Taiwan nor Hong Kong tells from the usual one is not worth a rule: 纔 for 才.
	distinct := func(form rune) bool {
		return first(cc.taiwan, form) != first(cc.taiwan, usual) || first(cc.hongKong, form) != first(cc.hongKong, usual)
	}
	allowed := func(form rune) bool { return inSet(form) && distinct(form) && !strings.ContainsRune(optional, form) }
	return conversion{choice: seen.learn(r, usual, allowed), spellings: spellings}
}

// first returns the first form that a dictionary gives for r, or else r.
func first(dictionary links, r rune) rune {
	if forms := dictionary[r]; forms != nil {
		return forms[0]
	}
	return r
}

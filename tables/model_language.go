package tables

import (
	"fmt"
	"strings"

	"golang.org/x/text/language"
)

// ParseLanguage reads a language tag in any letter case, or a three-letter code
// of ISO 639: de, DE, deu and ger are all German.
func ParseLanguage(text string) (language.Tag, error) {
	tag, err := language.Parse(strings.TrimSpace(text))
	if err != nil {
		return language.Und, fmt.Errorf("%.60q is not a language tag such as de, zh-Hant or und-Cyrl", text)
	}
	return tag, nil
}

// MatchLanguage returns the index of the tag in have that best serves want: de
// for de-AT, and zh-Hant rather than zh for zh-TW. The first of equals wins.
//
// Unlike a [language.Matcher], it never settles for a language that the same
// people merely read too, nor for another script. A tag for a script, such as
// und-Cyrl, matches only that.
func MatchLanguage(want language.Tag, have []language.Tag) (index int, ok bool) {
	best := 0
	for i, tag := range have {
		if score := fit(canonical(want), canonical(tag)); score > best {
			index, best = i, score
		}
	}
	return index, best > 0
}

// canonical folds the other codes of a language into one: iw into he, and cmn
// into zh.
func canonical(tag language.Tag) language.Tag {
	if folded, err := language.All.Canonicalize(tag); err == nil {
		return folded
	}
	return tag
}

// fit scores how well have serves want; 0 is not at all.
func fit(want, have language.Tag) int {
	const (
		sameLanguage = 1 << iota
		noOtherRegion
		sameScript
		sameRegion
		sameTag
	)
	if want == have {
		return sameTag
	}
	wantBase, wantScript, wantRegion := want.Raw()
	haveBase, haveScript, haveRegion := have.Raw()
	if wantBase != haveBase || wantBase == (language.Base{}) && (wantScript != haveScript || wantScript == language.Script{}) {
		return 0
	}
	score := sameLanguage
	switch haveRegion {
	case language.Region{}:
		score |= noOtherRegion
	case wantRegion:
		score |= sameRegion
	}

	// A bare language says nothing of the script, unless it has only one.
	wantBare := wantScript == language.Script{} && wantRegion == language.Region{}
	haveBare := haveScript == language.Script{} && haveRegion == language.Region{}
	_, sure := language.Make(wantBase.String()).Script()
	several := sure <= language.Low
	wantScript, _ = want.Script()
	haveScript, _ = have.Script()
	switch {
	case wantScript == haveScript && several && !haveBare:
		return score | sameScript
	case wantScript == haveScript, several && (wantBare || haveBare),
		overlap(wantScript, haveScript), overlap(haveScript, wantScript):
		return score
	}
	return 0
}

// overlap reports whether a script's code takes in another (ISO 15924).
func overlap(whole, part language.Script) bool {
	switch whole.String() + " " + part.String() {
	case "Hani Hans", "Hani Hant", "Kore Hang", "Kore Hani", "Jpan Hani", "Jpan Hira", "Jpan Kana", "Jpan Hrkt":
		return true
	}
	return false
}

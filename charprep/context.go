package charprep

import (
	"slices"

	"github.com/idnvar/idnvar/internal/ucd"
)

// The characters that have a rule in RFC 5892, appendix A. The two sets of Arabic
// digits have one too (A.8, A.9), but a label that mixes them has both bidi
// classes AN and EN, which [checkBidi] has refused already.
const (
	zwnj        = '\u200C'
	zwj         = '\u200D'
	middleDot   = '\u00B7'
	keraia      = '\u0375'
	geresh      = '\u05F3'
	gershayim   = '\u05F4'
	katakanaDot = '\u30FB'
)

const viramaClass = 9

// checkContexts applies the contextual rules. flags are those of the whole label.
func checkContexts(label []rune, flags ucd.Flags) *Error {
	for i, r := range label {
		var before, after rune
		if i > 0 {
			before = label[i-1]
		}
		if i+1 < len(label) {
			after = label[i+1]
		}
		code, ok := CodeContextO, true
		switch r {
		case zwnj: // A.1
			code, ok = CodeContextJ, ucd.Lookup(before).CCC == viramaClass || breaksJoin(label, i)
		case zwj: // A.2
			code, ok = CodeContextJ, ucd.Lookup(before).CCC == viramaClass
		case middleDot: // A.3
			ok = before == 'l' && after == 'l'
		case keraia: // A.4
			ok = ucd.Lookup(after).Is(ucd.Greek)
		case geresh, gershayim: // A.5, A.6
			ok = ucd.Lookup(before).Is(ucd.Hebrew)
		case katakanaDot: // A.7
			ok = flags&ucd.HanOrKana != 0
		}
		if !ok {
			return refuse(code, label, i)
		}
	}
	return nil
}

// breaksJoin reports whether label[i] stands between two letters that would join.
func breaksJoin(label []rune, i int) bool {
	var before, after ucd.JoiningType
	for _, r := range slices.Backward(label[:i]) {
		if before = ucd.Lookup(r).Joining; before != 'T' {
			break
		}
	}
	for _, r := range label[i+1:] {
		if after = ucd.Lookup(r).Joining; after != 'T' {
			break
		}
	}
	return (before == 'L' || before == 'D') && (after == 'R' || after == 'D')
}

// contextRule says in words where r may stand.
func contextRule(r rune) string {
	switch r {
	case zwnj:
		return "is allowed only after a virama or between two letters that would join (RFC 5892, appendix A.1)"
	case zwj:
		return "is allowed only after a virama (RFC 5892, appendix A.2)"
	case middleDot:
		return "is allowed only between two letters l (RFC 5892, appendix A.3)"
	case keraia:
		return "is allowed only before a Greek character (RFC 5892, appendix A.4)"
	case geresh:
		return "is allowed only after a Hebrew character (RFC 5892, appendix A.5)"
	case gershayim:
		return "is allowed only after a Hebrew character (RFC 5892, appendix A.6)"
	case katakanaDot:
		return "is allowed only in a label with Hiragana, Katakana or Han (RFC 5892, appendix A.7)"
	}
	return "is not allowed in this context (RFC 5892, appendix A)"
}

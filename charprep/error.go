package charprep

import (
	"fmt"

	"github.com/idnvar/idnvar/internal/ucd"
)

// A Code is the cause of a refusal. Its values never change.
type Code string

// Refusals of a name or a label as a whole. They have no Position.
const (
	CodeUnknownProfile Code = "unknown-profile" // the Profile is none of the three
	CodeEmptyName      Code = "empty-name"
	CodeEmptyLabel     Code = "empty-label"
	CodeNameTooLong    Code = "name-too-long"  // over 253 octets in ASCII form
	CodeLabelTooLong   Code = "label-too-long" // over 63 octets in ASCII form
	CodeBadALabel      Code = "bad-a-label"    // an xn-- label that is not the encoding of a U-label
)

// Refusals that hold for every label that is the same up to Position.
const (
	CodeEncoding      Code = "bad-encoding"   // not UTF-8
	CodeDisallowed    Code = "disallowed"     // a character that the profile never allows
	CodeUnassigned    Code = "unassigned"     // not a character in the profile's version of Unicode
	CodeMapped        Code = "mapped"         // Nameprep would change it, in an A-label or in WithLabel
	CodeNotNFC        Code = "not-nfc"        // not in normalization form C
	CodeLeadingHyphen Code = "leading-hyphen" // a hyphen comes first
	CodeDoubleHyphen  Code = "double-hyphen"  // hyphens come third and fourth
	CodeACEPrefix     Code = "ace-prefix"     // a label in Unicode form begins with xn--
	CodeLeadingMark   Code = "leading-mark"   // a combining mark comes first
	CodeBidiMixed     Code = "bidi-mixed"     // a character against the direction of the label
	CodeBidiDigits    Code = "bidi-digits"    // Arabic-Indic digits together with other digits
)

// Refusals that also depend on what follows Position.
const (
	CodeTrailingHyphen Code = "trailing-hyphen" // a hyphen comes last
	CodeContextJ       Code = "contextj"        // a joiner out of its context
	CodeContextO       Code = "contexto"        // punctuation out of its context
	CodeBidiStart      Code = "bidi-start"      // a right-to-left label cannot begin so
	CodeBidiEnd        Code = "bidi-end"        // a right-to-left label cannot end so
)

// An Error says why a name was refused.
type Error struct {
	Code Code

	// Rune is the offending character, if there is a Position.
	Rune rune

	// Position counts code points from 1 at the start of the name, and is 0 if no
	// one character is at fault. Within the offending label it counts in the
	// decoded form of an A-label, and in the mapped form if the fault lies in how
	// the mapped characters are arranged.
	Position int

	profile Profile // whose rule was broken
	decoded bool    // Rune is inside an A-label
}

func refuse(code Code, label []rune, i int) *Error { return IDNA2008.refuse(code, label, i) }

func (p Profile) refuse(code Code, label []rune, i int) *Error {
	return &Error{Code: code, Rune: label[i], Position: i + 1, profile: p}
}

// refuseRune refuses a character that p allows nowhere.
func (p Profile) refuseRune(r rune, position int) *Error {
	code := CodeDisallowed
	if c := ucd.Lookup(r); c.IDNA == ucd.Unassigned || p == Nameprep && c.Is(ucd.NameprepUnassigned) {
		code = CodeUnassigned
	}
	return &Error{Code: code, Rune: r, Position: position, profile: p}
}

// Is reports whether target is an *Error with the same Code, so that
// errors.Is(err, &Error{Code: CodeDisallowed}) tests for a cause.
func (e *Error) Is(target error) bool {
	t, ok := target.(*Error)
	return ok && t != nil && t.Code == e.Code
}

// Error returns a sentence that is safe to print on a terminal.
func (e *Error) Error() string {
	switch e.Code {
	case CodeUnknownProfile:
		return fmt.Sprintf("%v is not a profile", e.profile)
	case CodeEmptyName:
		return "the name is empty"
	case CodeEmptyLabel:
		return "a label is empty: there is nothing before or after a dot"
	case CodeNameTooLong:
		return fmt.Sprintf("the name is longer than %d octets in its ASCII form", maxName)
	case CodeLabelTooLong:
		return fmt.Sprintf("a label is longer than %d octets in its ASCII form", maxLabel)
	case CodeBadALabel:
		return "a label begins with xn-- but is not the Punycode of an internationalized label (RFC 5891, section 4.2.1)"
	case CodeEncoding:
		return fmt.Sprintf("character %d is not valid UTF-8", e.Position)
	}
	where := ""
	if e.decoded {
		where = " once xn-- is decoded"
	}
	return fmt.Sprintf("%s, character %d%s, %s", ucd.Describe(e.Rune), e.Position, where, e.rule())
}

// rule completes a sentence about the offending character.
func (e *Error) rule() string {
	either := func(idna2008, nameprep string) string {
		if e.profile == Nameprep {
			return nameprep
		}
		return idna2008
	}
	bidi := either(" (RFC 5893, section 2)", " (RFC 3454, section 6)")
	switch e.Code {
	case CodeDisallowed:
		if c := ucd.Lookup(e.Rune); e.profile == IDNA2008 && !e.decoded && c.Is(ucd.UTS46Mapped) && mapsToValid(e.Rune) {
			return "is not allowed by IDNA2008 (RFC 5892), though the uts46 profile would map it"
		}
		return either("is not allowed by IDNA2008 (RFC 5892)", "is not allowed by Nameprep and the STD3 rules (RFC 3490, RFC 3491)")
	case CodeUnassigned:
		return "is not assigned in Unicode " + either(UnicodeVersion, "3.2, on which Nameprep is defined")
	case CodeMapped:
		return "would be changed by Nameprep (RFC 3491)"
	case CodeNotNFC:
		return "must be composed or reordered with what comes before it (normalization form C)"
	case CodeLeadingHyphen:
		return "cannot begin a label"
	case CodeTrailingHyphen:
		return "cannot end a label"
	case CodeDoubleHyphen:
		return "makes hyphens the third and fourth characters of a label, which is reserved (RFC 5891, section 4.2.3.1)"
	case CodeACEPrefix:
		return "completes the prefix xn--, which only an A-label may have"
	case CodeLeadingMark:
		return "is a combining mark and cannot begin a label (RFC 5891, section 4.2.3.2)"
	case CodeContextJ, CodeContextO:
		return contextRule(e.Rune)
	case CodeBidiMixed:
		return "mixes right-to-left and left-to-right writing in one label" + bidi
	case CodeBidiDigits:
		return "mixes two kinds of digit in a right-to-left label" + bidi
	case CodeBidiStart:
		return "cannot begin a label that has right-to-left characters" + bidi
	case CodeBidiEnd:
		return "cannot end a right-to-left label" + bidi
	}
	return "is refused: " + string(e.Code)
}

func mapsToValid(r rune) bool {
	for _, to := range ucd.MapUTS46(r) {
		if to != '.' && ucd.Lookup(to).IDNA != ucd.PValid {
			return false
		}
	}
	return true
}

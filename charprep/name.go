package charprep

import (
	"strings"
	"unicode/utf8"
)

// A Name is a domain name that a [Profile] has accepted. Two Names are equal
// when they are the same name and come from the same profile; compare their
// ASCII forms to disregard the profile. The zero Name stands for no name.
type Name struct {
	// A listing passes on millions of names. At this size they stay in registers.
	text  string // the Unicode form, and then the ASCII form if that differs
	marks marks
}

// marks say where the parts of a name's text lie.
type marks struct {
	unicodeEnd, asciiStart uint16
	labelEnd               uint8 // a U-label has at most 59 code points of 4 bytes
	profile                Profile
}

// nameOf takes the text of a name whose Unicode form has so many bytes.
func nameOf(p Profile, text string, unicode int) Name {
	n := Name{text, marks{unicodeEnd: uint16(unicode), labelEnd: uint8(labelEnd(text[:unicode])), profile: p}}
	if unicode < len(text) {
		n.marks.asciiStart = n.marks.unicodeEnd
	}
	return n
}

// newName copies both forms into one allocation.
func newName(p Profile, unicode, ascii []byte) Name {
	if string(unicode) == string(ascii) {
		return nameOf(p, string(ascii), len(ascii))
	}
	return nameOf(p, string(unicode)+string(ascii), len(unicode))
}

func labelEnd(name string) int {
	if dot := strings.IndexByte(name, '.'); dot >= 0 {
		return dot
	}
	return len(name)
}

// Unicode returns the name with U-labels, as people read it.
func (n Name) Unicode() string { return n.text[:n.marks.unicodeEnd] }

// ASCII returns the name with A-labels, in lower case, as the DNS holds it.
func (n Name) ASCII() string { return n.text[n.marks.asciiStart:] }

// String returns the Unicode form.
func (n Name) String() string { return n.Unicode() }

// IsZero reports whether n is the zero Name.
func (n Name) IsZero() bool { return n.text == "" }

// IsIDN reports whether any label of n has a character outside ASCII.
func (n Name) IsIDN() bool { return n.marks.asciiStart > 0 }

// Profile returns the profile that accepted n.
func (n Name) Profile() Profile { return n.marks.profile }

// Label returns the first label, in Unicode form.
func (n Name) Label() string { return n.text[:n.marks.labelEnd] }

// rest returns both forms of what follows the first label, from the dot on.
func (n Name) rest() (unicode, ascii string) {
	unicode, ascii = n.Unicode()[n.marks.labelEnd:], n.ASCII()
	if len(unicode) <= len(ascii) && ascii[len(ascii)-len(unicode):] == unicode { // as under most parents
		return unicode, unicode
	}
	return unicode, ascii[labelEnd(ascii):]
}

// Parent returns n without its first label, or the zero Name if it has only one.
func (n Name) Parent() Name {
	switch unicode, ascii := n.rest(); unicode {
	case "":
		return Name{}
	case ascii:
		return nameOf(n.Profile(), ascii[1:], len(ascii)-1)
	default:
		return nameOf(n.Profile(), unicode[1:]+ascii[1:], len(unicode)-1)
	}
}

// WithLabel returns n with label in place of its first label. It maps nothing:
// it refuses a label that the profile of n would change or refuse, one that
// holds a dot or begins with xn--, and one that makes the name too long. The
// error is an [*Error].
func (n Name) WithLabel(label string) (Name, error) {
	var buf [maxLabel + 1]rune
	runes := buf[:0]
	for i, r := range label {
		if r == utf8.RuneError && isBadByte(label[i:]) {
			return Name{}, &Error{Code: CodeEncoding, Position: len(runes) + 1}
		}
		if runes = append(runes, r); len(runes) > maxLabel {
			break
		}
	}
	var s Speller
	return s.WithLabel(n, runes)
}

// isBadByte tells a byte that is not UTF-8 from a real U+FFFD at the start of s.
func isBadByte(s string) bool { return !strings.HasPrefix(s, "\uFFFD") }

// MarshalText gives the ASCII form, so that a Name is a string in JSON.
func (n Name) MarshalText() ([]byte, error) { return []byte(n.ASCII()), nil }

// UnmarshalText reads a name that is stored, in either form, and never maps it to another.
// The profile is not stored: it is [IDNA2008] if that takes the name, and otherwise [Legacy].
// No text is the zero Name.
func (n *Name) UnmarshalText(text []byte) (err error) {
	if *n = (Name{}); len(text) == 0 {
		return nil
	}
	if *n, err = IDNA2008.Prepare(string(text)); err != nil {
		*n, err = Legacy.Prepare(string(text))
	}
	return err
}

package charprep

import (
	"strings"
	"unicode/utf8"
)

// A Name is a domain name that a [Profile] has accepted. Two Names are equal
// when they are the same name and come from the same profile; compare their
// ASCII forms to disregard the profile. The zero Name stands for no name.
type Name struct {
	unicode, ascii string
	labelEnd       uint8 // where the first label ends in unicode
	asciiLabelEnd  uint8 // and in ascii
	profile        Profile
}

// newName copies both forms into one allocation.
func newName(p Profile, unicode, ascii []byte) Name {
	if string(unicode) == string(ascii) {
		both := string(ascii)
		return nameOf(p, both, both)
	}
	both := string(unicode) + string(ascii)
	return nameOf(p, both[:len(unicode)], both[len(unicode):])
}

func nameOf(p Profile, unicode, ascii string) Name {
	return Name{unicode, ascii, labelEnd(unicode), labelEnd(ascii), p}
}

// labelEnd fits in a byte: a U-label has at most 59 code points of 4 bytes.
func labelEnd(name string) uint8 {
	if dot := strings.IndexByte(name, '.'); dot >= 0 {
		return uint8(dot)
	}
	return uint8(len(name))
}

// Unicode returns the name with U-labels, as people read it.
func (n Name) Unicode() string { return n.unicode }

// ASCII returns the name with A-labels, in lower case, as the DNS holds it.
func (n Name) ASCII() string { return n.ascii }

// String returns the Unicode form.
func (n Name) String() string { return n.unicode }

// IsZero reports whether n is the zero Name.
func (n Name) IsZero() bool { return n.ascii == "" }

// IsIDN reports whether any label of n has a character outside ASCII.
func (n Name) IsIDN() bool { return n.unicode != n.ascii }

// Profile returns the profile that accepted n.
func (n Name) Profile() Profile { return n.profile }

// Label returns the first label, in Unicode form.
func (n Name) Label() string { return n.unicode[:n.labelEnd] }

// Parent returns n without its first label, or the zero Name if it has only one.
func (n Name) Parent() Name {
	if int(n.labelEnd) == len(n.unicode) {
		return Name{}
	}
	return nameOf(n.profile, n.unicode[n.labelEnd+1:], n.ascii[n.asciiLabelEnd+1:])
}

// WithLabel returns n with label in place of its first label. It maps nothing:
// it refuses a label that the profile of n would change or refuse, one that
// holds a dot or begins with xn--, and one that makes the name too long. The
// error is an [*Error].
func (n Name) WithLabel(label string) (Name, error) {
	var buf [maxLabel]byte
	aLabel, err := n.profile.appendUnmapped(buf[:0], label)
	if err != nil {
		return Name{}, err
	}
	rest, asciiRest := n.unicode[n.labelEnd:], n.ascii[n.asciiLabelEnd:]
	if len(aLabel)+len(asciiRest) > maxName {
		return Name{}, &Error{Code: CodeNameTooLong}
	}
	var both strings.Builder
	both.Grow(len(label) + len(rest) + len(aLabel) + len(asciiRest))
	both.WriteString(label)
	both.WriteString(rest)
	both.Write(aLabel)
	both.WriteString(asciiRest)
	text, split := both.String(), len(label)+len(rest)
	return Name{text[:split], text[split:], uint8(len(label)), uint8(len(aLabel)), n.profile}, nil
}

// appendUnmapped is appendLabel for a string.
func (p Profile) appendUnmapped(ascii []byte, label string) ([]byte, *Error) {
	if label != "" && plainLabel(label) == len(label) {
		return append(ascii, label...), nil
	}
	var buf [maxLabel + 1]rune
	runes := buf[:0]
	for i, r := range label {
		if r == utf8.RuneError && isBadByte(label[i:]) {
			return nil, &Error{Code: CodeEncoding, Position: len(runes) + 1}
		}
		if runes = append(runes, r); len(runes) > maxLabel {
			break
		}
	}
	return p.appendLabel(ascii, runes)
}

// isBadByte tells a byte that is not UTF-8 from a real U+FFFD at the start of s.
func isBadByte(s string) bool { return !strings.HasPrefix(s, "\uFFFD") }

package charprep

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/ucd"
)

const (
	maxLabel = 63  // octets (RFC 1035, section 2.3.4)
	maxName  = 253 // octets, without the root's dot

	// maxInput bounds the work on text that is mostly characters mapped to
	// nothing. It is four times the longest name in UTF-8.
	maxInput = 4096

	acePrefix = "xn--"
)

// Prepare checks text as a domain name of one or more labels, each in Unicode or
// xn-- form. The error is an [*Error].
func (p Profile) Prepare(text string) (Name, error) {
	switch {
	case !p.known():
		return Name{}, &Error{Code: CodeUnknownProfile, profile: p}
	case text == "":
		return Name{}, &Error{Code: CodeEmptyName}
	case len(text) > maxInput:
		return Name{}, &Error{Code: CodeNameTooLong}
	case isPlainName(text):
		return nameOf(p, text, len(text)), nil
	}

	var unicodeBuf, asciiBuf [maxName + 1]byte
	unicode, ascii := unicodeBuf[:0], asciiBuf[:0]
	for rest, more := text, true; more; {
		before := text[:len(text)-len(rest)]
		var typed string
		typed, rest, more = p.cutLabel(rest)

		var err *Error
		if p == Legacy {
			unicode, ascii, err = prepareLegacyLabel(unicode, ascii, typed)
		} else {
			unicode, ascii, err = p.prepareLabel(unicode, ascii, typed)
		}
		if err != nil {
			if err.Position > 0 {
				err.Position += utf8.RuneCountInString(before)
			}
			return Name{}, err
		}
		if len(ascii) > maxName {
			return Name{}, &Error{Code: CodeNameTooLong}
		}
		if more {
			unicode, ascii = append(unicode, '.'), append(ascii, '.')
		}
	}
	return newName(p, unicode, ascii), nil
}

// isPlainName reports whether every label is plain, and the name short enough.
func isPlainName(text string) bool {
	for rest := text; ; {
		n := plainLabel(rest)
		if n == 0 || n == len(rest) || rest[n] != '.' {
			return n > 0 && n == len(rest) && len(text) <= maxName
		}
		rest = rest[n+1:]
	}
}

// plainLabel returns the length of the run of lower-case letters, digits and
// hyphens that begins text, if every profile takes that run as it is for a label.
// Otherwise it returns 0. Most labels of most zones are plain.
func plainLabel(text string) int {
	n := 0
	for n < len(text) && (text[n]-'a' < 26 || text[n]-'0' < 10 || text[n] == '-') {
		n++
	}
	if n == 0 || n > maxLabel || text[0] == '-' || text[n-1] == '-' || n > 4 && text[2:4] == "--" {
		return 0
	}
	return n
}

// isDot reports whether r separates labels in the profiles that map (RFC 3490,
// section 3.1; UTS #46, section 2.3).
func isDot(r rune) bool { return r == '.' || r == '\u3002' || r == '\uFF0E' || r == '\uFF61' }

func (p Profile) cutLabel(text string) (label, rest string, more bool) {
	if p == IDNA2008 || p == Legacy {
		return strings.Cut(text, ".")
	}
	for i := range len(text) {
		// Only these bytes can begin a dot.
		if b := text[i]; b == '.' || b == 0xE3 || b == 0xEF {
			if r, size := utf8.DecodeRuneInString(text[i:]); isDot(r) {
				return text[:i], text[i+size:], true
			}
		}
	}
	return text, "", false
}

// prepareLabel appends the two forms of a label as it was typed.
func (p Profile) prepareLabel(unicode, ascii []byte, typed string) (_, _ []byte, err *Error) {
	var buf [maxLabel + 1]rune
	label, changed, err := p.mapLabel(buf[:0], typed)
	switch {
	case err != nil:
	case hasACEPrefix(label) && isASCII(label):
		return p.prepareALabel(unicode, ascii, label)
	default:
		ascii, err = p.appendLabel(ascii, label)
	}
	switch {
	case err != nil && changed:
		p.traceBack(err, typed)
	case changed:
		unicode = appendUTF8(unicode, label)
	default:
		unicode = append(unicode, typed...)
	}
	return unicode, ascii, err
}

// prepareALabel follows RFC 5891, section 4.2.1.
func (p Profile) prepareALabel(unicode, ascii []byte, given []rune) (_, _ []byte, err *Error) {
	if len(given) > maxLabel {
		return nil, nil, &Error{Code: CodeLabelTooLong}
	}
	label, ok := decodeALabel(string(given))
	if !ok {
		return nil, nil, &Error{Code: CodeBadALabel}
	}
	start := len(ascii)
	if ascii, err = p.appendLabel(ascii, label); err != nil {
		err.decoded = true
		return nil, nil, err
	}
	if !slices.EqualFunc(ascii[start:], given, func(b byte, r rune) bool { return rune(b) == r }) {
		return nil, nil, &Error{Code: CodeBadALabel}
	}
	return appendUTF8(unicode, label), ascii, nil
}

// mapping returns the flag of the characters that p maps, and the flag of those
// that it refuses before mapping. Nameprep must refuse unassigned code points so
// early because a later Unicode normalizes some of them to assigned ones.
func (p Profile) mapping() (mapped, refused ucd.Flags) {
	switch p {
	case UTS46:
		return ucd.UTS46Mapped, ucd.UTS46Disallowed
	case Nameprep:
		return ucd.NameprepMapped, ucd.NameprepUnassigned
	}
	return 0, 0
}

func (p Profile) mapRune(r rune) string {
	if p == Nameprep {
		return ucd.MapNameprep(r)
	}
	return ucd.MapUTS46(r)
}

// mapLabel appends the mapped and normalized label to the empty slice label, and
// reports whether it may differ from typed.
func (p Profile) mapLabel(label []rune, typed string) (_ []rune, changed bool, _ *Error) {
	mapped, refused := p.mapping()
	var flags ucd.Flags
	var classes uint8
	position := 0
	for i, r := range typed {
		position++
		c := ucd.Lookup(r)
		flags, classes = flags|c.Flags, classes|c.CCC
		switch {
		case r == utf8.RuneError && isBadByte(typed[i:]):
			return nil, false, &Error{Code: CodeEncoding, Position: position}
		case !c.Is(mapped | refused):
			label = append(label, r)
		case c.Is(refused):
			return nil, false, p.refuseRune(r, position)
		default:
			for _, to := range p.mapRune(r) {
				label = append(label, to)
			}
		}
	}

	switch {
	case p == IDNA2008:
		if flags&ucd.UTS46Mapped == 0 || len(label) != len(typed) {
			return label, false, nil
		}
		for i, r := range label {
			if 'A' <= r && r <= 'Z' {
				label[i] += 'a' - 'A'
			}
		}
	case flags&(mapped|ucd.NFCNo|ucd.NFCMaybe) == 0 && classes == 0:
		return label, false, nil
	default:
		var buf [2 * maxLabel]rune
		label = append(label[:0], ucd.NFC(buf[:0], label)...)
	}
	return label, true, nil
}

// traceBack makes an error about a character of the mapped label point to the
// character that was typed, if that can be told.
func (p Profile) traceBack(err *Error, typed string) {
	if err.Code != CodeDisallowed {
		return
	}
	position := 0
	for _, r := range typed {
		if position++; strings.ContainsRune(p.mapRune(r), err.Rune) {
			err.Rune, err.Position = r, position
			return
		}
	}
}

// appendLabel checks a label in Unicode form, mapping nothing, and appends its
// ASCII form.
func (p Profile) appendLabel(ascii []byte, label []rune) ([]byte, *Error) {
	if err := p.check(label, surveyOf(label)); err != nil {
		return nil, err
	}
	start := len(ascii)
	if ascii = appendASCII(ascii, label); len(ascii)-start > maxLabel {
		return nil, &Error{Code: CodeLabelTooLong}
	}
	return ascii, nil
}

// check makes every test of a label but that of its A-label's length.
func (p Profile) check(label []rune, s survey) *Error {
	switch {
	case len(label) == 0:
		return &Error{Code: CodeEmptyLabel}
	case len(label) > maxLabel:
		return &Error{Code: CodeLabelTooLong}
	case p == Nameprep:
		return checkNameprep(label)
	}
	return checkIDNA2008(label, s)
}

func hasACEPrefix(label []rune) bool {
	return len(label) >= 4 && label[0] == 'x' && label[1] == 'n' && label[2] == '-' && label[3] == '-'
}

func isASCII(label []rune) bool {
	return !slices.ContainsFunc(label, func(r rune) bool { return r >= utf8.RuneSelf })
}

func appendUTF8(dst []byte, label []rune) []byte {
	for _, r := range label {
		dst = utf8.AppendRune(dst, r)
	}
	return dst
}

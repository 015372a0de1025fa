package ianatext

import (
	"errors"
	"strings"
	"unicode"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/roster"
)

// A cursor moves along the data of a line. A method that finds nothing to read
// leaves it where it was.
type cursor struct {
	rest     string
	prefixed bool // a code point so far had U+ or the like
}

// take consumes mark if it comes next, after any spaces.
func (c *cursor) take(mark string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeftFunc(c.rest, unicode.IsSpace), mark)
	if ok {
		c.rest = rest
	}
	return ok
}

// code reads a code point: 00FC, U+00FC, <U+00FC>, 0x00FC or \u00FC.
func (c *cursor) code() (rune, bool) {
	rest, prefixed := c.rest, false
	for _, prefix := range []string{"U+", "u+", "<U+", "0x", `\u`} {
		if rest, prefixed = strings.CutPrefix(c.rest, prefix); prefixed {
			break
		}
	}
	after := strings.TrimLeftFunc(rest, func(r rune) bool {
		return r != 'U' && r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
	})
	digits := rest[:len(rest)-len(after)]
	r, ok := notation.Hex(digits)
	if !ok || len(digits) > 8 || !prefixed && isWord(digits, r, after) {
		return 0, false
	}
	c.rest, c.prefixed = strings.TrimPrefix(after, ">"), c.prefixed || prefixed
	return r, true
}

// isWord tells "face" and "added" in a sentence from the code of r, by what
// comes after them. Hangul has many such codes.
func isWord(digits string, r rune, after string) bool {
	if strings.ContainsAny(digits, "0123456789") || digits == strings.ToUpper(digits) {
		return false
	}
	after = strings.TrimSpace(after)
	return len(digits) > 4 || digits != strings.ToLower(digits) ||
		!isCaption(after, r) && !strings.ContainsAny(after[:1], ";|(,:#") && !strings.HasPrefix(after, "..")
}

// nextCode reads a code point after any spaces. Unless bare is set, it must have
// a prefix if those before it had, for FACE may be part of a name.
func (c *cursor) nextCode(bare bool) (rune, bool) {
	probe := cursor{rest: strings.TrimLeftFunc(c.rest, unicode.IsSpace)}
	r, ok := probe.code()
	if ok = ok && (bare || probe.prefixed || !c.prefixed); ok {
		c.rest = probe.rest
	}
	return r, ok
}

// refs reads the references of RFC 3743: (1,3).
func (c *cursor) refs() []tables.ReferenceID {
	const longest = 64
	probe := *c
	if !probe.take("(") {
		return nil
	}
	list, rest, closed := strings.Cut(probe.rest, ")")
	if !closed || len(list) > longest || strings.Trim(list, "0123456789, ") != "" {
		return nil
	}
	c.rest = rest
	var refs []tables.ReferenceID
	for id := range strings.FieldsSeq(strings.ReplaceAll(list, ",", " ")) {
		refs = roster.Union(refs, []tables.ReferenceID{tables.ReferenceID(id)})
	}
	return refs
}

// sequence reads the code points that follow another, each after a hyphen or one
// space. A wider gap would begin a column.
func (c *cursor) sequence() (chars tables.Sequence, refs []tables.ReferenceID) {
	const longest = 63 // of a label
	for range longest {
		probe := *c
		if strings.HasPrefix(c.rest, "-") || strings.HasPrefix(c.rest, " ") {
			probe.rest = c.rest[1:]
		}
		if strings.TrimLeftFunc(probe.rest, unicode.IsSpace) != probe.rest {
			break
		}
		r, ok := probe.nextCode(strings.HasPrefix(c.rest, "-"))
		if !ok {
			break
		}
		*c = probe
		chars, refs = chars+tables.Sequence(r), roster.Union(refs, c.refs())
	}
	return chars, refs
}

// variants reads a column of variants, which may be empty.
func (c *cursor) variants(preferred roster.Ways) ([]roster.Variant, error) {
	var all []roster.Variant
	for {
		first, ok := c.nextCode(true)
		if !ok {
			if len(all) > 0 && strings.Trim(c.rest, "; \t") != "" && !strings.HasPrefix(c.rest, ";") {
				return nil, errors.New("a variant is not a code point")
			}
			return all, nil
		}
		refs := c.refs()
		more, moreRefs := c.sequence()
		all = append(all, roster.Variant{Chars: tables.Sequence(first) + more, Recommended: preferred, Refs: roster.Union(refs, moreRefs)})
		if !c.take(",") && !c.take(":") {
			return all, nil
		}
	}
}

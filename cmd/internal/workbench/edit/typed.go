package edit

// What people type for characters. Where it could mean two things, they are asked.

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/tables"
)

const (
	maxMembers = 256
	maxTyped   = 10_000 // bytes

	dashes = "-–—…"
	prefix = `(?:[Uu]\+?|0[xX]|\\[uU])`
	digits = `([\dA-Fa-f]{4,6})`
)

var (
	codeRange    = regexp.MustCompile(`^` + prefix + `?` + digits + `(?:\.\.|[` + dashes + `])` + prefix + `?` + digits + `$`)
	prefixedCode = regexp.MustCompile(`^` + prefix + digits + `$`)
	plainCode    = regexp.MustCompile(`^(00|\d+[A-Fa-f])`) // as no run of letters and digits begins
	spacedDots   = regexp.MustCompile(`\s*\.\.\s*`)
	spacedDash   = regexp.MustCompile(`^\s*(\S+)\s+[` + dashes + `]\s+(\S+)\s*$`)
	commas       = regexp.MustCompile(`[,،，、]`)
)

// readCode turns 00E6 and the like into U+00E6, and leaves any other word as it is.
func readCode(word string) (string, error) {
	if m := prefixedCode.FindStringSubmatch(word); m != nil && (word[0] != 'u' || strings.ContainsAny(word, "0123456789")) {
		return "U+" + m[1], nil
	}
	r, isHex := notation.Hex(word)
	switch {
	case !isHex || len(word) > 6 || strings.Trim(word, "abcdef") == "":
		return word, nil
	case plainCode.MatchString(word):
		return "U+" + word, nil
	}
	return "", fmt.Errorf("do you mean %s, or the characters of %s? Write %U, or %s", view.Chars(tables.Sequence(r)), word, r, notation.Codes(word))
}

// readMembers reads characters and sequences, one from each text.
func readMembers(texts []string) (members []tables.Sequence, err error) {
	if len(texts) == 0 || len(texts) > maxMembers {
		return nil, fmt.Errorf("give from 1 to %d characters", maxMembers)
	}
	for _, text := range texts {
		if text, err = readCode(strings.TrimSpace(text)); err != nil {
			return nil, err
		}
		s, err := read(text)
		if err != nil {
			return nil, err
		}
		if s.last != 0 {
			return nil, fmt.Errorf("a range, such as %s, cannot stand here", display.Name(text))
		}
		members = append(members, s.chars)
	}
	return members, nil
}

// readSpans reads single characters and ranges, with or without spaces or commas between them.
func readSpans(texts []string) (spans []span, err error) {
	text := notation.Undirected(strings.Join(texts, ","))
	if len(text) > maxTyped {
		return nil, fmt.Errorf("that is more than %d bytes: add fewer at a time, or write ranges", maxTyped)
	}
	for _, part := range commas.Split(spacedDots.ReplaceAllString(text, ".."), -1) {
		if m := spacedDash.FindStringSubmatch(part); m != nil && !strings.ContainsAny(m[1]+m[2], "."+dashes) {
			return nil, fmt.Errorf("do you mean a range, or the hyphen itself? Write %s..%s, or put commas between the characters", display.Name(m[1]), display.Name(m[2]))
		}
		for word := range strings.FieldsSeq(part) {
			more, err := readWord(word)
			if err != nil {
				return nil, err
			}
			spans = append(spans, more...)
		}
	}
	if len(spans) == 0 {
		return nil, errors.New("give some characters, such as æøå, a..f or U+00E6")
	}
	return spans, nil
}

func readWord(word string) (spans []span, err error) {
	if m := codeRange.FindStringSubmatch(word); m != nil && strings.ContainsAny(word, "0123456789") {
		word = "U+" + m[1] + "..U+" + m[2]
	} else if word, err = readCode(word); err != nil {
		return nil, err
	}
	if !strings.Contains(strings.ToUpper(word), "U+") {
		return readRun(word)
	}
	s, err := read(word)
	for _, r := range s.chars {
		spans = append(spans, span{tables.Sequence(r), s.last})
	}
	return spans, err
}

// readRun reads a word such as "æøå" or "а-яё". A hyphen at either end is itself.
func readRun(word string) (spans []span, err error) {
	for run := []rune(notation.Compose(strings.ReplaceAll(word, "..", "…"))); len(run) > 0; {
		if len(run) < 3 || !strings.ContainsRune(dashes, run[1]) {
			if run[0] == '…' {
				return nil, fmt.Errorf("cannot read %s: a range has one character on each side of its dots", display.Name(display.Abridge(word)))
			}
			spans, run = append(spans, span{chars: tables.Sequence(run[0])}), run[1:]
			continue
		}
		first, last := tables.Sequence(run[0]), tables.Sequence(run[2])
		switch {
		case first > last:
			return nil, fmt.Errorf("cannot read the range from %s to %s: it runs backwards", view.Chars(first), view.Chars(last))
		case specimen.Script(first) != specimen.Script(last): // as with a Latin a, and я
			return nil, fmt.Errorf("do you mean everything from %s to %s, which is of another script? Then write %U..%U", view.Chars(first), view.Chars(last), run[0], run[2])
		}
		spans, run = append(spans, rangeOf(run[0], run[2])), run[3:]
	}
	return spans, nil
}

package tables

import (
	"errors"
	"fmt"
	"strings"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/tomlfile"
)

const charsFix = `Write one character ("ü" or "U+00FC"), or a sequence ("ue" or "U+0075 U+0065").`

// parseChars reads a character or a sequence, which may be empty.
func parseChars(text string) (Sequence, error) {
	if len(text) > len("U+0000 ")*maxSequence {
		return "", errors.New("it is longer than any label")
	}
	if strings.Contains(text, "..") {
		return "", errors.New("a range cannot stand here")
	}
	chars, err := notation.Parse(text)
	return Sequence(chars), err
}

// parseSpan reads the Chars and the Last of an entry.
func parseSpan(text string) (Sequence, rune, error) {
	from, to, isRange := strings.Cut(text, "..")
	if !isRange {
		chars, err := parseChars(text)
		if r := []rune(chars); len(r) == 3 && strings.ContainsRune("-–—…", r[1]) && !strings.Contains(text, "+") {
			return "", 0, fmt.Errorf("a range is written with two dots, as in %q", notation.Spell(string(r[0]))+".."+notation.Spell(string(r[2])))
		}
		return chars, 0, err
	}
	first, firstErr := parseChars(from)
	last, lastErr := parseChars(to)
	switch {
	case firstErr != nil:
		return "", 0, firstErr
	case lastErr != nil:
		return "", 0, lastErr
	case !first.isSingle() || !last.isSingle():
		return "", 0, errors.New("a range needs one character on each side of its two dots")
	case last < first:
		return "", 0, errors.New("the range runs backwards")
	}
	return first, last.first(), nil
}

// readChars reads text, which is the value of v or its key.
func readChars(v tomlfile.Value, text string) (Sequence, bool) {
	chars, err := parseChars(text)
	if err != nil {
		v.Fault(fmt.Sprintf("cannot read %.60q: %v", text, err), charsFix)
	}
	return chars, err == nil
}

// readSpan is readChars where a range may stand too.
func readSpan(v tomlfile.Value, text string) (Entry, bool) {
	chars, last, err := parseSpan(text)
	if err != nil {
		v.Fault(fmt.Sprintf("cannot read %.60q: %v", text, err), charsFix+` A range is "a..z".`)
	}
	return Entry{Chars: chars, Last: last, Line: v.Line}, err == nil
}

func readRepertoire(v tomlfile.Value) []Entry {
	entries := make([]Entry, 0, len(v.List()))
	for _, item := range v.List() {
		if e, ok := readSpan(item, item.Text()); ok && item.IsScalar() {
			entries = append(entries, e)
		}
	}
	return entries
}

// spelling is the inverse of parseSpan.
func (e *Entry) spelling() string {
	if e.Last == 0 {
		return e.Chars.spelling()
	}
	return e.Chars.spelling() + ".." + Sequence(e.Last).spelling()
}

func (s Sequence) spelling() string { return notation.Spell(string(s)) }

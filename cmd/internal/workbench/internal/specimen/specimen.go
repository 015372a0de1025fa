// Package specimen looks for labels that show something about a table. It only proposes
// them: the caller says which are valid, so no example is ever wrong.
package specimen

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// A Frame is what stands around the characters that a label is to show.
type Frame struct{ Before, After string }

// Around returns the label with chars in the frame.
func (f Frame) Around(chars tables.Sequence) string { return f.Before + string(chars) + f.After }

// Frames yields ways to put n letters, at least one, around some characters: after them,
// as a prefix needs; before them, as a mark needs; and on both sides.
func Frames(letter rune, n int) iter.Seq[Frame] {
	one, rest := string(letter), strings.Repeat(string(letter), max(n-1, 0))
	return slices.Values([]Frame{{one + rest, ""}, {"", one + rest}, {one, rest}, {one, one + rest}})
}

// Script returns the script of the first character that has one, or "".
func Script(chars tables.Sequence) string {
	for _, r := range chars {
		if script := scriptOf(r); script != "" {
			return script
		}
	}
	return ""
}

func scriptOf(r rune) string {
	if script := ucd.Script(r); script != "Zyyy" && script != "Zinh" && script != "Zzzz" {
		return script
	}
	return ""
}

// IsLetter reports whether chars is one letter that can stand by itself.
func IsLetter(chars tables.Sequence) bool {
	r, size := utf8.DecodeRuneInString(string(chars))
	category := ucd.Category(r)
	return size == len(chars) && (category == "Ll" || category == "Lo") && ucd.Lookup(r).IDNA == ucd.PValid
}

// Spread returns at most n of a list, evenly spaced and from the first.
func Spread[T any](list []T, n int) []T {
	if len(list) <= n {
		return list
	}
	some := make([]T, n)
	for i := range some {
		some[i] = list[i*len(list)/n]
	}
	return some
}

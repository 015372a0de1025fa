package display

import (
	"slices"

	"github.com/idnvar/idnvar/tables"
)

// Dispositions are those of RFC 7940. Any other is a word of a table's own, and refuses
// nothing, even if the word is "refused".
var Dispositions = []tables.Disposition{tables.Invalid, tables.Blocked, tables.Valid, tables.Allocatable, tables.Activated}

// Disposition escapes d, and keeps a word of the table's own from passing for one of ours.
func Disposition(d tables.Disposition) string {
	if d == "" || slices.Contains(Dispositions, d) {
		return string(d)
	}
	return `"` + Escape(string(d)) + `" (the table's own word)`
}

// Accepted returns what goes before the [Disposition] of a primary, to say that a word of the
// table's own has not refused it.
func Accepted(d tables.Disposition) string {
	if slices.Contains(Dispositions, d) {
		return ""
	}
	return "accepted, as "
}

// Package jsonout appends JSON to a buffer, for answers that come in batches: reflection
// would cost more than the names do.
package jsonout

import (
	"fmt"
	"math/big"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// plain has the bytes that stand for themselves in a string.
var plain = func() (is [256]bool) {
	for c := ' '; c <= '~'; c++ {
		is[c] = c != '"' && c != '\\'
	}
	return is
}()

// String appends text as a JSON string. Invisible characters are escaped, so
// that it is safe on a terminal too, and bytes that are not UTF-8 become U+FFFD.
func String(b []byte, text string) []byte {
	b = append(b, '"')
	start := 0
	for i := 0; i < len(text); {
		if plain[text[i]] {
			i++
			continue
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		if size == 1 || !ucd.Visible(r) {
			b, start = appendEscape(append(b, text[start:i]...), r), i+size
		}
		i += size
	}
	return append(append(b, text[start:]...), '"')
}

func appendEscape(b []byte, r rune) []byte {
	if r == '"' || r == '\\' {
		return append(b, '\\', byte(r))
	}
	for _, unit := range utf16.AppendRune(nil, r) {
		b = fmt.Appendf(b, `\u%04x`, unit)
	}
	return b
}

// Forms appends the members "unicode" and "ascii". No profile lets a name
// hold a quote, a backslash or a control.
func Forms(b []byte, name charprep.Name) []byte {
	b = append(append(b, `"unicode":"`...), name.Unicode()...)
	b = append(append(b, `","ascii":"`...), name.ASCII()...)
	return append(b, '"')
}

// Name appends the object that stands for a name in every command's JSON.
func Name(b []byte, name charprep.Name, d tables.Disposition) []byte {
	b = append(Forms(append(b, '{'), name), `,"disposition":`...)
	if d == tables.Blocked { // as nearly all of a long listing are
		return append(b, `"`+tables.Blocked+`"}`...)
	}
	return append(String(b, string(d)), '}')
}

// Strings appends an array of strings.
func Strings[T ~string](b []byte, texts []T) []byte {
	b = append(b, '[')
	for i, text := range texts {
		b = String(Comma(b, i), string(text))
	}
	return append(b, ']')
}

// Count appends a number as a decimal string, since it may be too large for a double.
func Count(b []byte, n *big.Int) []byte {
	if b = append(b, '"'); n.IsInt64() { // which allocates nothing
		return append(strconv.AppendInt(b, n.Int64(), 10), '"')
	}
	return append(n.Append(b, 10), '"')
}

// Comma appends what goes before element i of an array or an object.
func Comma(b []byte, i int) []byte {
	if i > 0 {
		return append(b, ',')
	}
	return b
}

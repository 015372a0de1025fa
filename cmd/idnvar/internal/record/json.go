// Package record writes CSV and JSON. For a batch it appends to a buffer, since
// reflection would cost more than the names do.
package record

import (
	"fmt"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// AppendString appends text as a JSON string. Invisible characters are escaped, so
// that it is safe on a terminal too, and bytes that are not UTF-8 become U+FFFD.
func AppendString(b []byte, text string) []byte {
	b = append(b, '"')
	start := 0
	for i := 0; i < len(text); {
		if c := text[i]; ' ' <= c && c <= '~' && c != '"' && c != '\\' {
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

// AppendForms appends the members "unicode" and "ascii". No profile lets a name
// hold a quote, a backslash or a control.
func AppendForms(b []byte, name charprep.Name) []byte {
	b = append(append(b, `"unicode":"`...), name.Unicode()...)
	b = append(append(b, `","ascii":"`...), name.ASCII()...)
	return append(b, '"')
}

// AppendName appends the object that stands for a name in every command's JSON.
func AppendName(b []byte, name charprep.Name, d tables.Disposition) []byte {
	b = append(AppendForms(append(b, '{'), name), `,"disposition":`...)
	return append(AppendString(b, string(d)), '}')
}

package tables

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"github.com/idnvar/idnvar/internal/ucd"
)

// A tomlWriter lays TOML out for people. A library's encoder would give no say
// over comments, line breaks or which characters are escaped.
type tomlWriter struct{ bytes.Buffer }

// A field is a key and its value in TOML. It is left out if the value is empty.
type field struct{ key, value string }

func (w *tomlWriter) line(text, comment string) {
	w.WriteString(text)
	if comment != "" {
		w.WriteString("  # " + comment)
	}
	w.WriteByte('\n')
}

func (w *tomlWriter) fields(fields ...field) {
	for _, f := range fields {
		if f.value != "" {
			w.line(f.key+" = "+f.value, "")
		}
	}
}

func (w *tomlWriter) section(name string, fields ...field) {
	w.line("\n[["+name+"]]", "")
	w.fields(fields...)
}

func inline(fields ...field) string {
	var pairs []string
	for _, f := range fields {
		if f.value != "" {
			pairs = append(pairs, f.key+" = "+f.value)
		}
	}
	return "{ " + strings.Join(pairs, ", ") + " }"
}

func textField[T ~string](key string, text T) field {
	if text == "" {
		return field{}
	}
	return field{key, quote(string(text))}
}

func listField[T ~string](key string, items []T) field {
	if len(items) == 0 {
		return field{}
	}
	return field{key, "[" + joinAs(items, quote) + "]"}
}

// oneOrList writes values in brackets, unless there is just one.
func oneOrList(values []string) string {
	if len(values) <= 1 {
		return strings.Join(values, "")
	}
	return "[" + strings.Join(values, ", ") + "]"
}

func joinAs[T ~string](items []T, spell func(string) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = spell(string(item))
	}
	return strings.Join(parts, ", ")
}

func quote(text string) string { return `"` + escape(text, false) + `"` }

// block is quote for text that may hold quotes and line ends.
func block(text string) string {
	verbatim := strings.IndexFunc(text, func(r rune) bool { return !unicode.IsPrint(r) && r != '\n' && r != '\t' }) < 0
	lines := strings.Contains(text, "\n")
	switch {
	case text == "":
		return ""
	case verbatim && lines && !strings.Contains(text+"'", "''"):
		return "'''\n" + text + "'''"
	case lines:
		return `"""` + "\n" + escape(text, true) + `"""`
	case verbatim && strings.Contains(text, `"`) && !strings.Contains(text, "'"):
		return "'" + text + "'"
	}
	return quote(text)
}

func escape(text string, keepLines bool) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out.WriteString(`\` + string(r))
		case unicode.IsPrint(r), keepLines && (r == '\n' || r == '\t'):
			out.WriteRune(r)
		case r == '\n':
			out.WriteString(`\n`)
		case r <= 0xFFFF:
			fmt.Fprintf(&out, `\u%04X`, r)
		default:
			fmt.Fprintf(&out, `\U%08X`, r)
		}
	}
	return out.String()
}

// names gives the Unicode names of s, for a comment.
func (s Sequence) names() string {
	var names []string
	for _, r := range s {
		names = append(names, ucd.Name(r))
	}
	return strings.Join(names, " + ")
}

// names also shows a character that is spelt as a code. It comes last on its
// line, where it cannot reorder anything.
func (e *Entry) names() string {
	r := e.Chars.first()
	switch {
	case e.Last != 0:
		return ucd.Name(r) + " to " + ucd.Name(e.Last)
	case !e.Chars.isSingle() || e.Chars.spelling() == string(e.Chars) || !ucd.Visible(r):
		return e.Chars.names()
	case ucd.Lookup(r).Is(ucd.Mark):
		return ucd.Name(r) + " ◌" + string(r)
	}
	return ucd.Name(r) + " " + string(r)
}

// Package tomltext lays TOML out for people. A library's encoder would give no say
// over comments, line breaks or which characters are escaped.
package tomltext

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
)

// A Writer collects the lines of a file.
type Writer struct{ bytes.Buffer }

// A Field is a key and its value in TOML. It is left out if the value is empty.
type Field struct{ key, value string }

// Raw returns a field whose value is in TOML already.
func Raw(key, value string) Field { return Field{key, value} }

// Line writes text, and the comment if there is one.
func (w *Writer) Line(text, comment string) {
	w.WriteString(text)
	if comment != "" {
		w.WriteString("  # " + comment)
	}
	w.WriteByte('\n')
}

// Fields writes a line for each field.
func (w *Writer) Fields(fields ...Field) {
	for _, f := range fields {
		if f.value != "" {
			w.Line(f.key+" = "+f.value, "")
		}
	}
}

// Section begins a [[name]].
func (w *Writer) Section(name string, fields ...Field) {
	w.Line("\n[["+name+"]]", "")
	w.Fields(fields...)
}

// Inline puts fields between braces.
func Inline(fields ...Field) string {
	var pairs []string
	for _, f := range fields {
		if f.value != "" {
			pairs = append(pairs, f.key+" = "+f.value)
		}
	}
	return "{ " + strings.Join(pairs, ", ") + " }"
}

// Text returns a field that holds a string.
func Text[T ~string](key string, text T) Field {
	if text == "" {
		return Field{}
	}
	return Field{key, Quote(string(text))}
}

// List returns a field that holds a list of strings.
func List[T ~string](key string, items []T) Field {
	if len(items) == 0 {
		return Field{}
	}
	return Field{key, "[" + Join(items, Quote) + "]"}
}

// OneOrList writes values in brackets, unless there is just one.
func OneOrList(values []string) string {
	if len(values) <= 1 {
		return strings.Join(values, "")
	}
	return "[" + strings.Join(values, ", ") + "]"
}

// Join spells items, with commas between them.
func Join[T ~string](items []T, spell func(string) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = spell(string(item))
	}
	return strings.Join(parts, ", ")
}

// Quote spells a string on one line.
func Quote(text string) string { return `"` + escape(text, false) + `"` }

// Block is [Quote] for text that may hold quotes and line ends.
func Block(text string) string {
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
	return Quote(text)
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

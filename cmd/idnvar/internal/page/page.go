// Package page writes self-contained HTML pages: no script, and nothing to fetch.
// Call [Begin], write the body with [Name] and [Text] for all that comes from
// users, and call [End].
package page

import (
	_ "embed" // for the style sheet
	"fmt"
	"html"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/highlight"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

//go:embed page.css
var style string

const head = `<!DOCTYPE html>
<html lang="en" dir="ltr">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>%[1]s</title>
<style>
%[2]s</style>
</head>
<body>
<h1>%[1]s</h1>
`

// Begin writes the page up to and including its main heading.
func Begin(w io.Writer, title string) error {
	_, err := fmt.Fprintf(w, head, Text(title), style)
	return err
}

// End closes the page.
func End(w io.Writer) error {
	_, err := io.WriteString(w, "</body>\n</html>\n")
	return err
}

// Text returns the markup for prose, with invisible characters spelt out.
func Text(text string) string { return html.EscapeString(display.Message(text)) }

// Prose is [Text] for the body of a page, where a browser would break a word at its hyphens.
func Prose(text string) string {
	words := strings.Split(Text(text), " ")
	for i, word := range words {
		if strings.Contains(word, "-") {
			words[i] = `<span class="word">` + word + "</span>"
		}
	}
	return strings.Join(words, " ")
}

// Disposition returns the markup for d, in its colour.
func Disposition(d tables.Disposition) string {
	class := "caution"
	switch d {
	case tables.Valid, tables.Activated:
		class = "good"
	case tables.Blocked, tables.Invalid:
		class = "bad"
	}
	return `<span class="` + class + `">` + Prose(display.Disposition(d)) + "</span>"
}

// Name returns the markup for a name, a label or a few characters in a language,
// which may be [language.Und].
func Name(text string, lang language.Tag) string { return Variant(text, text, lang) }

// Variant is [Name], with the places marked where the first label of name differs
// from that of primary.
func Variant(primary, name string, lang language.Tag) string {
	original, _, _ := strings.Cut(primary, ".")
	label, parent, hasParent := strings.Cut(name, ".")

	var b strings.Builder
	fmt.Fprintf(&b, `<bdi class="name" lang="%s" dir="%s">`, tagFor(label, lang), direction(label))
	if first, _ := utf8.DecodeRuneInString(label); ucd.Lookup(first).Is(ucd.Mark) {
		b.WriteRune('\u25CC')
	}
	if label == original {
		b.WriteString(shaped(label))
	} else {
		for _, span := range highlight.Spans(original, label) {
			if span.Changed {
				b.WriteString("<mark>" + shaped(span.Text) + "</mark>")
			} else {
				b.WriteString(shaped(span.Text))
			}
		}
	}
	if hasParent {
		// Isolated, so that its digits and letters cannot mingle with the label's.
		b.WriteString(".<bdi>" + shaped(parent) + "</bdi>")
	}
	b.WriteString("</bdi>")
	return b.String()
}

// shaped escapes text, but keeps the joiners after a character: they are there to
// change its shape.
func shaped(text string) string {
	escaped := display.Escape(text)
	if escaped != text && strings.Trim(text, "\u200C\u200D") != "" {
		escaped = strings.NewReplacer("<U+200C>", "\u200C", "<U+200D>", "\u200D").Replace(escaped)
	}
	return html.EscapeString(escaped)
}

func direction(label string) string {
	if display.IsRTL(label) {
		return "rtl"
	}
	return "ltr"
}

// tagFor falls back on the script, so that the text never passes for English.
func tagFor(label string, lang language.Tag) string {
	if lang != language.Und {
		return lang.String()
	}
	for _, r := range label {
		if script := ucd.Script(r); script != "Zyyy" && script != "Zinh" && script != "Zzzz" {
			return "und-" + script
		}
	}
	return "und"
}

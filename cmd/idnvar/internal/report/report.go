// Package report lays out what is written once, as sections of rows, for a terminal, a browser or a spreadsheet.
package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math/big"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/page"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/tables"
)

// Markup is text that is already safe in the format of its report.
type Markup string

// A Writer turns users' text into markup, and lays markup out.
type Writer interface {
	Prose(text string) Markup
	Detail(text string) Markup
	Word(text string) Markup      // never broken, even at a hyphen
	Below(lines ...Markup) Markup // for the last cell of a row
	Chars(text string) Markup
	Variant(primary, name string) Markup // with the differences marked
	Disposition(d tables.Disposition) Markup

	Conclusion(c coverage.Conclusion)
	Figure(what string, n int, w Weight) // a line of the summary, which counts a later section
	More(n int, noun string)             // says what a limit has left out
	Paragraph(text string)
	Section(heading string, columns ...string)
	Subsection(heading string, columns ...string) // whose columns are headed in text too
	Row(cells ...Markup)
	Flow(items ...Markup) // side by side, in as many lines as they need
	In(lang language.Tag) // sets the language of the names that follow
	End() error
}

// A Weight says how much a figure matters.
type Weight string

// The weights.
const (
	Grave Weight = "grave"
	Light Weight = "light"
)

// New begins a report, as HTML, as CSV or else as text.
func New(out io.Writer, format cli.Format, title string, lang language.Tag) Writer {
	w := bufio.NewWriter(out)
	switch format {
	case cli.HTML:
		return &htmlReport{w: w, lang: lang, err: page.Begin(w, title)}
	case cli.CSV:
		return newCSV(w, title)
	}
	r := &textReport{w: w, style: term.StyleFor(out), width: term.WidthOf(out)}
	r.rows = term.NewColumns(w, "  ").Within(r.width)
	r.rows.Line(r.style.Bold(display.Escape(title)))
	return r
}

// Join joins the parts that are not empty.
func Join(separator Markup, parts ...Markup) Markup {
	var b strings.Builder
	for _, part := range parts {
		if b.Len() > 0 && part != "" {
			b.WriteString(string(separator))
		}
		b.WriteString(string(part))
	}
	return Markup(b.String())
}

// Contrast gives the code points of form, where it could be mistaken for one of others.
func Contrast(r Writer, form string, others ...string) Markup {
	return Aside(r, display.Contrast(form, others...))
}

// Aside sets a detail in brackets, unless it is empty.
func Aside(r Writer, text string) Markup {
	if text == "" {
		return ""
	}
	return r.Detail("(" + text + ")")
}

// OrNothing shows characters, of which there may be none.
func OrNothing(r Writer, chars tables.Sequence) Markup {
	if chars == "" {
		return r.Prose("(nothing)")
	}
	return r.Chars(string(chars))
}

// CodesOf returns the code points of a mapping, either side of which may be empty.
func CodesOf(from, to tables.Sequence) string {
	return cmp.Or(display.CodePoints(string(from)), "nothing") + " to " + cmp.Or(display.CodePoints(string(to)), "nothing")
}

func conclude(r Writer, c coverage.Conclusion) {
	r.Paragraph(c.Headline() + ".")
	for _, gap := range c.Gaps {
		r.Paragraph(gap.Message)
	}
}

func figure(r Writer, what string, n int) {
	r.Paragraph(what + ": " + display.Number(big.NewInt(int64(n))))
}

func more(r Writer, n int, noun string) {
	r.Paragraph(fmt.Sprintf("... and %s; --limit 0 shows all", display.Count(n, "more "+noun)))
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

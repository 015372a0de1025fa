// Package report lays out what is written once, as sections of rows, for a terminal or as a page.
package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/page"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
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

	Paragraph(text string)
	Section(heading string, columns ...string)
	Subsection(heading string, columns ...string) // whose columns are headed in text too
	Row(cells ...Markup)
	Flow(items ...Markup) // side by side, in as many lines as they need
	In(lang language.Tag) // sets the language of the names that follow
	End() error
}

// New begins a report, as HTML or else as text.
func New(out io.Writer, format cli.Format, title string, lang language.Tag) Writer {
	w := bufio.NewWriter(out)
	if format == cli.HTML {
		return &htmlReport{w: w, lang: lang, err: page.Begin(w, title)}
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

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

type textReport struct {
	w     *bufio.Writer
	rows  *term.Columns
	style term.Style
	width int
	err   error
}

func (r *textReport) Prose(text string) Markup { return Markup(display.Message(oneLine(text))) }
func (r *textReport) Chars(text string) Markup { return Markup(display.Name(text)) }

func (r *textReport) Detail(text string) Markup {
	if text == "" {
		return ""
	}
	return Markup(r.style.Dim(string(r.Prose(text))))
}

func (r *textReport) Word(text string) Markup      { return r.Prose(text) }
func (r *textReport) Below(lines ...Markup) Markup { return Join("\n", lines...) }

func (r *textReport) Variant(_, name string) Markup { return r.Chars(name) }

func (r *textReport) Disposition(d tables.Disposition) Markup { return Markup(r.style.Disposition(d)) }

func (r *textReport) Paragraph(text string) { r.rows.Line(string(r.Prose(text))) }

func (r *textReport) Section(heading string, _ ...string) {
	r.err = cmp.Or(r.err, r.rows.Flush())
	r.rows = term.NewColumns(r.w, "  ").Within(r.width)
	r.rows.Line("\n" + r.style.Bold(string(r.Prose(heading))))
}

func (r *textReport) Subsection(heading string, columns ...string) {
	r.Section(heading)
	if len(columns) > 0 {
		dim := make([]Markup, len(columns))
		for i, column := range columns {
			dim[i] = r.Detail(column)
		}
		r.Row(dim...)
	}
}

func (r *textReport) Flow(items ...Markup) {
	const gap, usual = "   ", 100
	room := cmp.Or(r.width, usual) - len(gap)
	var line strings.Builder
	used := 0
	for _, item := range items {
		width := term.Width(string(item))
		if used > 0 && used+width > room {
			r.rows.Row(strings.TrimSuffix(line.String(), gap))
			line.Reset()
			used = 0
		}
		line.WriteString(string(item) + gap)
		used += width + len(gap)
	}
	r.rows.Row(strings.TrimSuffix(line.String(), gap))
}

func (r *textReport) In(language.Tag) {}

func (r *textReport) Row(cells ...Markup) {
	for len(cells) > 1 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = string(cell)
	}
	r.rows.Row(texts...)
}

func (r *textReport) End() error { return cmp.Or(r.err, r.rows.Flush(), r.w.Flush()) }

// An htmlReport leaves its write errors in w, until end.
type htmlReport struct {
	w       *bufio.Writer
	lang    language.Tag
	inTable bool
	err     error
}

func (r *htmlReport) Prose(text string) Markup { return Markup(page.Prose(oneLine(text))) }
func (r *htmlReport) Chars(text string) Markup { return Markup(page.Name(text, r.lang)) }

func (r *htmlReport) Detail(text string) Markup {
	if text == "" {
		return ""
	}
	return "<code>" + r.Prose(text) + "</code>"
}

func (r *htmlReport) Word(text string) Markup {
	return Markup(`<span class="word">` + page.Text(oneLine(text)) + "</span>")
}
func (r *htmlReport) Below(lines ...Markup) Markup { return Join("<br>", lines...) }

func (r *htmlReport) Variant(primary, name string) Markup {
	return Markup(page.Variant(primary, name, r.lang))
}

func (r *htmlReport) Disposition(d tables.Disposition) Markup { return Markup(page.Disposition(d)) }

func (r *htmlReport) closeTable() {
	if r.inTable {
		fmt.Fprintln(r.w, "</table>")
	}
	r.inTable = false
}

func (r *htmlReport) Paragraph(text string) {
	r.closeTable()
	fmt.Fprintf(r.w, "<p>%s</p>\n", r.Prose(text))
}

func (r *htmlReport) Section(heading string, columns ...string) { r.heading("h2", heading, columns) }

func (r *htmlReport) Subsection(heading string, columns ...string) { r.heading("h3", heading, columns) }

func (r *htmlReport) heading(element, heading string, columns []string) {
	r.closeTable()
	fmt.Fprintf(r.w, "<%[1]s>%[2]s</%[1]s>\n", element, r.Prose(heading))
	if r.inTable = len(columns) > 0; r.inTable {
		fmt.Fprintf(r.w, "<table>\n<tr><th>%s\n", strings.Join(columns, "<th>"))
	}
}

func (r *htmlReport) Row(cells ...Markup) {
	fmt.Fprint(r.w, "<tr>")
	for _, cell := range cells {
		fmt.Fprint(r.w, "<td>", cell)
	}
	fmt.Fprintln(r.w)
}

func (r *htmlReport) Flow(items ...Markup) {
	r.closeTable()
	fmt.Fprintf(r.w, "<ul class=\"flow\">\n<li>%s\n</ul>\n", Join("\n<li>", items...))
}

func (r *htmlReport) In(lang language.Tag) { r.lang = lang }

func (r *htmlReport) End() error {
	r.closeTable()
	return cmp.Or(r.err, page.End(r.w), r.w.Flush())
}

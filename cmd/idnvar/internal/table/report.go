package table

// A report is written once, as sections of rows, and laid out for a terminal or as a page.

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
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/tables"
)

// Markup is text that is already safe in the format of its report.
type markup string

// A report turns users' text into markup, and lays markup out.
type report interface {
	prose(text string) markup
	detail(text string) markup
	word(text string) markup      // never broken, even at a hyphen
	below(lines ...markup) markup // for the last cell of a row
	chars(text string) markup
	variant(primary, name string) markup // with the differences marked
	disposition(d tables.Disposition) markup

	paragraph(text string)
	section(heading string, columns ...string)
	row(cells ...markup)
	end() error
}

func newReport(out io.Writer, format cli.Format, title string, lang language.Tag) report {
	w := bufio.NewWriter(out)
	if format == cli.HTML {
		return &htmlReport{w: w, lang: lang, err: page.Begin(w, title)}
	}
	r := &textReport{w: w, style: term.StyleFor(out), width: term.WidthOf(out)}
	r.rows = term.NewColumns(w, "  ").Within(r.width)
	r.rows.Line(r.style.Bold(display.Escape(title)))
	return r
}

func join(separator markup, parts ...markup) markup {
	var b strings.Builder
	for _, part := range parts {
		if b.Len() > 0 && part != "" {
			b.WriteString(string(separator))
		}
		b.WriteString(string(part))
	}
	return markup(b.String())
}

// contrast gives the code points of form, where it could be mistaken for one of others.
func contrast(r report, form string, others ...string) markup {
	return aside(r, display.Contrast(form, others...))
}

func aside(r report, text string) markup {
	if text == "" {
		return ""
	}
	return r.detail("(" + text + ")")
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

type textReport struct {
	w     *bufio.Writer
	rows  *term.Columns
	style term.Style
	width int
	err   error
}

func (r *textReport) prose(text string) markup { return markup(display.Message(oneLine(text))) }
func (r *textReport) chars(text string) markup { return markup(display.Name(text)) }

func (r *textReport) detail(text string) markup {
	if text == "" {
		return ""
	}
	return markup(r.style.Dim(string(r.prose(text))))
}

func (r *textReport) word(text string) markup      { return r.prose(text) }
func (r *textReport) below(lines ...markup) markup { return join("\n", lines...) }

func (r *textReport) variant(_, name string) markup { return r.chars(name) }

func (r *textReport) disposition(d tables.Disposition) markup { return markup(r.style.Disposition(d)) }

func (r *textReport) paragraph(text string) { r.rows.Line(string(r.prose(text))) }

func (r *textReport) section(heading string, _ ...string) {
	r.err = cmp.Or(r.err, r.rows.Flush())
	r.rows = term.NewColumns(r.w, "  ").Within(r.width)
	r.rows.Line("\n" + r.style.Bold(string(r.prose(heading))))
}

func (r *textReport) row(cells ...markup) {
	for len(cells) > 1 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = string(cell)
	}
	r.rows.Row(texts...)
}

func (r *textReport) end() error { return cmp.Or(r.err, r.rows.Flush(), r.w.Flush()) }

// An htmlReport leaves its write errors in w, until end.
type htmlReport struct {
	w       *bufio.Writer
	lang    language.Tag
	inTable bool
	err     error
}

func (r *htmlReport) prose(text string) markup { return markup(page.Text(oneLine(text))) }
func (r *htmlReport) chars(text string) markup { return markup(page.Name(text, r.lang)) }

func (r *htmlReport) detail(text string) markup {
	if text == "" {
		return ""
	}
	return "<code>" + r.prose(text) + "</code>"
}

func (r *htmlReport) word(text string) markup {
	return `<span class="word">` + r.prose(text) + "</span>"
}
func (r *htmlReport) below(lines ...markup) markup { return join("<br>", lines...) }

func (r *htmlReport) variant(primary, name string) markup {
	return markup(page.Variant(primary, name, r.lang))
}

func (r *htmlReport) disposition(d tables.Disposition) markup { return markup(page.Disposition(d)) }

func (r *htmlReport) closeTable() {
	if r.inTable {
		fmt.Fprintln(r.w, "</table>")
	}
	r.inTable = false
}

func (r *htmlReport) paragraph(text string) {
	r.closeTable()
	fmt.Fprintf(r.w, "<p>%s</p>\n", r.prose(text))
}

func (r *htmlReport) section(heading string, columns ...string) {
	r.closeTable()
	fmt.Fprintf(r.w, "<h2>%s</h2>\n", r.prose(heading))
	if r.inTable = len(columns) > 0; r.inTable {
		fmt.Fprintf(r.w, "<table>\n<tr><th>%s\n", strings.Join(columns, "<th>"))
	}
}

func (r *htmlReport) row(cells ...markup) {
	fmt.Fprint(r.w, "<tr>")
	for _, cell := range cells {
		fmt.Fprint(r.w, "<td>", cell)
	}
	fmt.Fprintln(r.w)
}

func (r *htmlReport) end() error {
	r.closeTable()
	return cmp.Or(r.err, page.End(r.w), r.w.Flush())
}

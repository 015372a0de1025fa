package report

import (
	"bufio"
	"cmp"
	"fmt"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/page"
	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/tables"
)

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

func (r *htmlReport) Conclusion(c coverage.Conclusion)    { conclude(r, c) }
func (r *htmlReport) Figure(what string, n int, _ Weight) { figure(r, what, n) }
func (r *htmlReport) More(n int, noun string)             { more(r, n, noun) }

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

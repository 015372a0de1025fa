package report

import (
	"bufio"
	"cmp"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/tables"
)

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

func (r *textReport) Conclusion(c coverage.Conclusion)    { conclude(r, c) }
func (r *textReport) Figure(what string, n int, _ Weight) { figure(r, what, n) }
func (r *textReport) More(n int, noun string)             { more(r, n, noun) }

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

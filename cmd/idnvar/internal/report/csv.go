package report

import (
	"bufio"
	"strconv"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/tables"
)

// A csvReport begins each row with the heading of its section, for a spreadsheet to filter by.
// It leaves its write errors in w, until the end.
type csvReport struct {
	w       *bufio.Writer
	section string
}

var csvColumns = []string{"section", "item", "detail", "further", "remark"}

func newCSV(w *bufio.Writer, title string) *csvReport {
	_, _ = w.Write(record.AppendHeader(nil, csvColumns...))
	r := &csvReport{w, "Summary"}
	r.Paragraph(title)
	return r
}

// A spreadsheet would keep the isolates around a name as part of it.
var withoutIsolates = strings.NewReplacer("\u2068", "", "\u2069", "")

func (r *csvReport) Prose(text string) Markup {
	return Markup(withoutIsolates.Replace(display.Message(oneLine(text))))
}

func (r *csvReport) Detail(text string) Markup               { return r.Prose(text) }
func (r *csvReport) Word(text string) Markup                 { return r.Prose(text) }
func (r *csvReport) Below(lines ...Markup) Markup            { return Join("\n", lines...) }
func (r *csvReport) Chars(text string) Markup                { return Markup(display.Escape(text)) }
func (r *csvReport) Variant(_, name string) Markup           { return r.Chars(name) }
func (r *csvReport) Disposition(d tables.Disposition) Markup { return Markup(display.Disposition(d)) }
func (r *csvReport) Conclusion(c coverage.Conclusion)        { conclude(r, c) }
func (r *csvReport) Figure(what string, n int, _ Weight) {
	r.Row(r.Prose(what), Markup(strconv.Itoa(n)))
}
func (r *csvReport) More(n int, noun string)                   { more(r, n, noun) }
func (r *csvReport) Paragraph(text string)                     { r.Row(r.Prose(text)) }
func (r *csvReport) Subsection(heading string, cols ...string) { r.Section(heading, cols...) }
func (r *csvReport) In(language.Tag)                           {}
func (r *csvReport) End() error                                { return r.w.Flush() }

func (r *csvReport) Section(heading string, _ ...string) { r.section = string(r.Prose(heading)) }

func (r *csvReport) Flow(items ...Markup) {
	for _, item := range items {
		r.Row(item)
	}
}

func (r *csvReport) Row(cells ...Markup) {
	texts := make([]string, max(len(csvColumns), 1+len(cells)))
	texts[0] = r.section
	for i, cell := range cells {
		texts[1+i] = string(cell)
	}
	_, _ = r.w.Write(record.AppendRow(r.w.AvailableBuffer(), texts...))
}

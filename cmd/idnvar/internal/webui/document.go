package webui

// A report is laid out once, for the command and for the page. The page gets it as data and not
// as HTML, so that nothing from a table or a list is ever parsed as markup there.

import (
	"strconv"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/edit"
	"github.com/idnvar/idnvar/tables"
)

// A document is the [report.Writer] for the page.
type document struct {
	Title   string  `json:"title"`
	Blocks  []block `json:"blocks"`
	Clipped bool    `json:"clipped"`

	lang  language.Tag
	spans []span // a Markup has the number of each between two marks
}

// spanMark is in no text of ours, and a user's text is only ever within a span.
const spanMark = "\x00"

type blockKind string

const (
	conclusionBlock blockKind = "conclusion"
	figureBlock     blockKind = "figure"
	paragraphBlock  blockKind = "paragraph"
	moreBlock       blockKind = "more"
	sectionBlock    blockKind = "section"
	subsectionBlock blockKind = "subsection"
	rowBlock        blockKind = "row"
	flowBlock       blockKind = "flow"
)

type block struct {
	Kind       blockKind            `json:"kind"`
	Text       string               `json:"text,omitempty"`
	Columns    []string             `json:"columns,omitempty"`
	Cells      [][]span             `json:"cells,omitempty"`
	Count      int                  `json:"count,omitempty"`
	Weight     report.Weight        `json:"weight,omitempty"`
	Conclusion *coverage.Conclusion `json:"conclusion,omitempty"`
}

type spanKind string

const (
	proseSpan       spanKind = "prose"
	detailSpan      spanKind = "detail"
	wordSpan        spanKind = "word"
	nameSpan        spanKind = "name"
	dispositionSpan spanKind = "disposition"
	breakSpan       spanKind = "break"
	characterSpan   spanKind = "character" // a button that goes to one
	changeSpan      spanKind = "change"    // a button that makes one
)

type span struct {
	Kind     spanKind     `json:"kind,omitempty"` // none for the words between spans
	Text     string       `json:"text,omitempty"`
	Pieces   []string     `json:"pieces,omitempty"` // of a name, as in a [mark]
	Language string       `json:"language,omitempty"`
	Change   *edit.Change `json:"change,omitempty"`
}

func (d *document) span(s span) report.Markup {
	d.spans = append(d.spans, s)
	return report.Markup(spanMark + strconv.Itoa(len(d.spans)-1) + spanMark)
}

func (d *document) text(kind spanKind, text string) report.Markup {
	if text == "" {
		return ""
	}
	return d.span(span{Kind: kind, Text: display.Message(text)})
}

func (d *document) Prose(text string) report.Markup  { return d.text(proseSpan, text) }
func (d *document) Detail(text string) report.Markup { return d.text(detailSpan, text) }
func (d *document) Word(text string) report.Markup   { return d.text(wordSpan, text) }

func (d *document) Disposition(given tables.Disposition) report.Markup {
	return d.text(dispositionSpan, string(given))
}

func (d *document) Below(lines ...report.Markup) report.Markup {
	return report.Join(d.span(span{Kind: breakSpan}), lines...)
}

func (d *document) Chars(text string) report.Markup {
	return d.span(span{Kind: nameSpan, Text: text, Language: d.lang.String()})
}

func (d *document) Variant(primary, name string) report.Markup {
	return d.span(span{Kind: nameSpan, Pieces: pieces(primary, name), Language: d.lang.String()})
}

func (d *document) add(b block, cells ...report.Markup) {
	for _, cell := range cells {
		spans := []span{}
		for i, part := range strings.Split(string(cell), spanMark) {
			if n, err := strconv.Atoi(part); i%2 == 1 && err == nil {
				spans = append(spans, d.spans[n])
			} else if part != "" {
				spans = append(spans, span{Text: part})
			}
		}
		b.Cells = append(b.Cells, spans)
	}
	b.Text = display.Message(b.Text)
	d.Blocks = append(d.Blocks, b)
}

func (d *document) Conclusion(c coverage.Conclusion) {
	d.add(block{Kind: conclusionBlock, Conclusion: &c})
}
func (d *document) Paragraph(text string)       { d.add(block{Kind: paragraphBlock, Text: text}) }
func (d *document) Row(cells ...report.Markup)  { d.add(block{Kind: rowBlock}, cells...) }
func (d *document) Flow(items ...report.Markup) { d.add(block{Kind: flowBlock}, items...) }
func (d *document) In(lang language.Tag)        { d.lang = lang }
func (d *document) End() error                  { return nil }

func (d *document) Figure(what string, n int, w report.Weight) {
	d.add(block{Kind: figureBlock, Text: what, Count: n, Weight: w})
}

func (d *document) More(n int, noun string) {
	d.Clipped = true
	d.add(block{Kind: moreBlock, Text: display.Count(n, "more "+noun)})
}

func (d *document) Section(heading string, columns ...string) {
	d.add(block{Kind: sectionBlock, Text: heading, Columns: columns})
}

func (d *document) Subsection(heading string, columns ...string) {
	d.add(block{Kind: subsectionBlock, Text: heading, Columns: columns})
}

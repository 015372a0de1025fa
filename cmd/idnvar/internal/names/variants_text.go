package names

import (
	"io"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/highlight"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/explain"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

func (l *lister) writeText(out *batch.Output, got *workbench.Listing) {
	if !out.First {
		out.Buf = append(out.Buf, '\n')
	}
	if got.Err != nil {
		out.Buf = appendRefusal(out.Buf, l.style, got.Input, got.Refusal(), otherTables(l.source, got.Verdict))
		return
	}

	// A failed write shows in out, and ends the listing.
	rows := l.rows(out)
	row := func(name charprep.Name, last string) {
		rows.Row(highlighted(l.style, got.Primary.Name, name), name.ASCII(), last+contrast(l.style, got.Primary.Name, name))
	}
	heading := func(title, summary string) { rows.Line(l.style.Bold(title) + " (" + display.Escape(summary) + ")") }
	heading("Primary", underTables(workbench.TableNames(got.Under())))
	row(got.Primary.Name, l.style.Primary(got.Primary.Disposition))
	if note := deviation(workbench.DeviationOf(l.source.Profile(), got.Input)); note != "" {
		rows.Row(note)
	}
	for _, s := range got.Sets() {
		heading(headings[s.Kind], summary(got, s))
		for v := range members(out, s) {
			if got.Create != nil && s.Kind == workbench.Recommended {
				row(v.Name, display.Message(outcome(got.Create, v.Name)))
			} else {
				row(v.Name, l.style.Disposition(v.Disposition))
			}
		}
		if note := rest(got, s); note != "" {
			rows.Row(note)
		}
		if err := got.Stopped(s); err != nil {
			rows.Row(l.style.Bad(display.Message(workbench.RefusalOf(err).Message)))
		}
	}
	if got.Create != nil {
		for _, part := range keptParts(got.Kept) {
			heading(part.title, part.summary)
			for _, r := range part.rows {
				row(r.name, display.Message(r.remark))
			}
			if part.note != "" {
				rows.Row(display.Message(part.note))
			}
		}
	}
	_ = rows.Flush()

	if all := explain.Causes(got.Primary.Name, got.Tables()); len(all) > 0 {
		out.Buf = append(out.Buf, l.style.Bold("Characters with variants")+"\n"...)
		l.writeCauses(out, all)
	}
	if got.Create != nil {
		for _, sentence := range createSentences(got) {
			out.Buf = append(out.Buf, display.Message(sentence)+"\n"...)
		}
	}
}

// writeCauses is for a writer that remembers its own errors.
func (d document) writeCauses(w io.Writer, all []explain.Cause) {
	rows, style := d.rows(w), d.style
	for _, c := range all {
		rows.Row(display.Name(string(c.Chars)), style.Dim(display.CodePoints(string(c.Chars))), "→ "+targetText(style, c))
	}
	_ = rows.Flush()
}

func underTables(in []string) string {
	switch len(in) {
	case 0:
		return "no table"
	case 1:
		return "table " + in[0]
	}
	return "tables " + strings.Join(in, ", ")
}

// highlighted shows where a variant differs from its primary. Terminals shape each
// colour apart, so scripts that join their letters are left plain.
func highlighted(style term.Style, primary, name charprep.Name) string {
	shaped := func(r rune) bool {
		c := ucd.Lookup(r)
		return c.Is(ucd.Mark) || c.Joining != 'U' || !ucd.Visible(r)
	}
	if !style.Coloured() || display.IsRTL(name.Unicode()) || strings.ContainsFunc(name.Label(), shaped) {
		return display.Name(name.Unicode())
	}
	var b strings.Builder
	for _, span := range highlight.Spans(primary.Label(), name.Label()) {
		if span.Changed {
			span.Text = style.Changed(span.Text)
		}
		b.WriteString(span.Text)
	}
	return b.String() + display.Escape(name.Unicode()[len(name.Label()):])
}

// contrast ends a row with the code points that tell a name from its primary, if it needs any.
func contrast(style term.Style, primary, name charprep.Name) string {
	if points := display.ContrastInList(name.Label(), primary.Label()); points != "" {
		return "  " + style.Dim("("+points+")")
	}
	return ""
}

func targetText(style term.Style, c explain.Cause) string {
	texts := make([]string, len(c.Targets))
	for i, target := range c.Targets {
		texts[i] = sequenceText(style, target)
	}
	return strings.Join(texts, ", ")
}

// sequenceText gives the code points too, since variants often look alike.
func sequenceText(style term.Style, chars tables.Sequence) string {
	switch text := string(chars); {
	case text == "":
		return "nothing"
	case utf8.RuneCountInString(text) == len(text):
		return display.Name(text)
	default:
		return display.Name(text) + " " + style.Dim("("+display.CodePoints(text)+")")
	}
}

package names

import (
	"cmp"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/highlight"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

func (l *lister) writeText(out *batch.Output, got *listing) {
	if !out.First {
		out.Buf = append(out.Buf, '\n')
	}
	if got.err != nil {
		out.Buf = appendRefusal(out.Buf, l.style, got.entry.Text, got.err, otherTables(l.source, got.name, got.err))
		return
	}

	// A failed write shows in out, and ends the listing.
	rows := term.NewColumns(out, "  ")
	row := func(v variants.Variant) {
		rows.Row(highlighted(l.style, got.primary.Name, v.Name), v.Name.ASCII(), l.style.Disposition(v.Disposition))
	}
	rows.Line(l.style.Bold("Primary") + " (" + term.Escape(underTables(got.evaluation.Compiled())) + ")")
	row(got.primary)
	if note := deviation(l.source.Profile(), got.entry.Text); note != "" {
		rows.Row(note)
	}
	for _, s := range got.sets {
		rows.Line(l.style.Bold(s.heading) + " (" + term.Escape(got.summary(s)) + ")")
		for v := range s.members(out) {
			row(v)
		}
		if s.truncated {
			rows.Row(s.more())
		}
	}
	if err := got.evaluation.Err(); err != nil {
		rows.Row(l.style.Bad(term.Message(refusalOf(err).message)))
	}
	_ = rows.Flush()

	if all := causes(got.primary.Name, got.evaluation.Compiled()); len(all) > 0 {
		out.Buf = append(out.Buf, l.style.Bold("Characters with variants")+"\n"...)
		writeCauses(out, l.style, all)
	}
}

// writeCauses is for a writer that remembers its own errors.
func writeCauses(w io.Writer, style term.Style, all []cause) {
	rows := term.NewColumns(w, "  ")
	for _, c := range all {
		rows.Row(term.Name(string(c.chars)), style.Dim(term.CodePoints(string(c.chars))), "→ "+c.targetText(style))
	}
	_ = rows.Flush()
}

func underTables(in []*variants.Table) string {
	switch len(in) {
	case 0:
		return "no table"
	case 1:
		return "table " + joinTables(in)
	}
	return "tables " + joinTables(in)
}

// summary gives the size of a set, and of its parts if it has several.
func (g *listing) summary(s *set) string {
	var parts []string
	for _, d := range g.dispositions() {
		if g.evaluation.Recommends(d) == (s == g.sets[0]) {
			parts = append(parts, term.Number(g.counts.ByDisposition[d])+" "+string(d))
		}
	}
	switch len(parts) {
	case 0:
		return "none"
	case 1:
		return s.number(s.size)
	}
	return s.number(s.size) + ": " + strings.Join(parts, ", ")
}

// highlighted shows where a variant differs from its primary. Terminals shape each
// colour apart, so scripts that join their letters are left plain.
func highlighted(style term.Style, primary, name charprep.Name) string {
	shaped := func(r rune) bool {
		c := ucd.Lookup(r)
		return c.Is(ucd.Mark) || c.Joining != 'U' || !ucd.Visible(r)
	}
	if !style.Coloured() || term.IsRTL(name.Unicode()) || strings.ContainsFunc(name.Label(), shaped) {
		return term.Name(name.Unicode())
	}
	var b strings.Builder
	for _, span := range highlight.Spans(primary.Label(), name.Label()) {
		if span.Changed {
			span.Text = style.Changed(span.Text)
		}
		b.WriteString(span.Text)
	}
	return b.String() + term.Escape(name.Unicode()[len(name.Label()):])
}

// A cause is a character or a sequence of a label, with what may replace it.
type cause struct {
	position int // where it first stands
	chars    tables.Sequence
	targets  []tables.Sequence
}

// causes returns each part of a label that has variants, once.
func causes(name charprep.Name, in []*variants.Table) []cause {
	var all []cause
	for _, t := range in {
		explanation, _ := t.Explain(name) // the table has accepted it
		for _, part := range explanation.Parts {
			for _, m := range part.Mappings {
				if m.Type == tables.VariantType(tables.Invalid) {
					continue
				}
				i := slices.IndexFunc(all, func(c cause) bool { return c.chars == part.Chars })
				if i < 0 {
					i, all = len(all), append(all, cause{position: part.Position, chars: part.Chars})
				}
				if !slices.Contains(all[i].targets, m.Target) {
					all[i].targets = append(all[i].targets, m.Target)
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b cause) int { return cmp.Compare(a.position, b.position) })
	return all
}

func (c cause) targetText(style term.Style) string {
	texts := make([]string, len(c.targets))
	for i, target := range c.targets {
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
		return term.Name(text)
	default:
		return term.Name(text) + " " + style.Dim("("+term.CodePoints(text)+")")
	}
}

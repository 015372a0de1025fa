package tables

import (
	"io"
	"strconv"
	"strings"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables/internal/tomltext"
)

// WriteTOML writes the table so that [Parse] gives it back, up to the order of
// its entries and mappings and how letters and digits are cut into ranges. It
// uses the short form whenever that says the same, and names the characters in
// comments. It writes nothing if the table has mistakes.
func (t *Table) WriteTOML(w io.Writer) error {
	if err := t.Check(); err != nil {
		return err
	}
	text, ok := t.shortText()
	if !ok {
		text = t.longText()
	}
	_, err := w.Write(text)
	return err
}

type tomlWriter struct{ tomltext.Writer }

func (t *Table) longText() []byte {
	var plain, rest []*Entry
	for _, e := range inOrder(t.Entries) {
		if e.isPlain() && len(e.Mappings) == 0 && e.isEmpty() {
			plain = append(plain, e)
		} else {
			rest = append(rest, e)
		}
	}
	var w tomlWriter
	w.meta(&t.Meta)
	w.repertoire(plain)
	for _, e := range rest {
		w.entry(e)
	}
	w.tail(t, t.Actions)
	return w.Bytes()
}

func (e *Entry) isPlain() bool { return e.Context == Condition{} && len(e.Tags) == 0 }

func (n *Note) isEmpty() bool { return n.Comment == "" && len(n.Refs) == 0 }

func (n *Note) fields(before ...tomltext.Field) []tomltext.Field {
	return append(before, tomltext.List("refs", n.Refs), tomltext.Text("comment", n.Comment))
}

func (c Condition) field(key string) tomltext.Field {
	if c.Not {
		key = "not_" + key
	}
	return tomltext.Text(key, c.Rule)
}

func (w *tomlWriter) meta(m *Meta) {
	var languages, scopes []string
	for _, tag := range m.Languages {
		languages = append(languages, tomltext.Quote(tag.String()))
	}
	for _, s := range m.Scopes {
		if s.Type == "domain" {
			scopes = append(scopes, tomltext.Quote(s.Value))
		} else {
			scopes = append(scopes, tomltext.Inline(tomltext.Text("type", s.Type), tomltext.Text("value", s.Value)))
		}
	}
	w.Fields(
		tomltext.Raw("format", strconv.Itoa(formatVersion)), tomltext.Raw("language", tomltext.OneOrList(languages)),
		tomltext.Text("version", m.Version), tomltext.Text("version_comment", m.VersionComment),
		tomltext.Text("date", m.Date), tomltext.Text("validity_start", m.ValidityStart), tomltext.Text("validity_end", m.ValidityEnd),
		tomltext.Text("unicode_version", m.UnicodeVersion), tomltext.Raw("scope", tomltext.OneOrList(scopes)),
		tomltext.Text("description_type", m.DescriptionType), tomltext.Raw("description", tomltext.Block(m.Description)),
	)
}

// repertoire lists entries that are in order, joining runs of a-z and of 0-9.
func (w *tomlWriter) repertoire(entries []*Entry) {
	if len(entries) == 0 {
		return
	}
	var runs, sequences []Entry
	for _, e := range entries {
		switch n := len(runs) - 1; {
		case !e.Chars.isSingle():
			sequences = append(sequences, *e)
		case n >= 0 && joinable(&runs[n], e):
			runs[n].Last = max(e.Last, e.Chars.first())
		default:
			runs = append(runs, *e)
		}
	}
	runs = append(runs, sequences...)
	w.Line("\nrepertoire = [", "")
	for i := range runs {
		w.Line("  "+tomltext.Quote(runs[i].spelling())+",", runs[i].names())
	}
	w.Line("]", "")
}

func joinable(a, b *Entry) bool {
	first, _ := a.span()
	second, _ := b.span()
	within := func(from, to rune) bool { return from <= first.First && second.Last <= to }
	return first.Last+1 == second.First &&
		(within('a', 'z') || within('0', '9')) && a.isEmpty() && b.isEmpty()
}

func (w *tomlWriter) entry(e *Entry) {
	w.Section("entry")
	w.Line("char = "+tomltext.Quote(e.spelling()), e.names())
	w.Fields(e.fields(e.Context.field("when"), tomltext.List("tags", e.Tags))...)
	if len(e.Mappings) == 0 {
		return
	}
	w.Line("variants = [", "")
	for _, m := range e.Mappings {
		fields := m.fields(tomltext.Raw("to", tomltext.Quote(m.Target.spelling())), tomltext.Text("type", m.Type), m.Context.field("when"))
		w.Line("  "+tomltext.Inline(fields...)+",", m.Target.names())
	}
	w.Line("]", "")
}

// tail writes the sections that are the same in both forms.
func (w *tomlWriter) tail(t *Table, actions []Action) {
	definitions := func(name string, all []Definition) {
		for i := range all {
			d := &all[i]
			pattern := tomltext.Block(d.pattern())
			if pattern == "" {
				pattern = `""`
			}
			w.Section(name, d.Expr.fields(tomltext.Text("name", d.Name), tomltext.Raw("pattern", pattern))...)
		}
	}
	definitions("class", t.Classes)
	definitions("rule", t.Rules)
	for _, a := range actions {
		fields := []tomltext.Field{tomltext.Text("disposition", a.Disposition), a.Match.field("match")}
		if a.Trigger != NoTrigger {
			fields = append(fields, tomltext.List(triggerKeys[a.Trigger-1], a.Types))
		}
		w.Section("action", a.fields(fields...)...)
	}
	for i := range t.Examples {
		w.example(&t.Examples[i])
	}
	for _, r := range t.Meta.References {
		w.Section("reference", tomltext.Text("id", r.ID),
			tomltext.Raw("text", tomltext.Block(r.Text)), tomltext.Text("comment", r.Comment))
	}
}

func (w *tomlWriter) example(e *Example) {
	label := func(text string) string {
		if text != plainLabel(text) || strings.Contains(text, "U+") {
			text = notation.Codes(text)
		}
		return tomltext.Quote(text)
	}
	labels := func(key string, list []string) tomltext.Field {
		if list == nil {
			return tomltext.Field{}
		}
		return tomltext.Raw(key, "["+tomltext.Join(list, label)+"]")
	}
	w.Section("example", tomltext.Raw("label", label(e.Label)))
	if e.Refused {
		w.Fields(tomltext.Raw("refused", "true"))
	}
	w.Fields(labels("recommended", e.Recommended), labels("allocatable", e.Allocatable),
		labels("reserved", e.Reserved), tomltext.Text("comment", e.Comment))
}

// names gives the Unicode names of s, for a comment.
func (s Sequence) names() string {
	var names []string
	for _, r := range s {
		names = append(names, ucd.Name(r))
	}
	return strings.Join(names, " + ")
}

// names also shows a character that is spelt as a code. It comes last on its
// line, where it cannot reorder anything.
func (e *Entry) names() string {
	r := e.Chars.first()
	switch {
	case e.Last != 0:
		return ucd.Name(r) + " to " + ucd.Name(e.Last)
	case !e.Chars.isSingle() || e.Chars.spelling() == string(e.Chars) || !ucd.Visible(r):
		return e.Chars.names()
	case ucd.Lookup(r).Is(ucd.Mark):
		return ucd.Name(r) + " ◌" + string(r)
	}
	return ucd.Name(r) + " " + string(r)
}

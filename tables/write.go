package tables

import (
	"io"
	"strconv"
	"strings"

	"github.com/idnvar/idnvar/tables/internal/notation"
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

func (n *Note) fields(before ...field) []field {
	return append(before, listField("refs", n.Refs), textField("comment", n.Comment))
}

func (c Condition) field(key string) field {
	if c.Not {
		key = "not_" + key
	}
	return textField(key, c.Rule)
}

func (w *tomlWriter) meta(m *Meta) {
	var languages, scopes []string
	for _, tag := range m.Languages {
		languages = append(languages, quote(tag.String()))
	}
	for _, s := range m.Scopes {
		if s.Type == "domain" {
			scopes = append(scopes, quote(s.Value))
		} else {
			scopes = append(scopes, inline(textField("type", s.Type), textField("value", s.Value)))
		}
	}
	w.fields(
		field{"format", strconv.Itoa(formatVersion)}, field{"language", oneOrList(languages)},
		textField("version", m.Version), textField("version_comment", m.VersionComment),
		textField("date", m.Date), textField("validity_start", m.ValidityStart), textField("validity_end", m.ValidityEnd),
		textField("unicode_version", m.UnicodeVersion), field{"scope", oneOrList(scopes)},
		textField("description_type", m.DescriptionType), field{"description", block(m.Description)},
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
	w.line("\nrepertoire = [", "")
	for i := range runs {
		w.line("  "+quote(runs[i].spelling())+",", runs[i].names())
	}
	w.line("]", "")
}

func joinable(a, b *Entry) bool {
	first, _ := a.span()
	second, _ := b.span()
	within := func(from, to rune) bool { return from <= first.First && second.Last <= to }
	return first.Last+1 == second.First &&
		(within('a', 'z') || within('0', '9')) && a.isEmpty() && b.isEmpty()
}

func (w *tomlWriter) entry(e *Entry) {
	w.section("entry")
	w.line("char = "+quote(e.spelling()), e.names())
	w.fields(e.fields(e.Context.field("when"), listField("tags", e.Tags))...)
	if len(e.Mappings) == 0 {
		return
	}
	w.line("variants = [", "")
	for _, m := range e.Mappings {
		fields := m.fields(field{"to", quote(m.Target.spelling())}, textField("type", m.Type), m.Context.field("when"))
		w.line("  "+inline(fields...)+",", m.Target.names())
	}
	w.line("]", "")
}

// tail writes the sections that are the same in both forms.
func (w *tomlWriter) tail(t *Table, actions []Action) {
	definitions := func(name string, all []Definition) {
		for i := range all {
			d := &all[i]
			pattern := block(d.pattern())
			if pattern == "" {
				pattern = `""`
			}
			w.section(name, d.Expr.fields(textField("name", d.Name), field{"pattern", pattern})...)
		}
	}
	definitions("class", t.Classes)
	definitions("rule", t.Rules)
	for _, a := range actions {
		fields := []field{textField("disposition", a.Disposition), a.Match.field("match")}
		if a.Trigger != NoTrigger {
			fields = append(fields, listField(triggerKeys[a.Trigger-1], a.Types))
		}
		w.section("action", a.fields(fields...)...)
	}
	for i := range t.Examples {
		w.example(&t.Examples[i])
	}
	for _, r := range t.Meta.References {
		w.section("reference", textField("id", r.ID), field{"text", block(r.Text)}, textField("comment", r.Comment))
	}
}

func (w *tomlWriter) example(e *Example) {
	label := func(text string) string {
		if text != plainLabel(text) || strings.Contains(text, "U+") {
			text = notation.Codes(text)
		}
		return quote(text)
	}
	labels := func(key string, list []string) field {
		if list == nil {
			return field{}
		}
		return field{key, "[" + joinAs(list, label) + "]"}
	}
	w.section("example", field{"label", label(e.Label)})
	if e.Refused {
		w.fields(field{"refused", "true"})
	}
	w.fields(labels("recommended", e.Recommended), labels("allocatable", e.Allocatable), labels("reserved", e.Reserved), textField("comment", e.Comment))
}

package lgr

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// Write writes a table as an RFC 7940 document that the RFC's schema accepts.
// It writes nothing if the table has mistakes.
//
// The format has no place for a table's examples, so they are left out. A table
// that uses Unicode properties and names no Unicode version is given ours.
func Write(w io.Writer, t *tables.Table) error {
	if err := t.Check(); err != nil {
		return err
	}
	var doc writer
	doc.WriteString(`<?xml version="1.0" encoding="utf-8"?>` + "\n")
	doc.parent("lgr", attrs{{"xmlns", namespace}}, func() {
		doc.meta(t)
		doc.legend(t)
		doc.parent("data", nil, func() {
			for i := range t.Entries {
				doc.entry(&t.Entries[i])
			}
		})
		if len(t.Classes)+len(t.Rules)+len(t.Actions) > 0 {
			doc.parent("rules", nil, func() { doc.rules(t) })
		}
	})
	if doc.unwritable != "" {
		return tables.Mistakes{{File: t.File,
			Problem: fmt.Sprintf("XML cannot hold one of the characters in %.60q", doc.unwritable),
			Fix:     "Remove the control character from that text."}}
	}
	_, err := doc.WriteTo(w)
	return err
}

// A writer lays a document out as the RFC's examples are. An [xml.Encoder]
// would write no empty-element tags, and would put a description on one line.
type writer struct {
	bytes.Buffer
	depth      int
	unwritable string
}

type attrs [][2]string

// with adds an attribute, unless its value is empty.
func (a attrs) with(name, value string) attrs {
	if value == "" {
		return a
	}
	return append(a, [2]string{name, value})
}

func (a attrs) withNote(n tables.Note) attrs {
	return a.with("ref", join(n.Refs)).with("comment", n.Comment)
}

func (a attrs) withCondition(name string, c tables.Condition) attrs {
	if c.Not {
		name = "not-" + name
	}
	return a.with(name, string(c.Rule))
}

func join[T ~string](list []T) string {
	words := make([]string, len(list))
	for i, word := range list {
		words[i] = string(word)
	}
	return strings.Join(words, " ")
}

func hex(chars tables.Sequence) string {
	var digits []string
	for _, r := range chars {
		digits = append(digits, fmt.Sprintf("%04X", r))
	}
	return join(digits)
}

func (w *writer) escape(text string, inAttribute bool) {
	if !utf8.ValidString(text) {
		w.unwritable = text
	}
	for _, r := range text {
		switch {
		case r == '&':
			w.WriteString("&amp;")
		case r == '<':
			w.WriteString("&lt;")
		case r == '>':
			w.WriteString("&gt;")
		case r == '"' && inAttribute:
			w.WriteString("&quot;")
		case r == ' ', (r == '\n' || r == '\t') && !inAttribute:
			w.WriteRune(r)
		case r < ' ' && !strings.ContainsRune("\t\n\r", r), r == 0xFFFE, r == 0xFFFF:
			w.unwritable = text
		case !unicode.IsPrint(r):
			fmt.Fprintf(w, "&#x%X;", r)
		default:
			w.WriteRune(r)
		}
	}
}

func (w *writer) open(name string, attributes attrs) {
	w.WriteString(strings.Repeat("  ", w.depth) + "<" + name)
	for _, a := range attributes {
		w.WriteString(" " + a[0] + `="`)
		w.escape(a[1], true)
		w.WriteByte('"')
	}
}

func (w *writer) leaf(name string, attributes attrs, text string) {
	w.open(name, attributes)
	if text == "" {
		w.WriteString("/>\n")
		return
	}
	w.WriteByte('>')
	w.escape(text, false)
	w.WriteString("</" + name + ">\n")
}

func (w *writer) parent(name string, attributes attrs, children func()) {
	w.open(name, attributes)
	w.WriteString(">\n")
	size := w.Len()
	w.depth++
	children()
	w.depth--
	if w.Len() == size {
		w.Truncate(size - len(">\n"))
		w.WriteString("/>\n")
		return
	}
	w.WriteString(strings.Repeat("  ", w.depth) + "</" + name + ">\n")
}

func (w *writer) meta(t *tables.Table) {
	m := t.Meta
	if m.UnicodeVersion == "" && slices.ContainsFunc(slices.Concat(t.Classes, t.Rules), func(d tables.Definition) bool { return usesProperty(d.Expr) }) {
		m.UnicodeVersion = ucd.Version
	}
	optional := func(name string, attributes attrs, text string) {
		if text != "" || len(attributes) > 0 {
			w.leaf(name, attributes, text)
		}
	}
	w.parent("meta", nil, func() {
		optional("version", attrs{}.with("comment", m.VersionComment), m.Version)
		optional("date", nil, string(m.Date))
		for _, tag := range m.Languages {
			w.leaf("language", nil, tag.String())
		}
		for _, scope := range m.Scopes {
			w.leaf("scope", attrs{{"type", scope.Type}}, scope.Value)
		}
		optional("validity-start", nil, string(m.ValidityStart))
		optional("validity-end", nil, string(m.ValidityEnd))
		optional("unicode-version", nil, m.UnicodeVersion)
		optional("description", attrs{}.with("type", m.DescriptionType), m.Description)
		if len(m.References) == 0 {
			return
		}
		w.parent("references", nil, func() {
			for _, r := range m.References {
				w.leaf("reference", attrs{{"id", string(r.ID)}}.with("comment", r.Comment), r.Text)
			}
		})
	})
}

// legend explains, in a comment, the types that a reader of the file would not find in the RFC.
func (w *writer) legend(t *tables.Table) {
	var lines []string
	for _, a := range t.Actions {
		for _, kind := range a.Types {
			if meaning := notation.TypeMeaning(string(kind)); meaning != "" {
				lines = append(lines, "    "+string(kind)+" is "+meaning+".\n")
			}
		}
	}
	if len(lines) == 0 {
		return
	}
	slices.Sort(lines)
	text := strings.Join(slices.Compact(lines), "")
	for strings.Contains(text, "--") { // a type may have that, and a comment may not
		text = strings.ReplaceAll(text, "--", "- -")
	}
	w.WriteString("  <!-- Variant types of this table's own, which its actions test:\n" + text + "  -->\n")
}

func usesProperty(x tables.Expr) bool {
	return x.Op == tables.OpProperty || slices.ContainsFunc(x.Sub, usesProperty)
}

func (w *writer) entry(e *tables.Entry) {
	name, a := "char", attrs{{"cp", hex(e.Chars)}}
	if e.Last != 0 {
		name, a = "range", attrs{{"first-cp", hex(e.Chars)}, {"last-cp", hex(tables.Sequence(e.Last))}}
	}
	w.parent(name, a.withCondition("when", e.Context).with("tag", join(e.Tags)).withNote(e.Note), func() {
		for _, m := range e.Mappings {
			w.leaf("var", attrs{{"cp", hex(m.Target)}}.with("type", string(m.Type)).withCondition("when", m.Context).withNote(m.Note), "")
		}
	})
}

func (w *writer) rules(t *tables.Table) {
	for _, d := range slices.Concat(t.Classes, t.Rules) {
		w.expr(&d.Expr, attrs{{"name", string(d.Name)}})
	}
	for _, action := range t.Actions {
		a := attrs{{"disp", string(action.Disposition)}}.withCondition("match", action.Match)
		if action.Trigger != tables.NoTrigger {
			a = a.with(triggerNames[action.Trigger-1], join(action.Types))
		}
		w.leaf("action", a.withNote(action.Note), "")
	}
}

func (w *writer) expr(x *tables.Expr, a attrs) {
	var members []string
	switch x.Op {
	case tables.OpSet:
		for _, r := range x.Ranges {
			member := hex(tables.Sequence(r.First))
			if r.Last != r.First {
				member += "-" + hex(tables.Sequence(r.Last))
			}
			members = append(members, member)
		}
	case tables.OpTag:
		a = a.with("from-tag", string(x.Tag))
	case tables.OpProperty:
		a = a.with("property", x.Property.Name+":"+x.Property.Value)
	case tables.OpClassRef, tables.OpRuleRef:
		a = a.with("by-ref", string(x.Name))
	case tables.OpLiteral:
		a = a.with("cp", hex(x.Chars))
	}
	a = a.with("count", count(x.Count)).withNote(x.Note)
	if len(x.Sub) == 0 {
		w.leaf(elementNames[x.Op], a, join(members))
		return
	}
	w.parent(elementNames[x.Op], a, func() {
		for i := range x.Sub {
			w.expr(&x.Sub[i], nil)
		}
	})
}

func count(c *tables.Count) string {
	switch {
	case c == nil:
		return ""
	case c.Max == tables.Unbounded:
		return strconv.Itoa(c.Min) + "+"
	case c.Max == c.Min:
		return strconv.Itoa(c.Min)
	}
	return fmt.Sprintf("%d:%d", c.Min, c.Max)
}

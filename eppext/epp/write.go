package epp

import (
	"bytes"
	"encoding/xml"
	"slices"
	"strings"
	"time"
)

// XML returns e as a document in UTF-8. The namespaces that this package names
// get their conventional prefixes, because some clients match on them.
func (e *Element) XML() []byte {
	b := bytes.NewBuffer(make([]byte, 0, 1024))
	b.WriteString(xml.Header)
	e.write(b, scope{})
	return b.Bytes()
}

// A scope has the declarations of the open elements, outermost first.
type scope []binding

type binding struct {
	prefix string // "" for the default namespace
	space  Namespace
}

// lookup returns the namespace that a prefix stands for.
func (s scope) lookup(prefix string) Namespace {
	for _, b := range slices.Backward(s) {
		if b.prefix == prefix {
			return b.space
		}
	}
	return ""
}

// prefixOf returns the prefix that e is to be written with.
func (s scope) prefixOf(e *Element) string {
	if e.prefix != "" {
		return e.prefix
	}
	for _, b := range slices.Backward(s) {
		if b.space == e.Space {
			return b.prefix
		}
	}
	return prefixes[e.Space]
}

func (e *Element) write(b *bytes.Buffer, s scope) {
	prefix := s.prefixOf(e)
	b.WriteByte('<')
	writeName(b, prefix, e.Local)
	if s.lookup(prefix) != e.Space {
		s = append(s, binding{prefix, e.Space})
		writeAttr(b, strings.TrimSuffix("xmlns:"+prefix, ":"), string(e.Space))
	}
	for _, a := range e.Attrs {
		writeAttr(b, a.Name, a.Value)
	}
	if e.Text == "" && len(e.Children) == 0 {
		b.WriteString("/>")
		return
	}
	b.WriteByte('>')
	escape(b, e.Text)
	for _, c := range e.Children {
		c.write(b, s)
	}
	b.WriteString("</")
	writeName(b, prefix, e.Local)
	b.WriteByte('>')
}

func writeName(b *bytes.Buffer, prefix, local string) {
	if prefix != "" {
		b.WriteString(prefix)
		b.WriteByte(':')
	}
	b.WriteString(local)
}

func writeAttr(b *bytes.Buffer, name, value string) {
	b.WriteByte(' ')
	b.WriteString(name)
	b.WriteString(`="`)
	escape(b, value)
	b.WriteByte('"')
}

func escape(b *bytes.Buffer, s string) {
	_ = xml.EscapeText(b, []byte(s)) // writing to a bytes.Buffer cannot fail
}

// date returns an element that holds a time in UTC (RFC 5731, section 2.4), or
// nil for the zero time.
func (ns Namespace) date(local string, t time.Time) *Element {
	if t.IsZero() {
		return nil
	}
	return ns.Text(local, t.UTC().Format("2006-01-02T15:04:05.0Z"))
}

// clip shortens a token to at most n characters.
func clip(s string, n int) string {
	if len(s) <= n {
		return s
	}
	runes := []rune(s)
	if len(runes) <= n {
		return s
	}
	return string(runes[:n-1]) + "…"
}

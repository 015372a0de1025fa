package epp

import (
	"bytes"
	"encoding/xml"
	"slices"
	"time"
)

// XML returns e as a document in UTF-8. The namespaces that this package names
// get their conventional prefixes, because some clients match on them.
func (e *Element) XML() []byte {
	b := bytes.NewBuffer(make([]byte, 0, 1024))
	b.WriteString(xml.Header)
	e.write(b, "", nil)
	return b.Bytes()
}

// write appends e where unprefixed names are in the namespace plain, and the
// prefixes of those in declared are in scope.
func (e *Element) write(b *bytes.Buffer, plain Namespace, declared []Namespace) {
	tag := e.tag()
	b.WriteByte('<')
	b.WriteString(tag)
	switch prefix := prefixes[e.Space]; {
	case prefix == "" && e.Space != plain:
		plain = e.Space
		writeAttr(b, "xmlns", string(e.Space))
	case prefix != "" && !slices.Contains(declared, e.Space):
		declared = append(slices.Clip(declared), e.Space)
		writeAttr(b, "xmlns:"+prefix, string(e.Space))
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
		c.write(b, plain, declared)
	}
	b.WriteString("</")
	b.WriteString(tag)
	b.WriteByte('>')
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

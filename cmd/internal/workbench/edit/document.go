package edit

// A document knows the bytes of every key and value. It is held a section at a time, so a
// change reads again only the sections that it touches, and shares the rest with its original.

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/tomlfile"
	"github.com/idnvar/idnvar/tables"
)

type document struct {
	sections []*node // the top of the file, and then one for each header
	err      error   // from reading a text that cannot be followed
}

// A node is a section, a list, a pair of braces or a scalar, with its key if it has one.
// Its offsets count from the start of its section.
type node struct {
	key        []string
	keyStart   int // start, if it has no key
	start, end int // of the value, or of a section's header
	text       string
	kind       tomlfile.Shape
	items      []*node
	parent     *node
}

// A source is the text of a section, from its header's line up to that of the next.
type source string

func newDocument(text string) *document {
	d := &document{}
	d.sections = d.scan(source(text))
	return d
}

func (d *document) clone() *document { return &document{slices.Clone(d.sections), d.err} }

func (d *document) String() string {
	texts := make([]string, len(d.sections))
	for i, section := range d.sections {
		texts[i] = section.text
	}
	return strings.Join(texts, "")
}

// scan returns the sections of a text. The first is what stands above any header.
func (d *document) scan(text source) []*node {
	layout, ok := tomlfile.Layout(string(text))
	if !ok {
		layout, d.err = []*tomlfile.Node{{Shape: tomlfile.Section}}, byHand("the layout of the file cannot be followed")
	}
	sections, end := make([]*node, len(layout)), len(text)
	for i, section := range slices.Backward(layout) {
		start := text.lineStart(section.Start)
		sections[i] = nodeOf(section, nil, start)
		sections[i].text, end = string(text[start:end]), start
	}
	return sections
}

func nodeOf(from *tomlfile.Node, parent *node, base int) *node {
	n := &node{key: from.Key, keyStart: from.KeyStart - base, start: from.Start - base, end: from.End - base, text: from.Text, kind: from.Shape, parent: parent}
	n.items = make([]*node, len(from.Items))
	for i, item := range from.Items {
		n.items[i] = nodeOf(item, n, base)
	}
	return n
}

// rewrite gives a section another text, which may hold further sections. Its nodes are then stale.
func (d *document) rewrite(section *node, text source) {
	i, scanned := slices.Index(d.sections, section), d.scan(text)
	if d.err != nil {
		return
	}
	if i > 0 {
		scanned = scanned[1:]
	}
	d.sections = slices.Replace(d.sections, i, i+1, scanned...)
}

func (d *document) top() *node { return d.sections[0] }

// named returns the sections whose header begins with a word.
func (d *document) named(word string) []*node {
	return where(d.sections[1:], func(section *node) bool { return section.key[0] == word })
}

func (n *node) section() *node {
	for n.parent != nil {
		n = n.parent
	}
	return n
}

func (n *node) source() source { return source(n.section().text) }

// skip passes over spaces and comments.
func (s source) skip(at int) int {
	for ; at < len(s); at++ {
		if s[at] == '#' {
			at = s.lineEnd(at)
		} else if s[at] > ' ' {
			return at
		}
	}
	return len(s)
}

func (s source) lineStart(at int) int { return strings.LastIndexByte(string(s[:at]), '\n') + 1 }

func (s source) lineEnd(at int) int {
	if n := strings.IndexByte(string(s[at:]), '\n'); n >= 0 {
		return at + n
	}
	return len(s)
}

func (s source) nextLine(at int) int { return min(s.lineEnd(at)+1, len(s)) }

// get returns the value of a plain key, or nil.
func (n *node) get(key string) *node {
	if i := slices.IndexFunc(n.items, func(v *node) bool { return len(v.key) == 1 && v.key[0] == key }); i >= 0 {
		return n.items[i]
	}
	return nil
}

// list returns the items of a list. As in a table, any other value is a list of one.
func (n *node) list() []*node {
	switch {
	case n == nil:
		return nil
	case n.kind == tomlfile.List:
		return n.items
	}
	return []*node{n}
}

// word is empty unless n is a scalar.
func (n *node) word() string {
	if n == nil || n.kind != tomlfile.Scalar {
		return ""
	}
	return strings.TrimSpace(n.text)
}

// chars is empty unless n spells a character or a sequence.
func (n *node) chars() tables.Sequence {
	if s := n.span(); s.last == 0 {
		return s.chars
	}
	return ""
}

func (n *node) span() span {
	if n.word() == "" {
		return span{}
	}
	s, _ := read(n.text) // the table has been parsed, so this is no more than an empty value
	return s
}

// find returns the item of a list that spells chars, or nil.
func (n *node) find(chars tables.Sequence) *node {
	for _, item := range n.list() {
		if item.chars() == chars {
			return item
		}
	}
	return nil
}

package edit

// A document knows the bytes of every key and value. go-toml's parser gives those of keys and
// scalars, and each bracket is the next thing that is no space or comment.

import (
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/idnvar/idnvar/tables"
)

type document struct {
	text     string
	sections []*node // the top of the file, and then one for each header
	err      error   // the first from reading the text again
}

// A node is a section, a list, a pair of braces or a scalar, with its key if it has one.
type node struct {
	key        []string
	keyStart   int // start, if it has no key
	start, end int // of the value, or of a section's header
	text       string
	kind       unstable.Kind
	items      []*node
	parent     *node
}

func newDocument(text string) (*document, error) {
	d := &document{text: text}
	d.scan()
	return d, d.err
}

func (d *document) scan() {
	var p unstable.Parser
	p.Reset([]byte(d.text))
	d.sections = []*node{{kind: unstable.Table}}
	for p.NextExpression() {
		section := d.sections[len(d.sections)-1]
		if e := p.Expression(); e.Kind == unstable.KeyValue {
			section.items = append(section.items, d.keyValue(e, section))
		} else {
			key, start, end := keyOf(e)
			start = strings.LastIndexByte(d.text[:start], '\n') + 1
			d.sections = append(d.sections, &node{key: key, keyStart: start, start: start, end: end, kind: unstable.Table})
		}
	}
	if err := p.Error(); err != nil {
		d.sections, d.err = []*node{{kind: unstable.Table}}, byHand("the layout of the file cannot be followed (%v)", err)
	}
}

func keyOf(e *unstable.Node) (key []string, start, end int) {
	for parts := e.Key(); parts.Next(); {
		part := parts.Node()
		if key == nil {
			start = int(part.Raw.Offset)
		}
		key, end = append(key, string(part.Data)), int(part.Raw.Offset+part.Raw.Length)
	}
	return key, start, end
}

func (d *document) keyValue(e *unstable.Node, parent *node) *node {
	key, start, end := keyOf(e)
	n := d.value(e.Value(), end, parent)
	n.key, n.keyStart = key, start
	return n
}

// value places the value that is the next after an offset.
func (d *document) value(e *unstable.Node, after int, parent *node) *node {
	start := d.skip(after, ",=")
	n := &node{keyStart: start, start: start, end: start + 1, kind: e.Kind, parent: parent}
	switch e.Kind {
	case unstable.Array, unstable.InlineTable:
		for children := e.Children(); children.Next(); {
			var item *node
			if child := children.Node(); child.Kind == unstable.KeyValue {
				item = d.keyValue(child, n)
			} else {
				item = d.value(child, n.end, n)
			}
			n.items, n.end = append(n.items, item), item.end
		}
		n.end = d.skip(n.end, ",") + 1
	case unstable.String:
		n.text, n.end = string(e.Data), start+int(e.Raw.Length)
	default:
		n.text, n.end = string(e.Data), start+len(e.Data)
	}
	return n
}

// skip passes over spaces, comments and some marks.
func (d *document) skip(at int, marks string) int {
	for ; at < len(d.text); at++ {
		if c := d.text[at]; c == '#' {
			at = d.lineEnd(at)
		} else if c > ' ' && strings.IndexByte(marks, c) < 0 {
			return at
		}
	}
	return len(d.text)
}

func (d *document) lineStart(at int) int { return strings.LastIndexByte(d.text[:at], '\n') + 1 }

func (d *document) lineEnd(at int) int {
	if n := strings.IndexByte(d.text[at:], '\n'); n >= 0 {
		return at + n
	}
	return len(d.text)
}

// named returns the sections whose header begins with a word.
func (d *document) named(word string) (found []*node) {
	for _, section := range d.sections[1:] {
		if section.key[0] == word {
			found = append(found, section)
		}
	}
	return found
}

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
	case n.kind == unstable.Array:
		return n.items
	}
	return []*node{n}
}

// chars is empty unless n spells a character or a sequence.
func (n *node) chars() tables.Sequence {
	if s := n.span(); s.last == 0 {
		return s.chars
	}
	return ""
}

func (n *node) span() span {
	if n == nil || n.text == "" {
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

package edit

// A document knows the bytes of every key and value.

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/tomlfile"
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
	kind       tomlfile.Shape
	items      []*node
	parent     *node
}

func newDocument(text string) (*document, error) {
	d := &document{text: text}
	d.scan()
	return d, d.err
}

func (d *document) scan() {
	sections, ok := tomlfile.Layout(d.text)
	if !ok {
		sections, d.err = []*tomlfile.Node{{Shape: tomlfile.Section}}, byHand("the layout of the file cannot be followed")
	}
	d.sections = nil
	for _, section := range sections {
		n := nodeOf(section, nil)
		n.start = d.lineStart(n.start)
		n.keyStart, d.sections = n.start, append(d.sections, n)
	}
}

func nodeOf(from *tomlfile.Node, parent *node) *node {
	n := &node{key: from.Key, keyStart: from.KeyStart, start: from.Start, end: from.End, text: from.Text, kind: from.Shape, parent: parent}
	for _, item := range from.Items {
		n.items = append(n.items, nodeOf(item, n))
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
	case n.kind == tomlfile.List:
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

// Package tomlfile reads the TOML files that people edit. Every value knows its
// line, a key that nobody asks for is a mistake, and reading goes on after a
// mistake, so that one run reports them all.
package tomlfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/idnvar/idnvar/internal/textfile"
)

// A Reporter takes a mistake and its likely fix. The line is 0 if the file as a
// whole is at fault.
type Reporter func(line int, problem, fix string)

const (
	maxDepth = 16
	// A value costs a hundred times the two bytes that can ask for it.
	maxMarks = 2_000_000
	// Each repair parses the file again. This many bytes are spent on that.
	repairBudget = 64 << 20
)

// Parse reads a file in any encoding that [textfile.Decode] detects. It returns
// nil if it has reported a mistake that it could not read past.
func Parse(data []byte, report Reporter) *Table {
	data, err := textfile.Decode(data, "")
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		report(bad.Line, bad.Problem, bad.Fix)
		return nil
	}
	if marks(data) > maxMarks {
		report(0, fmt.Sprintf("the file has more than %d keys and values", maxMarks), "Check that it is the right file.")
		return nil
	}
	repaired := map[int]bool{}
	for spent := 0; ; spent += len(data) + 4096 {
		b := builder{text: string(data), line: 1}
		root, offset, message := b.build(data)
		if root != nil {
			for _, m := range b.mistakes {
				report(m.line, m.problem, m.fix)
			}
			root.doc.report = report
			return root
		}
		r := repair(data, offset, message)
		// A line is reported once, however many repairs it takes.
		if r.problem != "" && !repaired[r.line] {
			repaired[r.line] = true
			report(r.line, r.problem, r.fix)
		}
		if r.data == nil {
			return nil
		}
		if spent > repairBudget {
			report(r.line, "reading stopped here, after too many slips", "Fix those so far, and retype any unusual spaces.")
			return nil
		}
		data = r.data
	}
}

// marks counts the punctuation that every key and value comes with.
func marks(data []byte) int {
	n := 0
	for _, mark := range []byte(",=.[") {
		n += bytes.Count(data, []byte{mark})
	}
	return n
}

type mistake struct {
	line         int
	problem, fix string
}

// A builder makes a tree from the parser's flat run of headers and assignments.
type builder struct {
	text         string
	doc          *document
	offset, line int // how far lines have been counted
	mistakes     []mistake
}

// build returns the tree, or else where and why the syntax is wrong.
func (b *builder) build(data []byte) (root *Table, offset int, message string) {
	b.doc = &document{}
	root = &Table{doc: b.doc, explicit: true}
	b.doc.root = root
	var p unstable.Parser
	p.Reset(data)
	for section := root; p.NextExpression(); {
		if node := p.Expression(); node.Kind == unstable.KeyValue {
			b.assign(section, node, 0)
		} else {
			section = b.header(root, node)
		}
	}
	if p.Error() == nil {
		return root, 0, ""
	}
	offset = len(data)
	if bad, ok := errors.AsType[*unstable.ParserError](p.Error()); ok {
		offset = min(offset, max(0, cap(data)-cap(bad.Highlight)))
	}
	return nil, offset, p.Error().Error()
}

func (b *builder) lineOf(node *unstable.Node) int {
	if to := int(node.Raw.Offset); to > b.offset {
		b.line += strings.Count(b.text[b.offset:to], "\n")
		b.offset = to
	}
	return b.line
}

// textOf returns a node's text, without a copy if it has no escapes.
func (b *builder) textOf(node *unstable.Node) string {
	raw := b.text[node.Raw.Offset:][:node.Raw.Length]
	if len(raw) == len(node.Data)+2 {
		raw = raw[1 : len(raw)-1]
	}
	if raw == string(node.Data) {
		return raw
	}
	return string(node.Data)
}

// descend follows a dotted key to the table that holds its last part, and
// returns that part as an absent value.
func (b *builder) descend(t *Table, node *unstable.Node) (*Table, Value) {
	for keys, depth := node.Key(), 0; ; depth++ {
		keys.Next()
		v := Value{Key: b.textOf(keys.Node()), Line: b.lineOf(keys.Node()), doc: b.doc}
		if keys.IsLast() {
			return t, v
		}
		if depth == maxDepth {
			b.tooDeep(v)
			return b.newTable(v).table, v
		}
		switch old := t.find(v.Key); {
		case old == nil:
			v = b.newTable(v)
			t.add(v)
			t = v.table
		case old.kind == kindTable:
			t = old.table
		case old.kind == kindSections:
			t = old.table.values[len(old.table.values)-1].table
		default:
			t = b.duplicate(v, old)
		}
	}
}

func (b *builder) tooDeep(v Value) {
	b.mistakes = append(b.mistakes, mistake{v.Line, fmt.Sprintf("values are nested more than %d deep", maxDepth), "Check the dots and brackets."})
}

func (b *builder) newTable(v Value) Value {
	v.kind, v.table = kindTable, &Table{Line: v.Line, doc: b.doc}
	return v
}

// duplicate reports v, and returns a table that takes whatever it holds.
func (b *builder) duplicate(v Value, old *Value) *Table {
	b.mistakes = append(b.mistakes, mistake{v.Line,
		fmt.Sprintf("%.60q is already set on line %d", v.Key, old.Line), "Keep one of the two, or merge them."})
	return b.newTable(v).table
}

func (b *builder) header(root *Table, node *unstable.Node) *Table {
	parent, v := b.descend(root, node)
	old := parent.find(v.Key)
	section := b.newTable(v)
	switch {
	case node.Kind == unstable.ArrayTable && old == nil:
		v.kind, v.table = kindSections, &Table{values: []Value{section}}
		parent.add(v)
	case node.Kind == unstable.ArrayTable && old.kind == kindSections:
		old.table.values = append(old.table.values, section)
	case old == nil:
		parent.add(section)
	case node.Kind == unstable.Table && old.kind == kindTable && !old.table.explicit:
		section = *old
	default:
		return b.duplicate(v, old)
	}
	section.table.explicit = true
	return section.table
}

func (b *builder) assign(t *Table, node *unstable.Node, depth int) {
	t, v := b.descend(t, node)
	if old := t.find(v.Key); old != nil {
		b.duplicate(v, old)
		return
	}
	t.add(b.value(v.Key, node.Value(), depth))
}

func (b *builder) value(key string, node *unstable.Node, depth int) Value {
	v := Value{Key: key, Line: b.lineOf(node), doc: b.doc}
	if depth > maxDepth {
		b.tooDeep(v)
		return v
	}
	switch node.Kind {
	case unstable.Array:
		n := 0
		for items := node.Children(); items.Next(); {
			n++
		}
		v.kind, v.items = kindList, make([]Value, 0, n)
		for items := node.Children(); items.Next(); {
			v.items = append(v.items, b.value(key, items.Node(), depth+1))
		}
		if depth > 0 && n > 0 {
			v.Line = v.items[0].Line // the parser gives no place for a bracket
		}
	case unstable.InlineTable:
		v = b.newTable(v)
		v.table.explicit = true
		for pairs := node.Children(); pairs.Next(); {
			b.assign(v.table, pairs.Node(), depth+1)
		}
	case unstable.String:
		v.kind, v.text = kindText, b.textOf(node)
		raw := b.text[node.Raw.Offset:][:node.Raw.Length]
		if strings.HasPrefix(raw, "'''\n") || strings.HasPrefix(raw, "\"\"\"\n") {
			v.Line++ // the first line end is not part of the text
		}
	case unstable.Bool:
		v.kind, v.text = kindBool, string(bytes.ToLower(node.Data))
	default:
		v.kind, v.text = kindNumber, string(node.Data)
	}
	return v
}

package tomlfile

// An outline follows the punctuation of a file, in linear time, to find the line
// of every key and value. It judges no syntax: where the text is not TOML it
// stops, and the library says why. It goes first for two reasons.
//
// The library's stack grows with the nesting, and its time and memory with the
// full name of every key, so both are bounded here.
//
// And the library stops at one repeated key, and lets others by: it reopens an
// inline table, and drops a = 2 after a.b = 1.

import (
	"fmt"
	"strings"
)

const (
	maxDepth    = 16
	maxBrackets = 1000      // the nesting past which nothing more is read
	maxNames    = 128 << 20 // bytes in the full names of all keys and values
	nameCost    = 16        // of a part of a name, beyond its text
	escapeCost  = 512       // of a key that the library must decode by itself
	maxMistakes = 1000      // as many as a reader of tables shows

	checkNesting = "Check the dots and brackets."
)

type outline struct {
	text     string
	doc      *document
	at, line int
	names    int // spent of maxNames
	mistakes []mistake
	repeats  []int // where the keys begin that were already set
	lost     bool  // it stopped before the end
	refused  bool  // and at a limit
}

// An origin is what made a table, which decides what may add to it.
type origin uint8

const (
	byInnerHeader origin = iota // a, by [a.b]
	byDottedKey                 // a, by a.b = 1
	byHeader
	byBraces
)

func newOutline(text string) *outline {
	o := &outline{text: text, line: 1, doc: &document{}}
	o.doc.root = &Table{doc: o.doc}
	for section := o.doc.root; o.more(); {
		if o.take("[") {
			section = o.header()
		} else {
			o.assign(section, 0)
		}
	}
	return o
}

// more passes over spaces and comments, and reports whether anything follows.
func (o *outline) more() bool {
	for ; o.at < len(o.text) && !o.lost; o.at++ {
		switch o.text[o.at] {
		case '\n':
			o.line++
		case '#':
			o.at += len(o.before("\n")) - 1
		case ' ', '\t', '\r':
		default:
			return true
		}
	}
	return false
}

// before returns the text that comes next, up to any of some marks.
func (o *outline) before(marks string) string {
	rest := o.text[o.at:]
	if n := strings.IndexAny(rest, marks); n >= 0 {
		return rest[:n]
	}
	return rest
}

func (o *outline) take(mark string) bool {
	found := o.more() && strings.HasPrefix(o.text[o.at:], mark)
	if found {
		o.at += len(mark)
	}
	return found
}

func (o *outline) need(mark string) { o.lost = !o.take(mark) }

// word takes a string with its quotes, or else what stands before any of ends.
func (o *outline) word(ends string) (word string, quoted bool) {
	rest := o.text[o.at:]
	if rest == "" || rest[0] != '"' && rest[0] != '\'' {
		word = strings.TrimRight(o.before(ends), " \t")
		o.at, o.lost = o.at+len(word), o.lost || word == ""
		return word, false
	}
	quote := rest[:1]
	if len(rest) > 2 && rest[1] == rest[0] && rest[2] == rest[0] {
		quote = rest[:3]
	}
	for n := len(quote); n < len(rest); n++ {
		if rest[n] == '\\' && rest[0] == '"' {
			n++
		} else if strings.HasPrefix(rest[n:], quote) {
			if n += len(quote); len(quote) > 1 { // its text may end in quotes
				n = len(rest) - len(strings.TrimLeft(rest[n:], quote))
			}
			o.at, o.line = o.at+n, o.line+strings.Count(rest[:n], "\n")
			return rest[:n], true
		}
	}
	o.at, o.lost = len(o.text), true
	return "", false
}

func (o *outline) fault(line int, problem, fix string) {
	if !o.refused {
		o.mistakes = append(o.mistakes, mistake{line, problem, fix})
	}
	o.refused = o.refused || len(o.mistakes) > maxMistakes
	o.lost = o.lost || o.refused
}

func (o *outline) refuse(problem string) {
	o.fault(o.line, problem, checkNesting)
	o.lost, o.refused = true, true
}

func (o *outline) tell(report Reporter) {
	for _, m := range o.mistakes {
		report(m.line, m.problem, m.fix)
	}
}

func (o *outline) spend(name int) {
	if o.names += name; o.names > maxNames {
		o.refuse("the keys are too long, or have too many values under them")
	}
}

func (o *outline) tooDeep(line int) {
	o.fault(line, fmt.Sprintf("values are nested more than %d deep", maxDepth), checkNesting)
}

// newTable makes v, which is in parent, a table.
func (o *outline) newTable(parent *Table, v Value, from origin) Value {
	v.kind, v.table = kindTable, &Table{Line: v.Line, doc: o.doc, origin: from, name: parent.nameOf(v.Key)}
	return v
}

func (t *Table) nameOf(key string) int { return t.name + len(key) + nameCost }

// repeat reports v, whose whole key begins at start, and returns a table that
// takes whatever it holds.
func (o *outline) repeat(start int, parent *Table, v Value, old *Value) *Table {
	o.repeats = append(o.repeats, start)
	o.fault(v.Line, fmt.Sprintf("%.60q is already set on line %d", v.Key, old.Line), "Keep one of the two, or merge them.")
	return o.newTable(parent, v, byHeader).table
}

// descend follows a dotted key to the table that holds its last part, and
// returns that part as an absent value.
func (o *outline) descend(t *Table, from origin) (*Table, Value) {
	for start, depth := o.at, 0; ; depth++ {
		o.more()
		key, quoted := o.word(".=]#\n")
		if quoted {
			if !isPlain(key) {
				o.spend(escapeCost)
			}
			key = unquote(key)
		}
		v := Value{Key: key, Line: o.line, doc: o.doc}
		if o.spend(t.nameOf(key)); !o.take(".") {
			return t, v
		}
		if depth == maxDepth {
			o.tooDeep(v.Line)
			t = &Table{name: t.name}
		}
		switch old := t.find(key); {
		case old == nil:
			v = o.newTable(t, v, from)
			t.add(v)
			t = v.table
		case old.kind == kindTable && (old.table.origin <= byDottedKey || old.table.origin == byHeader && from == byInnerHeader):
			t = old.table
			t.origin = max(t.origin, from)
		case old.kind == kindSections && from == byInnerHeader:
			t = old.items[len(old.items)-1].table
		default:
			t = o.repeat(start, t, v, old)
		}
	}
}

func (o *outline) header() *Table {
	end := "]"
	if o.take("[") {
		end = "]]"
	}
	start := o.at
	parent, v := o.descend(o.doc.root, byInnerHeader)
	o.need(end)
	section := o.newTable(parent, v, byHeader)
	switch old := parent.find(v.Key); {
	case end == "]]" && old == nil:
		v.kind, v.items = kindSections, []Value{section}
		parent.add(v)
	case end == "]]" && old.kind == kindSections:
		old.items = append(old.items, section)
	case old == nil:
		parent.add(section)
	case end == "]" && old.kind == kindTable && old.table.origin == byInnerHeader:
		old.table.origin = byHeader
		return old.table
	default:
		return o.repeat(start, parent, v, old)
	}
	return section.table
}

func (o *outline) assign(t *Table, depth int) {
	start := o.at
	t, v := o.descend(t, byDottedKey)
	if old := t.find(v.Key); old != nil {
		t = o.repeat(start, t, v, old)
	}
	o.need("=")
	t.add(o.value(t, v.Key, depth))
}

// value leaves a string as it is written, for [Value.fill].
func (o *outline) value(parent *Table, key string, depth int) Value {
	if depth > maxBrackets {
		o.refuse(fmt.Sprintf("brackets are nested more than %d levels deep", maxBrackets))
	}
	o.more()
	v := Value{Key: key, Line: o.line, doc: o.doc}
	switch {
	case o.take("["):
		v.kind = kindList
		o.items("]", func() {
			o.spend(parent.nameOf(key))
			v.items = append(v.items, o.value(parent, key, depth+1))
		})
		if depth > 0 && len(v.items) > 0 {
			v.Line = v.items[0].Line
		}
	case o.take("{"):
		v = o.newTable(parent, v, byBraces)
		o.items("}", func() { o.assign(v.table, depth+1) })
	case !o.lost:
		var quoted bool
		switch v.text, quoted = o.word(",]}#\n"); {
		case quoted:
			v.kind = kindText
			if strings.HasPrefix(v.text, "'''\n") || strings.HasPrefix(v.text, "\"\"\"\n") {
				v.Line++ // the first line end is not part of the text
			}
		case v.text == "true" || v.text == "false":
			v.kind = kindBool
		default:
			v.kind = kindNumber
		}
	}
	if depth == maxDepth+1 {
		o.tooDeep(v.Line)
		return Value{Key: key, Line: v.Line, doc: o.doc}
	}
	return v
}

// items reads what stands between commas, up to a closing bracket.
func (o *outline) items(end string, read func()) {
	for !o.lost && !o.take(end) {
		if read(); !o.take(",") {
			o.need(end)
			return
		}
	}
}

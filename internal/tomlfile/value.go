package tomlfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/idnvar/idnvar/internal/suggest"
)

type document struct {
	root   *Table
	report Reporter
}

type kind uint8

const (
	kindAbsent kind = iota
	kindText
	kindNumber // or a date
	kindBool
	kindList
	kindTable
	kindSections // [[key]], with the sections as its items
)

// A Value is what a key holds, or an item of a list. Asking for the wrong type
// reports a mistake and gives zero. An absent Value gives zero silently.
type Value struct {
	Key  string
	Line int

	kind  kind
	text  string
	items []Value
	table *Table
	doc   *document
}

// Exists reports whether the key is in the file.
func (v Value) Exists() bool { return v.kind != kindAbsent }

// IsTable reports whether v is a section or a pair of braces.
func (v Value) IsTable() bool { return v.kind == kindTable }

// IsList reports whether v is a pair of brackets.
func (v Value) IsList() bool { return v.kind == kindList }

// IsScalar reports whether [Value.Text] has something to return.
func (v Value) IsScalar() bool { return v.kind == kindText || v.kind == kindNumber }

// Fault reports a mistake in v.
func (v Value) Fault(problem, fix string) { v.doc.report(v.Line, problem, fix) }

func (v Value) wrongType(want, fix string) {
	if v.Exists() {
		v.Fault(fmt.Sprintf("%.60q needs %s here", v.Key, want), fix)
	}
}

// Text returns a string exactly. A number or a date whose quotes were left off
// counts as it was written.
func (v Value) Text() string {
	if v.IsScalar() {
		return v.text
	}
	v.wrongType("text", `Write one value in straight double quotes, as in "text".`)
	return ""
}

// Token returns a string without the spaces around it.
func (v Value) Token() string { return strings.TrimSpace(v.Text()) }

// Int returns a whole number, and whether there is one.
func (v Value) Int() (int, bool) {
	n, err := strconv.Atoi(strings.ReplaceAll(strings.TrimSpace(v.text), "_", ""))
	if err != nil {
		v.wrongType("a whole number", "Write it in digits, as in 12.")
		return 0, false
	}
	return n, true
}

// Bool returns true or false.
func (v Value) Bool() bool {
	if v.kind != kindBool {
		v.wrongType("true or false", "Write true or false, without quotes.")
		return false
	}
	return v.text == "true"
}

// OneOf returns the option that v names, in any letter case, or else "".
func (v Value) OneOf(options ...string) string {
	word := v.Token()
	if i := slices.IndexFunc(options, func(o string) bool { return strings.EqualFold(o, word) }); i >= 0 {
		return options[i]
	}
	if v.IsScalar() {
		v.Fault(fmt.Sprintf("%.60q cannot be %.60q", v.Key, word),
			suggest.Fix(word, options, "Use one of: "+strings.Join(options, ", ")+"."))
	}
	return ""
}

// List returns the items of a list, or the sections of a [[key]]. Any other
// value counts as a list of one.
func (v Value) List() []Value {
	switch v.kind {
	case kindAbsent:
		return nil
	case kindList, kindSections:
		return v.items
	}
	return []Value{v}
}

// Table returns a section or a pair of braces. It is never nil.
func (v Value) Table() *Table {
	if v.kind == kindTable {
		return v.table
	}
	v.wrongType("keys and values", "Write them as { key = value }, or as a section of their own.")
	return &Table{Line: v.Line, doc: v.doc, standIn: true}
}

// A Table holds keys and their values.
type Table struct {
	Line int // 0 for the top of the file

	doc      *document
	values   []Value
	greatest string         // of the keys
	index    map[string]int // of the first values, once there are many
	asked    []string
	missing  []Value // required keys that are absent, with an example as text
	name     int     // the size of its full name, with nameCost for each part
	origin   origin
	standIn  bool // it stands for a value that is absent or already reported
}

func (t *Table) add(v Value) {
	if n := len(t.values); n == cap(t.values) {
		t.values = slices.Grow(t.values, max(n, 2)) // append grows a long list too slowly
	}
	t.values, t.greatest = append(t.values, v), max(t.greatest, v.Key)
}

// find needs no index while the keys come in order, as in a generated file.
func (t *Table) find(key string) *Value {
	const few = 16
	if key > t.greatest {
		return nil
	}
	if len(t.values) <= few {
		if i := slices.IndexFunc(t.values, func(v Value) bool { return v.Key == key }); i >= 0 {
			return &t.values[i]
		}
		return nil
	}
	if t.index == nil {
		t.index = map[string]int{}
	}
	for i := len(t.index); i < len(t.values); i++ {
		t.index[t.values[i].Key] = i
	}
	if i, ok := t.index[key]; ok {
		return &t.values[i]
	}
	return nil
}

// Get returns the value of a key, and makes the key known to [Table.Close].
func (t *Table) Get(key string) Value {
	t.asked = append(t.asked, key)
	if v := t.find(key); v != nil {
		return *v
	}
	return Value{Key: key, Line: t.Line, doc: t.doc}
}

// Require is Get for a key whose absence [Table.Close] reports, with an example
// of the line to add.
func (t *Table) Require(key, example string) Value {
	v := t.Get(key)
	if !v.Exists() && !t.standIn {
		t.missing = append(t.missing, Value{Key: key, text: example})
	}
	return v
}

// Values returns all the values in order, for a table whose keys are data.
func (t *Table) Values() []Value { return t.values }

// Format requires the line "format = version". It returns false if the file has
// another format, in which case its other keys mean nothing.
func (t *Table) Format(version int) bool {
	line := fmt.Sprintf("format = %d", version)
	v := t.Require("format", line)
	if n, ok := v.Int(); ok && n != version {
		v.Fault(fmt.Sprintf("the file has format %d, and this program reads format %d", n, version),
			"Use a newer version of the program, or write "+line+".")
		return false
	}
	return true
}

// Close reports the keys that were never asked for, and the required ones that
// are absent. A required key that is misspelt is one mistake, not two.
func (t *Table) Close() {
	for _, v := range t.values {
		if slices.Contains(t.asked, v.Key) || v.Misplaced() {
			continue
		}
		meant, _ := suggest.Closest(v.Key, t.asked)
		t.missing = slices.DeleteFunc(t.missing, func(m Value) bool { return m.Key == meant })
		v.Fault(fmt.Sprintf("unknown key %.60q", v.Key),
			suggest.Fix(v.Key, t.asked, "The keys here are: "+strings.Join(t.asked, ", ")+"."))
	}
	for _, m := range t.missing {
		t.doc.report(t.Line, fmt.Sprintf("%q is missing", m.Key), "Add a line such as: "+m.text)
	}
}

// Misplaced reports a mistake, and returns true, if v is in a section although
// its key has been asked for at the top of the file.
func (v Value) Misplaced() bool {
	if !slices.Contains(v.doc.root.asked, v.Key) {
		return false
	}
	v.Fault(fmt.Sprintf("%q does not belong to this section", v.Key), "Move it above the first line that begins with [.")
	return true
}

// Package tomlfile reads the TOML files that people edit. Every value knows its
// line, a key that nobody asks for is a mistake, and reading goes on after a
// mistake, so that one run reports them all.
//
// github.com/BurntSushi/toml decides whether a file is TOML and what its values
// are. It tells no lines and stops at the first mistake, so outline.go finds
// where each value stands, repair.go gets it past a slip, and brackets.go finds
// a bracket that lacks its partner.
package tomlfile

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/BurntSushi/toml"

	"github.com/idnvar/idnvar/internal/textfile"
)

// A Reporter takes a mistake and its likely fix. The line is 0 if the file as a
// whole is at fault.
type Reporter func(line int, problem, fix string)

type mistake struct {
	line         int
	problem, fix string
}

const (
	// A value costs some hundred times the two bytes that can ask for it.
	maxMarks = 2_000_000
	// Each repair parses the file again. This many bytes are spent on that,
	// with a mark counted as several.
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
	text := string(data)
	count := countMarks(text)
	if count > maxMarks {
		report(0, fmt.Sprintf("the file has more than %d keys and values", maxMarks), "Check that it is the right file.")
		return nil
	}
	repaired := map[int]bool{}
	for spent := 0; ; spent += len(text) + 8*count + 4096 {
		o := newOutline(text)
		if o.refused {
			o.tell(report)
			return nil
		}
		values, bad := o.decode()
		if bad == nil {
			o.tell(report)
			o.doc.report = report
			o.doc.root.fill(values)
			return o.doc.root
		}
		r := repair(text, bad)
		// A line is reported once, however many repairs it takes.
		if r.problem != "" && !repaired[r.line] {
			repaired[r.line] = true
			report(r.line, r.problem, r.fix)
		}
		if r.text == "" {
			return nil
		}
		if spent > repairBudget {
			report(r.line, "reading stopped here, after too many slips", "Fix those so far, and retype any unusual spaces.")
			return nil
		}
		text = r.text
	}
}

// countMarks counts the punctuation that every key and value comes with.
func countMarks(text string) int {
	n := 0
	for _, mark := range ",=.[" {
		n += strings.Count(text, string(mark))
	}
	return n
}

// unreadable is the message for text on which the library and the outline disagree.
const unreadable = "the line cannot be read"

// decode returns what the library makes of the text, or else where and why the
// syntax is wrong.
func (o *outline) decode() (values map[string]any, fault *syntaxError) {
	// What lies past the outline has not been held to the limits. The library
	// needs only enough of it to say what is wrong.
	const glimpse = 200
	text := o.text[:min(len(o.text), o.at+glimpse)]

	// A repeated key is put under a table of its own, so that the library goes on.
	const aside = `"repeated %07d".`
	var whole strings.Builder
	from := 0
	for i, at := range o.repeats {
		fmt.Fprintf(&whole, "%s"+aside, text[from:at], i)
		from = at
	}
	text = whole.String() + text[from:]

	defer func() {
		if recover() != nil { // the library panics where it finds itself at fault
			values, fault = nil, &syntaxError{offset: o.at, message: unreadable}
		}
	}()
	_, err := toml.Decode(text, &values)
	bad, ok := errors.AsType[toml.ParseError](err)
	switch {
	case err == nil && !o.lost:
		return values, nil
	case !ok:
		return nil, &syntaxError{offset: o.at, message: unreadable}
	}
	// The position ends with the character at fault, or before a control character.
	end := min(bad.Position.Start+bad.Position.Len, len(text))
	offset := end
	if next, _ := utf8.DecodeRuneInString(text[end:]); next > unicode.MaxASCII || !unicode.IsControl(next) || next == '\n' || next == '\t' {
		_, size := utf8.DecodeLastRuneInString(text[:end])
		offset -= size
	}
	for _, at := range o.repeats {
		if at < offset {
			offset = max(at, offset-len(fmt.Sprintf(aside, 0)))
		}
	}
	return nil, &syntaxError{offset, text[min(max(bad.Position.Start, 0), end):end], bad.Message}
}

// fill gives the outline's strings the text that the library decoded.
func (t *Table) fill(decoded map[string]any) {
	for i := range t.values {
		t.values[i].fill(decoded[t.values[i].Key])
	}
}

func (v *Value) fill(decoded any) {
	switch v.kind {
	case kindText:
		if text, ok := decoded.(string); ok {
			v.text = text
		} else {
			// The library loses a dotted key if an earlier [[section]] has a list of its name.
			v.text = unquote(v.text)
		}
	case kindTable:
		values, _ := decoded.(map[string]any)
		v.table.fill(values)
	case kindList:
		fillItems[any](v.items, decoded)
	case kindSections:
		fillItems[map[string]any](v.items, decoded)
	}
}

func fillItems[T any](items []Value, decoded any) {
	list, _ := decoded.([]T)
	if len(list) != len(items) {
		list = make([]T, len(items))
	}
	for i := range items {
		items[i].fill(list[i])
	}
}

func isPlain(quoted string) bool { return !strings.ContainsAny(quoted[1:len(quoted)-1], `\"'`) }

// unquote decodes one string. If that fails, so will the file that holds it.
func unquote(quoted string) string {
	if isPlain(quoted) {
		return quoted[1 : len(quoted)-1]
	}
	var one struct{ Text string }
	if _, err := toml.Decode("text="+quoted, &one); err != nil {
		return quoted
	}
	return one.Text
}

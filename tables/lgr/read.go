package lgr

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/report"
)

// Parse reads an RFC 7940 document. The file's name is only for messages. The
// error is a [tables.Mistakes].
//
// Equal lists of tags or references in the table share their memory: to change
// one, replace it.
func Parse(file string, data []byte) (*tables.Table, error) {
	table, _, err := parse(file, data, false)
	return table, err
}

// ParseLenient is [Parse], but also reads what has been published against the RFC:
// Unicode properties with no Unicode version, and the idntable of its first drafts.
// There may be warnings with an error or without one.
func ParseLenient(file string, data []byte) (*tables.Table, []tables.Warning, error) {
	return parse(file, data, true)
}

func parse(file string, data []byte, lenient bool) (*tables.Table, []tables.Warning, error) {
	r := reader{
		lenient: lenient,
		table:   &tables.Table{File: file},
		refs:    map[string][]tables.ReferenceID{},
		tags:    map[string][]tables.Tag{},
		ahead:   map[tables.Identifier]int{},
		known:   map[tables.Identifier]bool{},
	}
	r.File, r.warnings.File = file, file
	text, ok := r.Decode(data, "", tables.MaxFileSize)
	if !ok {
		return nil, nil, tables.Mistakes(r.List())
	}
	r.open(text)
	r.document()
	if !r.stopped {
		later, _ := errors.AsType[tables.Mistakes](r.table.Check())
		r.Include(later)
	}
	if !r.Empty() {
		return nil, r.warnings.List(), tables.Mistakes(r.List())
	}
	return r.table, r.warnings.List(), nil
}

type reader struct {
	scanner
	warnings report.Log[tables.Warning]
	lenient  bool
	draft    bool // the root is idntable
	table    *tables.Table
	refs     map[string][]tables.ReferenceID // by the attribute's text
	tags     map[string][]tables.Tag
	mappings []tables.Mapping           // those of the entry being read
	variant  element                    // the one being read
	known    map[tables.Identifier]bool // the classes and rules defined so far
	ahead    map[tables.Identifier]int  // the line that used one before that
	// versioned says that there is a unicode-version element, sound or not.
	versioned bool
	operators int // in all classes and rules so far
}

func (r *reader) document() {
	var root element
	if !r.next(nil, &root, nil) {
		if !r.stopped {
			r.stop(0, "there is no <lgr> element", "Check that it is the right file.")
		}
		return
	}
	readData := r.data
	switch r.draft = root.name.Local == "idntable"; {
	case r.draft && r.lenient:
		r.space, readData = root.name.Space, r.idntable
	case r.draft:
		r.stop(root.line, "this is an <idntable>, the format that came before RFC 7940", "Convert it with idnvar table export.")
		return
	case !r.is(&root, "lgr"):
		r.stopped = true
		return
	}
	r.allow(&root)
	sections := []string{"meta", "data", "rules"}
	var e element
	for last := -1; r.next(&root, &e, nil); {
		if !r.is(&e, sections...) {
			continue
		}
		r.allow(&e)
		i := slices.Index(sections, e.name.Local)
		if i <= last {
			r.Add(e.line, e.tag()+" is repeated or out of order", "Give <meta>, <data> and <rules> at most once each, in that order.")
		}
		if last = i; r.draft && e.name.Local == "rules" {
			r.stop(e.line, "the <rules> of an <idntable> cannot be read", addRules)
		}
		[]func(*element){r.meta, readData, r.rules}[i](&e)
	}
	if r.next(nil, &e, nil) {
		r.stop(e.line, e.tag()+" follows the end of the table", "Keep one <lgr> element in each file.")
	}
}

func (r *reader) data(parent *element) {
	if r.table.Entries == nil { // growing a long list would leave several times its size in garbage
		likely := bytes.Count(r.source, []byte("char ")) + bytes.Count(r.source, []byte("range "))
		r.table.Entries = make([]tables.Entry, 0, min(likely, maxElements))
	}
	var e element
	for r.next(parent, &e, nil) {
		if !r.is(&e, "char", "range") {
			continue
		}
		entry := tables.Entry{
			Context: r.condition(&e, "when", "not-when"),
			Tags:    shared(r.tags, r.word(&e, "tag")),
			Note:    r.note(&e),
			Line:    e.line,
		}
		var ok bool
		if e.name.Local == "char" {
			r.allow(&e, "cp", "tag", "ref", "comment", "when", "not-when")
			entry.Chars, ok = r.sequence(&e, "cp")
			entry.Mappings = r.variants(&e)
		} else {
			ok = r.span(&e, &entry)
		}
		if ok {
			r.table.Entries = append(r.table.Entries, entry)
		}
	}
}

func (r *reader) span(e *element, entry *tables.Entry) bool {
	r.allow(e, "first-cp", "last-cp", "tag", "ref", "comment", "when", "not-when")
	r.leaf(e, nil)
	end := func(name string) (rune, bool) {
		if digits, ok := r.required(e, name); ok {
			return r.codePoint(digits, e.line)
		}
		return 0, false
	}
	first, firstOK := end("first-cp")
	last, lastOK := end("last-cp")
	if firstOK && lastOK && last < first {
		r.Add(e.line, fmt.Sprintf("the range %U..%U runs backwards", first, last), "Swap its ends.")
	}
	entry.Chars, entry.Last = tables.Sequence(first), last
	return firstOK && lastOK
}

func (r *reader) variants(parent *element) []tables.Mapping {
	r.mappings = r.mappings[:0]
	e := &r.variant
	for r.next(parent, e, nil) {
		if !r.is(e, "var") {
			continue
		}
		r.allow(e, "cp", "type", "ref", "comment", "when", "not-when")
		if target, ok := r.sequence(e, "cp"); ok {
			r.mappings = append(r.mappings, tables.Mapping{
				Target:  target,
				Type:    tables.VariantType(r.word(e, "type")),
				Context: r.condition(e, "when", "not-when"),
				Note:    r.note(e),
				Line:    e.line,
			})
		}
		r.leaf(e, nil)
	}
	return append([]tables.Mapping(nil), r.mappings...)
}

func (r *reader) condition(e *element, positive, negative string) tables.Condition {
	which, rule := r.oneOf(e, positive, negative)
	return tables.Condition{Rule: tables.Identifier(rule), Not: which == 1}
}

func (r *reader) note(e *element) tables.Note {
	comment, _ := e.attr("comment")
	return tables.Note{Comment: comment, Refs: shared(r.refs, r.word(e, "ref"))}
}

// shared splits a list, or returns the list that the same text gave before. A
// Chinese table has some 70,000 lists, of which a few hundred differ.
func shared[T ~string](lists map[string][]T, text string) []T {
	if text == "" {
		return nil
	}
	list, ok := lists[text]
	if !ok {
		list = words[T](text)
		lists[text] = list
	}
	return list
}

func words[T ~string](text string) []T {
	var list []T
	for word := range strings.FieldsSeq(text) {
		list = append(list, T(word))
	}
	return slices.Clip(list)
}

func (r *reader) sequence(e *element, name string) (tables.Sequence, bool) {
	text, ok := r.required(e, name)
	chars := make([]byte, 0, 32)
	for digits := range strings.FieldsSeq(text) {
		char, valid := r.codePoint(digits, e.line)
		chars, ok = utf8.AppendRune(chars, char), ok && valid
	}
	return tables.Sequence(chars), ok
}

// codePoint follows RFC 7940, section 5.
func (r *reader) codePoint(digits string, line int) (rune, bool) {
	char, ok := notation.Hex(digits)
	if ok && len(digits) <= 6 && digits == strings.ToUpper(digits) {
		return char, true
	}
	fix := "Write 4 to 6 upper-case hexadecimal digits, as in 00FC."
	if meant, ok := notation.Hex("000" + strings.TrimPrefix(strings.ToUpper(digits), "U+")); ok {
		fix = fmt.Sprintf("Write %04X.", meant)
	}
	r.Add(line, fmt.Sprintf("%.40q is not a code point", digits), fix)
	return 0, false
}

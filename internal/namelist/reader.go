// Package namelist reads a list of names as people save one: as plain text, as a sheet, as a
// workbook or as a DNS zone file. Text and sheets take constant memory. A workbook is read
// whole, and a DNS zone file costs a hash for each name.
//
// It does not judge the names, and no message names the file: the caller does both.
package namelist

import (
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"strings"

	"github.com/idnvar/idnvar/internal/sheet"
)

// An Entry is one name, as it was written but for the spaces around it.
type Entry struct {
	Text   string
	Line   int
	Err    error   // a *textfile.Error if the text is not UTF-8
	Holder *Holder // nil unless holders were asked for, and the list has a column for them
}

// A Holder is what a row says of who holds its name.
type Holder struct{ Registrar, Registrant string }

// Options say how to read a list. A column is given by its heading, number or letter.
type Options struct {
	Column   string // of the names
	Sheet    string // of a workbook, by its name or number
	Encoding string

	Holders               bool   // read the columns that say who holds a name
	Registrant, Registrar string // those columns, if their headings do not say

	MaxUnpacked int64      // bytes that a compressed file may unpack to; 0 for the default
	Note        func(Note) // is told what was assumed or left out; may be nil
}

// A Reader gives the names in a list.
type Reader struct {
	ctx     context.Context
	options Options
	read    func() (Entry, error) // the next line or row, whose text may be empty
	lines   *lines                // nil for a workbook
	err     error

	nameless    int
	hinted      bool // the user has been told that there may be columns
	undecodable bool // and that there is another encoding
}

// maxBatchBytes keeps a batch of very long lines small.
const maxBatchBytes = 64 << 10

// Next returns up to n entries, and none only at the end. It returns fewer rather
// than wait for more: somebody may be waiting for the answers.
func (r *Reader) Next(n int) []Entry {
	if r.err == nil {
		r.err = r.ctx.Err()
	}
	batch := make([]Entry, 0, n)
	for size := 0; len(batch) < n && size < maxBatchBytes && r.err == nil && (len(batch) == 0 || r.lines == nil || r.lines.ready()); {
		var e Entry
		if e, r.err = r.read(); e.Text == "" {
			continue
		}
		e.Err = r.checkEncoding(e.Text, e.Line)
		if e.Holder != nil { // still compared, byte for byte
			_ = r.checkEncoding(e.Holder.Registrant, e.Line)
			_ = r.checkEncoding(e.Holder.Registrar, e.Line)
		}
		batch, size = append(batch, e), size+len(e.Text)
	}
	return batch
}

// All returns the remaining entries. Check [Reader.Err] afterwards.
func (r *Reader) All() iter.Seq[Entry] { return Each(r.Next) }

// Each returns the entries that next gives in batches, as [Reader.Next] does.
func Each(next func(n int) []Entry) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		const batchSize = 1024
		for batch := next(batchSize); len(batch) > 0; batch = next(batchSize) {
			for _, e := range batch {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// Err returns the error that ended the list early, if one did.
func (r *Reader) Err() error {
	if errors.Is(r.err, io.EOF) {
		return nil
	}
	return r.err
}

// Nameless counts the rows so far that have cells, but no name. They give no entry.
func (r *Reader) Nameless() int { return r.nameless }

// Waiting counts the bytes that have been read, but not yet given as entries.
func (r *Reader) Waiting() int {
	if r.lines == nil {
		return 0
	}
	return len(r.lines.whole)
}

// Close frees what the reader holds. It leaves the stream open.
func (r *Reader) Close() { r.read, r.err = nil, cmp.Or(r.err, io.EOF) }

func isComment(line string) bool {
	return sheet.IsComment(line) || strings.HasPrefix(line, "//")
}

// readLine reads a list that has one name a line.
func (r *Reader) readLine() (Entry, error) {
	line, err := r.lines.next()
	if line = sheet.Trim(line); isComment(line) {
		return Entry{}, err
	}
	for _, mark := range []string{"#", "//"} {
		if i := strings.Index(line, mark); i > 0 && (line[i-1] == ' ' || line[i-1] == '\t') {
			line = sheet.Trim(line[:i])
		}
	}
	if !r.hinted && r.lines.number <= sheet.HeadRows && strings.ContainsAny(line, ",;\t") {
		r.hinted = true
		r.note(Note{Line: r.lines.number, Text: "each line is taken whole, though this file may have columns", Choice: Column})
	}
	return Entry{Text: line, Line: r.lines.number}, err
}

// Package namelist reads a list of names as people save one: as plain text, as a sheet, as a
// workbook, as a DNS zone file or as idnvard exports it. Text and sheets take constant memory.
// A workbook is read whole, and a DNS zone file costs a hash for each name.
//
// It does not judge the names, and no message names the file: the caller does both.
package namelist

import (
	"context"
	"errors"
	"io"
	"iter"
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
	Live     bool // somebody may be waiting for an answer, so what has arrived must tell the kind of list
	Words    bool // it is of a language's words, so losing one does less harm than keeping a heading

	Holders               bool   // read the columns that say who holds a name
	Registrant, Registrar string // those columns, if their headings do not say

	MaxUnpacked int64      // bytes that a compressed file may unpack to; 0 for the default
	Note        func(Note) // is told what was assumed or left out; may be nil
}

// A Layout is what a sheet was found to have. Its numbers count from 1, and 0 is none.
type Layout struct {
	Sheets  []string `json:"sheets"` // of a workbook
	Sheet   int      `json:"sheet"`
	Columns []string `json:"columns"` // the heading of each, or else its first cell

	Column     int `json:"column"` // of the names
	Registrant int `json:"registrant"`
	Registrar  int `json:"registrar"`

	// Guessed says that no heading calls the registrants so: they may be a town or a status.
	Guessed bool `json:"guessed"`
}

// LeftOut counts what may be a name, and gave no entry.
type LeftOut struct {
	Nameless    int // rows that have cells, but no name
	Undelegated int // names in a DNS zone file that have records, but no NS record
}

// A Reader gives the names in a list.
type Reader struct {
	ctx     context.Context
	options Options
	read    func() (Entry, error) // the next line or row, whose text may be empty
	lines   *lines                // nil for a workbook
	err     error

	layout      Layout
	leftOut     LeftOut
	undecodable bool // the user has been told that there is another encoding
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

// Layout is zero for a list that is no sheet.
func (r *Reader) Layout() Layout { return r.layout }

// LeftOut is complete once the list has been read to its end.
func (r *Reader) LeftOut() LeftOut { return r.leftOut }

// Waiting counts the bytes that have been read, but not yet given as entries.
func (r *Reader) Waiting() int {
	if r.lines == nil {
		return 0
	}
	return len(r.lines.whole)
}

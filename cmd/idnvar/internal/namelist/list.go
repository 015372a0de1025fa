// Package namelist reads the names that a command is given, from its arguments and from a
// list as people save one. Text and sheets take constant memory. A workbook is read whole,
// and a DNS zone file costs a hash for each name.
package namelist

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"strings"

	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/policy"
)

// An Entry is one name, as it was written but for the spaces around it.
type Entry struct {
	Text   string
	Line   int            // 0 for an argument
	Err    error          // a *textfile.Error if the text is not UTF-8
	Holder *policy.Holder // nil unless holders were asked for, and the list has a column for them
}

// A List gives the arguments, and then the names in a file.
type List struct {
	name     string // of the file, for messages
	options  Options
	pending  []Entry // come before the rest of the file
	file     io.Closer
	read     func() (Entry, error) // the next line or row, whose text may be empty; nil with no file
	lines    *lines                // nil for a workbook
	progress *progress
	err      error

	given       int  // entries from the file
	nameless    int  // rows that have cells, but no name
	hosts       int  // entries that look like hosts
	hinted      bool // the user has been told of --column
	undecodable bool // and of --encoding
}

// placed names the file in an error, if there is one.
func (l *List) placed(err error) error {
	if err == nil || errors.As(err, new(*os.PathError)) {
		return err
	}
	return fmt.Errorf("%s: %w", l.name, err)
}

// Trim removes the spaces around a name. No profile allows a space, so this never
// turns one name into another.
func Trim(text string) string { return sheet.Trim(text) }

// maxBatchBytes keeps a batch of very long lines small.
const maxBatchBytes = 64 << 10

// Next returns up to n entries, and none only at the end. It returns fewer rather
// than wait for more: somebody may be waiting for the answers.
func (l *List) Next(n int) []Entry {
	if len(l.pending) > 0 || l.read == nil {
		batch := l.pending[:min(n, len(l.pending))]
		l.pending = l.pending[len(batch):]
		return batch
	}
	batch := make([]Entry, 0, n)
	for size := 0; len(batch) < n && size < maxBatchBytes && l.err == nil && (len(batch) == 0 || l.lines == nil || l.lines.ready()); {
		var e Entry
		if e, l.err = l.read(); e.Text == "" {
			continue
		}
		e.Err = l.checkEncoding(e.Text, e.Line)
		if e.Holder != nil { // still compared, byte for byte
			_ = l.checkEncoding(e.Holder.Registrant, e.Line)
			_ = l.checkEncoding(e.Holder.Registrar, e.Line)
		}
		l.warnOfHost(e)
		batch, size = append(batch, e), size+len(e.Text)
	}
	if l.lines != nil {
		l.progress.update(len(l.lines.whole))
	}
	if l.given += len(batch); l.given == 0 && errors.Is(l.err, io.EOF) {
		l.Notef("%s holds no names", l.name)
	}
	return batch
}

func isComment(line string) bool {
	return sheet.IsComment(line) || strings.HasPrefix(line, "//")
}

// readLine reads a list that has one name a line.
func (l *List) readLine() (Entry, error) {
	line, err := l.lines.next()
	if line = Trim(line); isComment(line) {
		return Entry{}, err
	}
	for _, mark := range []string{"#", "//"} {
		if i := strings.Index(line, mark); i > 0 && (line[i-1] == ' ' || line[i-1] == '\t') {
			line = Trim(line[:i])
		}
	}
	if !l.hinted && l.lines.number <= sheet.HeadRows && strings.ContainsAny(line, ",;\t") {
		l.hinted = true
		l.Notef("%s:%d: each line is taken whole; if this file has columns, choose one with --column", l.name, l.lines.number)
	}
	return Entry{Text: line, Line: l.lines.number}, err
}

// All returns the remaining entries. Check [List.Err] afterwards.
func (l *List) All() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		const batchSize = 1024
		for batch := l.Next(batchSize); len(batch) > 0; batch = l.Next(batchSize) {
			for _, e := range batch {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// Err returns the error that ended the list early, if one did.
func (l *List) Err() error {
	if l.err == nil || errors.Is(l.err, io.EOF) {
		return nil
	}
	return l.placed(l.err)
}

// Place returns "FILE:LINE: " for an entry from the file, and "" for an argument.
func (l *List) Place(e Entry) string {
	if e.Line == 0 {
		return ""
	}
	return fmt.Sprintf("%s:%d: ", l.name, e.Line)
}

// Notef tells the user something, and takes the progress bar out of the way first.
func (l *List) Notef(format string, args ...any) {
	l.progress.clear()
	if l.options.Note != nil {
		l.options.Note(fmt.Sprintf(format, args...))
	}
}

// Quiet says that the command prints nothing while it reads, so that the progress
// bar may show even when standard output is the terminal.
func (l *List) Quiet() {
	if l.progress != nil {
		l.progress.outputInTheWay = false
	}
}

// Close removes the progress bar, ends the warnings and closes the file.
func (l *List) Close() {
	if l.hosts > maxHostWarnings {
		l.Notef("warning: %d more names look like hosts", l.hosts-maxHostWarnings)
	}
	l.progress.clear()
	if l.file != nil {
		_ = l.file.Close() // it was only read
	}
}

// Package namelist gives a command its names, from its arguments and from a file, and tells
// the user how the file was read. The top-level internal/namelist reads the file.
package namelist

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	listfile "github.com/idnvar/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/internal/sheet"
)

// An Entry is one name. Its line is 0 if it is an argument.
type Entry = listfile.Entry

// Options say how to read a list, and what to tell the user.
type Options struct {
	File   listfile.Options
	InZone bool                 // a zone says which label is the registered one, so none is taken for a host's
	Flags  bool                 // the user has flags, so a message may name the one that would help
	Note   func(message string) // is told what was assumed or left out; may be nil
}

// A List gives the arguments, and then the names in a file.
type List struct {
	name     string // of the file, for messages
	options  Options
	pending  []Entry // come before the file
	file     io.Closer
	reader   *listfile.Reader // nil with no file
	progress *progress

	given       int // entries from the file
	hosts       int // entries that look like hosts
	undecodable error
}

// Read returns the list in a stream. The caller must close it.
func Read(ctx context.Context, in io.Reader, name string, o Options) (*List, error) {
	l := &List{name: name, options: o}
	if err := l.open(ctx, in); err != nil {
		return nil, err
	}
	return l, nil
}

func (l *List) open(ctx context.Context, in io.Reader) (err error) {
	o := l.options.File
	o.Note = func(n listfile.Note) {
		if n.Choice == listfile.Encoding {
			l.undecodable = fmt.Errorf("%s%w", l.place(n.Line), &listfile.ChoiceError{Note: n})
		}
		l.Notef("%s%s", l.place(n.Line), l.word(n)+n.Options())
	}
	l.reader, err = listfile.Open(ctx, in, l.name, o)
	return l.placed(err)
}

// word gives a note with the flag that would settle it.
func (l *List) word(n listfile.Note) string {
	switch {
	case n.Choice == "" || !l.options.Flags:
	case n.Choice == listfile.Encoding:
		n.Text += ". Save it as UTF-8, or name the code page, as in --encoding windows-1252."
	default:
		n.Text += "; choose one with --" + string(n.Choice)
	}
	return n.Text
}

// placed names the file in an error, if there is one.
func (l *List) placed(err error) error {
	if err == nil || errors.As(err, new(*os.PathError)) {
		return err
	}
	if open, ok := errors.AsType[*listfile.ChoiceError](err); ok {
		open.Text = l.word(open.Note)
	}
	return fmt.Errorf("%s: %w", l.name, err)
}

// Trim removes the spaces around a name. No profile allows a space, so this never
// turns one name into another.
func Trim(text string) string { return sheet.Trim(text) }

// HasFile reports whether there is more to the list than arguments.
func (l *List) HasFile() bool { return l.reader != nil }

// Layout is zero unless the file is a sheet.
func (l *List) Layout() listfile.Layout {
	if !l.HasFile() {
		return listfile.Layout{}
	}
	return l.reader.Layout()
}

// LeftOut is complete once the list has been read to its end.
func (l *List) LeftOut() listfile.LeftOut {
	if !l.HasFile() {
		return listfile.LeftOut{}
	}
	return l.reader.LeftOut()
}

// Next returns up to n entries, and none only at the end. It returns fewer rather
// than wait for more: somebody may be waiting for the answers.
func (l *List) Next(n int) []Entry {
	if len(l.pending) > 0 || !l.HasFile() {
		batch := l.pending[:min(n, len(l.pending))]
		l.pending = l.pending[len(batch):]
		return batch
	}
	batch := l.reader.Next(n)
	for _, e := range batch {
		l.warnOfHost(e)
	}
	l.progress.update(l.reader.Waiting())
	if l.given += len(batch); l.given == 0 && l.reader.Err() == nil {
		l.Notef("%s holds no names", l.name)
	}
	return batch
}

// All returns the remaining entries. Check [List.Err] afterwards.
func (l *List) All() iter.Seq[Entry] { return listfile.Each(l.Next) }

// Err returns the error that ended the list early, if one did.
func (l *List) Err() error {
	if !l.HasFile() {
		return nil
	}
	return l.placed(l.reader.Err())
}

// Undecodable returns why the first line that is not UTF-8 could not be read, or nil if there was none.
func (l *List) Undecodable() error { return l.undecodable }

// Place returns "FILE:LINE: " for an entry from the file, and "" for an argument.
func (l *List) Place(e Entry) string {
	if e.Line == 0 {
		return ""
	}
	return l.place(e.Line)
}

func (l *List) place(line int) string {
	if line == 0 {
		return l.name + ": "
	}
	return fmt.Sprintf("%s:%d: ", l.name, line)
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

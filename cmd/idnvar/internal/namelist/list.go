// Package namelist reads the names that a command is given, from its arguments
// and from a list as people save one, in constant memory.
package namelist

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/internal/textfile"
)

// Flags are --input, --column and --encoding.
type Flags struct {
	cmd           *cobra.Command
	input, column string
}

// AddFlags adds the flags to cmd.
func AddFlags(cmd *cobra.Command) *Flags {
	f := &Flags{cmd: cmd}
	cmd.Flags().StringVar(&f.input, "input", "", "read names from `FILE`: one a line, or a .csv or .tsv; - is standard input")
	cmd.Flags().StringVar(&f.column, "column", "", "the `COLUMN` of --input that holds the names, by its heading or its number")
	cli.Complete(cmd, "column")
	cli.EncodingFlag(cmd)
	return f
}

// Given reports whether --input was given.
func (f *Flags) Given() bool { return f.input != "" }

// An Entry is one name, as it was written but for the spaces around it.
type Entry struct {
	Text string
	Line int   // 0 for an argument
	Err  error // a *textfile.Error if the text is not UTF-8
}

// A List gives the arguments, and then the names in --input.
type List struct {
	cmd      *cobra.Command
	name     string  // of the file, for messages
	pending  []Entry // come before the rest of the file
	file     io.Closer
	lines    *lines
	column   *column // nil for a plain list
	progress *progress
	err      error

	given       int  // entries from the file
	hinted      bool // the user has been told of --column
	undecodable bool // and of --encoding
}

// Open returns the list of args and --input. The caller must close it.
func (f *Flags) Open(args []string) (*List, error) {
	l := &List{cmd: f.cmd, name: f.input}
	for _, arg := range args {
		l.pending = append(l.pending, Entry{Text: Trim(arg)})
	}
	switch {
	case f.input == "" && f.column != "":
		return nil, cli.Usagef("--column needs --input")
	case f.input == "" && len(args) == 0:
		return nil, cli.Usagef("give a name, or a list with --input FILE (- is standard input)")
	case f.input == "":
		return l, nil
	}
	if err := l.open(f); err != nil {
		l.Close()
		return nil, err
	}
	return l, nil
}

func (l *List) open(f *Flags) error {
	in := f.cmd.InOrStdin()
	if f.input == "-" {
		l.name = "standard input"
	} else {
		file, err := os.Open(f.input)
		if err != nil {
			return err
		}
		in, l.file = file, file
		if encoding := cli.Encoding(f.cmd); encoding != "" && !strings.HasPrefix(strings.ToLower(encoding), "utf") && looksLikeUTF8(file) {
			cli.Notef(f.cmd, "%s: warning: the file looks like UTF-8, but --encoding says to read it as %s", l.name, encoding)
		}
	}
	l.progress = newProgress(f.cmd, in)
	text, err := textfile.NewReader(l.progress, cli.Encoding(f.cmd))
	if err != nil {
		return l.placed(err)
	}
	l.lines = newLines(text)

	if f.column != "" || slices.Contains([]string{".csv", ".tsv", ".tab"}, strings.ToLower(filepath.Ext(f.input))) {
		if l.column, err = openColumn(textRows(l.lines), f.column); err != nil {
			return l.placed(err)
		}
		if note := l.column.note; note != "" {
			cli.Notef(l.cmd, "%s: %s", l.name, note)
		}
	}
	return nil
}

func (l *List) placed(err error) error {
	if errors.As(err, new(*os.PathError)) {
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
	if len(l.pending) > 0 || l.lines == nil {
		batch := l.pending[:min(n, len(l.pending))]
		l.pending = l.pending[len(batch):]
		return batch
	}
	batch := make([]Entry, 0, n)
	for size := 0; len(batch) < n && size < maxBatchBytes && l.err == nil && (len(batch) == 0 || l.lines.ready()); {
		var e Entry
		if e, l.err = l.read(); e.Text == "" || e.Text[0] == '#' {
			continue
		}
		if e.Err = checkEncoding(e); e.Err != nil && !l.undecodable {
			l.undecodable = true
			l.Notef("%s: %v", l.name, e.Err)
		}
		batch, size = append(batch, e), size+len(e.Text)
	}
	l.progress.update(len(l.lines.whole))
	if l.given += len(batch); l.given == 0 && errors.Is(l.err, io.EOF) {
		l.Notef("%s holds no names", l.name)
	}
	return batch
}

// read returns the next line or row, whose text may be empty.
func (l *List) read() (Entry, error) {
	if l.column != nil {
		r, err := l.column.next()
		if err != nil {
			return Entry{}, err
		}
		name := r.Cell(l.column.index)
		if name == "" && r.Filled() > 0 {
			l.Notef("%s:%d: the row has no name in column %d", l.name, r.Line, l.column.index+1)
		}
		return Entry{Text: name, Line: r.Line}, nil
	}
	line, err := l.lines.next()
	line = Trim(line)
	if !l.hinted && l.lines.number <= sheet.HeadRows && strings.ContainsAny(line, ",;\t") && line[0] != '#' {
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

// Notef is [cli.Notef], but takes the progress bar out of the way first.
func (l *List) Notef(format string, args ...any) {
	l.progress.clear()
	cli.Notef(l.cmd, format, args...)
}

// Quiet says that the command prints nothing while it reads, so that the progress
// bar may show even when standard output is the terminal.
func (l *List) Quiet() {
	if l.progress != nil {
		l.progress.outputInTheWay = false
	}
}

// Close removes the progress bar and closes the file.
func (l *List) Close() {
	l.progress.clear()
	if l.file != nil {
		_ = l.file.Close() // it was only read
	}
}

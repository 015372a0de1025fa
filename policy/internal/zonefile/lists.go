package zonefile

// This file reads the [[list]] sections of a zone file, and the files that they name. A line
// that is left out could hand a withheld name to a stranger, so one that cannot be read is a
// mistake, and one that the reader passes over is a warning.

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/lazy"
	"github.com/idnvar/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/internal/tomlfile"
	"github.com/idnvar/idnvar/tables"
)

const (
	maxLists    = 100
	maxListSize = 1 << 30   // bytes, packed and unpacked
	maxLabels   = 5_000_000 // in all the lists together
	maxBadLines = 20        // mistakes, and warnings, that are shown for one list
)

func (f *reader) readLists(ctx context.Context, sections tomlfile.Value, profile charprep.Profile) {
	if n := len(sections.List()); n > maxLists {
		sections.Fault(fmt.Sprintf("the zone has %d lists", n), fmt.Sprintf("Keep to %d.", maxLists))
		return
	}
	for _, section := range sections.List() {
		t := section.Table()
		name, file := t.Require("name", `name = "premium"`), t.Require("file", `file = "premium.csv"`)
		effect := t.Get("effect").OneOf("flag", "withhold")
		l := listReader{reader: f, entry: file, profile: profile}
		l.options = namelist.Options{Column: t.Get("column").Token(), Sheet: t.Get("sheet").Token(), Encoding: t.Get("encoding").Token()}
		t.Close()
		listName, path := name.Token(), file.Token()
		if !name.IsScalar() || !file.IsScalar() {
			continue
		}
		l.file = f.beside(path)
		f.checks.List(listName, effect, l.names(ctx))
		f.lists["list"] = append(f.lists["list"], name)
	}
}

// A listReader reads the file of one list.
type listReader struct {
	*reader
	entry   tomlfile.Value // that names the file
	file    string
	profile charprep.Profile
	options namelist.Options

	bad, notes int
	passed     []string // what the reader has said of single lines
}

// names reports what is wrong as it goes.
func (l *listReader) names(ctx context.Context) iter.Seq[charprep.Name] {
	return func(yield func(charprep.Name) bool) {
		err := l.readFile(ctx, yield)
		if choice, ok := errors.AsType[*namelist.ChoiceError](err); ok {
			l.entry.Fault(l.file+": "+err.Error(), choose(choice.Choice))
		} else if errors.Is(err, fs.ErrNotExist) {
			l.entry.Fault(err.Error(), "Write the list's path relative to the folder of this file.")
		} else if err != nil {
			l.mistake(0, err.Error(), "")
		}
	}
}

func choose(key namelist.Choice) string {
	return fmt.Sprintf(`Say which in the section of the list, with %s = "...".`, key)
}

func (l *listReader) mistake(line int, problem, fix string) {
	l.bad++
	l.inFiles = append(l.inFiles, tables.Mistake{File: l.file, Line: line, Problem: problem, Fix: fix})
}

func (l *listReader) readFile(ctx context.Context, yield func(charprep.Name) bool) error {
	before, err := os.Stat(l.file)
	switch {
	case err != nil:
		return err
	case !before.Mode().IsRegular(): // a pipe could not be read again on reload
		return errors.New("a list must be a regular file")
	case before.Size() > maxListSize:
		return fmt.Errorf("the list is larger than the limit of %d bytes", maxListSize)
	}
	file, err := os.Open(l.file)
	if err != nil {
		return err
	}
	defer file.Close()
	earlier := l.labels
	if err := l.read(ctx, io.LimitReader(file, maxListSize), yield); err != nil {
		return err
	}
	if l.labels == earlier && l.bad == 0 && !l.hasComment(ctx) {
		l.mistake(0, "the list is empty, as one is after a download or an export that failed", "If it has no labels yet, put a comment in it, such as: # none yet")
	}
	after, err := file.Stat()
	if err == nil && os.SameFile(before, after) && (after.Size() != before.Size() || !after.ModTime().Equal(before.ModTime())) {
		l.mistake(0, "the file changed while it was read", "Write the new list under another name, and then rename it.")
	}
	return err
}

// hasComment tells a list that is meant to be empty.
func (l *listReader) hasComment(ctx context.Context) bool {
	const largestEmpty = 1 << 20
	data, err := textfile.ReadFile(ctx, l.file, largestEmpty)
	if err == nil {
		data, err = textfile.Decode(data, l.options.Encoding)
	}
	return err == nil && comment().Match(data)
}

var comment = lazy.Regexp(`(?m)^\s*(#|//) *[\pL\pN]`)

func (l *listReader) read(ctx context.Context, in io.Reader, yield func(charprep.Name) bool) error {
	l.options.MaxUnpacked, l.options.Note = maxListSize, l.note
	list, err := namelist.Open(ctx, in, l.file, l.options)
	if err != nil {
		return err
	}
	for e := range list.All() {
		name, err := listedName(e.Text, l.profile)
		if fault, ok := errors.AsType[*textfile.Error](e.Err); ok {
			l.mistake(e.Line, fault.Problem, `Save it as UTF-8, or name its code page in the section of the list, as in encoding = "windows-1252".`)
			return nil
		}
		if l.labels++; l.labels > maxLabels {
			return fmt.Errorf("the lists of the zone have more than the limit of %d labels", maxLabels)
		}
		if err != nil {
			l.mistake(e.Line, fmt.Sprintf("%.70q is not a label: %v", e.Text, err), "Put it right, or remove the line.")
		}
		if l.bad >= maxBadLines {
			return errors.New("there may be more mistakes: the rest of the list was not read")
		}
		if err == nil && !yield(name) {
			return nil
		}
	}
	if left := list.LeftOut(); left.Nameless+left.Undelegated > 0 {
		l.mistake(0, fmt.Sprintf("entries that may have been meant as labels were left out: %d", left.Nameless+left.Undelegated), strings.Join(l.passed, "\n  "))
	}
	return list.Err()
}

// note warns of all but which column is read.
func (l *listReader) note(n namelist.Note) {
	if n.Line == 0 && n.Choice == "" {
		return
	}
	fix := ""
	if n.Choice != "" {
		fix = choose(n.Choice)
	}
	switch l.notes++; {
	case l.notes <= maxBadLines:
		l.warn(l.file, n.Line, n.Text+n.Options(), fix)
		l.passed = append(l.passed, fmt.Sprintf("line %d: %s", n.Line, n.Text))
	case l.notes == maxBadLines+1:
		l.warn(l.file, n.Line, "more lines are passed over, from here on", "")
	}
}

// listedName also takes a host name that the zone's profile refuses, such as ab--cd: a registry
// cannot edit the Clearinghouse's list. But an xn-- label that stands for nothing is a slip.
func listedName(text string, profile charprep.Profile) (charprep.Name, error) {
	name, err := prepare(text, profile)
	if err != nil {
		if host, refused := prepare(text, charprep.Legacy); refused == nil && !strings.HasPrefix(host.Label(), "xn--") {
			return host, nil
		}
	}
	return name, err
}

// Package wordlist reads a list of words: any list of names, or a Hunspell dictionary.
package wordlist

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/hunspell"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/measure"
	listfile "github.com/idnvar/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/internal/textfile"
)

// A list of words is held in memory.
const (
	MaxBytes = 128 << 20
	MaxWords = 5_000_000
)

// A File is a list of words, and how to read it.
type File struct {
	Name    string
	Data    []byte
	Options namelist.Options
	// Affixes returns the .aff file of a dictionary, or nil if it has none. It may be nil.
	Affixes func() ([]byte, error)
}

// A List is what was read.
type List struct {
	measure.List
	Layout listfile.Layout // zero unless the file is a sheet
}

// Read names the file in any error.
func (f File) Read(ctx context.Context) (list List, err error) {
	if f.Data, err = textfile.Unpack(f.Data, MaxBytes); err != nil {
		return list, fmt.Errorf("%s: %w", f.Name, err)
	}
	isDictionary := strings.EqualFold(filepath.Ext(strings.TrimSuffix(f.Name, ".gz")), ".dic") || hunspell.Resembles(f.Data)
	if isDictionary && f.Options.File.Column == "" && f.Options.File.Sheet == "" {
		list.List, err = f.readDictionary()
	} else {
		list, err = f.readList(ctx)
	}
	if len(list.Entries) > MaxWords {
		err = fmt.Errorf("%s has more than the limit of %s", f.Name, display.Count(MaxWords, "word"))
	}
	return list, err
}

// In a plain list of names these would be labels.
var wordHeadings = []string{"word", "words", "headword", "lemma"}

// maxNotes keeps a sheet with many empty cells from drowning its report.
const maxNotes = 20

func (f File) readList(ctx context.Context) (list List, _ error) {
	f.Options.Note = func(note string) {
		if len(list.Notes) < maxNotes {
			list.Notes = append(list.Notes, note)
		}
	}
	names, err := namelist.Read(ctx, bytes.NewReader(f.Data), f.Name, f.Options)
	if err != nil {
		return list, err
	}
	for e := range names.All() {
		if list.Entries = append(list.Entries, e.Text); len(list.Entries) > MaxWords {
			break
		}
	}
	names.Close()
	list.Layout, list.Wordless = names.Layout(), names.LeftOut().Nameless
	if len(list.Entries) > 1 && list.Layout.Column == 0 && slices.Contains(wordHeadings, strings.ToLower(list.Entries[0])) {
		list.Notes = append(list.Notes, fmt.Sprintf("The first entry, %q, was taken as a heading.", list.Entries[0]))
		list.Entries = list.Entries[1:]
	}
	return list, names.Err()
}

func (f File) readDictionary() (_ measure.List, err error) {
	var aff []byte
	if f.Affixes != nil {
		if aff, err = f.Affixes(); err != nil {
			return measure.List{}, err
		}
	}
	d, err := hunspell.Parse(f.Data, aff, f.Options.File.Encoding, MaxWords+1)
	if err != nil {
		return measure.List{}, fmt.Errorf("%s: %w", f.Name, err)
	}
	note := f.Name + " was read as a Hunspell dictionary: its words as they are listed, without prefixes and suffixes."
	if aff == nil {
		note += " No .aff file is beside it to state its encoding."
	}
	if d.Forbidden > 0 {
		note += fmt.Sprintf(" Left out: %s that it marks as forbidden.", display.Count(d.Forbidden, "word"))
	}
	return measure.List{Entries: d.Words, Notes: []string{note}}, nil
}

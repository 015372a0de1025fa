// Package wordlist reads a list of words: any list of names, or a Hunspell dictionary.
package wordlist

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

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

// hasHeading reports whether a row above the first entry was taken as one.
func (l List) hasHeading() bool {
	return l.Layout.Column > 0 && l.Layout.Columns[l.Layout.Column-1] != l.Entries[0]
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
var wordHeadings = strings.Fields(`word words headword lemma wort wörter mot mots palabra palabras palavra palavras parola parole
	paraula cuvânt cuvinte woord woorden ord orð sana sanat sõna vārds žodis słowo słowa wyraz slovo slova beseda riječ reč szó
	kelime sözcük fjalë слово слова дума реч λέξη λέξεις բառ სიტყვა מילה كلمة الكلمة کلمه واژه لفظ शब्द শব্দ சொல் คำ từ 词 词语 詞 詞語 単語 단어`)

// isHeading knows "Wort", and "Wort Anzahl" above a list with counts.
func isHeading(first, second string) bool {
	if strings.ContainsFunc(second, unicode.IsDigit) && !strings.ContainsFunc(first, unicode.IsDigit) {
		first, _, _ = strings.Cut(first, " ")
	}
	return slices.Contains(wordHeadings, norm.NFC.String(strings.ToLower(first)))
}

// maxNotes keeps a sheet with many empty cells from drowning its report.
const maxNotes = 20

func (f File) readList(ctx context.Context) (list List, _ error) {
	f.Options.File.Words = true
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
	if len(list.Entries) > 1 && !list.hasHeading() && isHeading(list.Entries[0], list.Entries[1]) {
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

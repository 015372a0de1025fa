package table

// This file reads a list of words: any list of names, or a Hunspell dictionary.

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/hunspell"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/measure"
	"github.com/idnvar/idnvar/internal/textfile"
)

// A list of words is held in memory.
const (
	maxWordBytes = 128 << 20
	maxWords     = 5_000_000
)

// wordHeadings are those that a list of names does not have.
var wordHeadings = []string{"word", "words", "headword", "lemma"}

// wordFlags are the flag that names a list of words, and those that say how to read it.
type wordFlags struct {
	cmd     *cobra.Command
	path    string
	options namelist.Options
}

func addWordFlags(cmd *cobra.Command, name string) *wordFlags {
	f := &wordFlags{cmd: cmd, options: namelist.Options{Flags: true}}
	cmd.Flags().StringVar(&f.path, name, "", "read words from `FILE`: one a line, a .csv, an .xlsx or Hunspell's .dic; - is standard input")
	cmd.Flags().StringVar(&f.options.File.Column, "column", "", "the `COLUMN` that holds the words, by its heading or its number")
	cmd.Flags().StringVar(&f.options.File.Sheet, "sheet", "", "the `SHEET` of a workbook that holds the words, by its name or its number")
	cli.Complete(cmd, "column")
	cli.Complete(cmd, "sheet")
	cli.EncodingFlag(cmd)
	return f
}

// name is what messages call the list.
func (f *wordFlags) name() string {
	if f.path == "-" {
		return "standard input"
	}
	return f.path
}

// placed names the list in an error, if there is one.
func (f *wordFlags) placed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", f.name(), err)
}

func (f *wordFlags) read() (list measure.List, _ error) {
	data, err := f.contents()
	if err != nil {
		return list, err
	}
	if data, err = textfile.Unpack(data, maxWordBytes); err != nil {
		return list, f.placed(err)
	}
	path := strings.TrimSuffix(f.path, ".gz")
	isDictionary := strings.EqualFold(filepath.Ext(path), ".dic") || hunspell.Resembles(data)
	if isDictionary && f.options.File.Column == "" && f.options.File.Sheet == "" {
		list, err = f.readDictionary(data, path)
	} else {
		list, err = f.readList(data)
	}
	if len(list.Entries) > maxWords {
		err = fmt.Errorf("%s has more than the limit of %s", f.name(), display.Count(maxWords, "word"))
	}
	return list, err
}

func (f *wordFlags) contents() ([]byte, error) {
	if f.path != "-" {
		return textfile.ReadFile(f.cmd.Context(), f.path, maxWordBytes)
	}
	data, err := io.ReadAll(io.LimitReader(f.cmd.InOrStdin(), maxWordBytes+1))
	if len(data) > maxWordBytes {
		return nil, fmt.Errorf("%s has more than the limit of %d MiB", f.name(), maxWordBytes>>20)
	}
	return data, err
}

func (f *wordFlags) readList(data []byte) (list measure.List, _ error) {
	options := f.options
	options.File.Encoding = cli.Encoding(f.cmd)
	options.Note = func(note string) { list.Notes = append(list.Notes, note) }
	names, err := namelist.Read(f.cmd.Context(), bytes.NewReader(data), f.name(), options)
	if err != nil {
		return list, err
	}
	for e := range names.All() {
		if list.Entries = append(list.Entries, e.Text); len(list.Entries) > maxWords {
			break
		}
	}
	names.Close()
	if len(list.Entries) > 1 && slices.Contains(wordHeadings, strings.ToLower(list.Entries[0])) {
		list.Notes = append(list.Notes, fmt.Sprintf("The first entry, %q, was taken as a heading.", list.Entries[0]))
		list.Entries = list.Entries[1:]
	}
	return list, names.Err()
}

func (f *wordFlags) readDictionary(data []byte, path string) (measure.List, error) {
	aff, err := f.affixes(path)
	if err != nil {
		return measure.List{}, err
	}
	d, err := hunspell.Parse(data, aff, cli.Encoding(f.cmd), maxWords+1)
	if err != nil {
		return measure.List{}, f.placed(err)
	}
	note := f.name() + " was read as a Hunspell dictionary: its words as they are listed, without prefixes and suffixes."
	if aff == nil {
		note += " No .aff file is beside it to state its encoding."
	}
	if d.Forbidden > 0 {
		note += fmt.Sprintf(" Left out: %s that it marks as forbidden.", display.Count(d.Forbidden, "word"))
	}
	return measure.List{Entries: d.Words, Notes: []string{note}}, nil
}

// affixes returns the .aff file of a dictionary, or nil if it has none.
func (f *wordFlags) affixes(path string) ([]byte, error) {
	for _, extension := range []string{".aff", ".AFF"} {
		data, err := textfile.ReadFile(f.cmd.Context(), strings.TrimSuffix(path, filepath.Ext(path))+extension, maxWordBytes)
		if !errors.Is(err, fs.ErrNotExist) {
			return data, err
		}
	}
	return nil, nil
}

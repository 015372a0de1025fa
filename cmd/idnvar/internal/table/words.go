package table

// This file has the flags for a list of words.

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/wordlist"
	"github.com/idnvar/idnvar/cmd/internal/workbench/measure"
	"github.com/idnvar/idnvar/internal/textfile"
)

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

func (f *wordFlags) read() (measure.List, error) {
	data, err := f.contents()
	if err != nil {
		return measure.List{}, err
	}
	f.options.File.Encoding = cli.Encoding(f.cmd)
	list, err := wordlist.File{Name: f.name(), Data: data, Options: f.options, Affixes: f.affixes}.Read(f.cmd.Context())
	return list.List, err
}

func (f *wordFlags) contents() ([]byte, error) {
	if f.path != "-" {
		return textfile.ReadFile(f.cmd.Context(), f.path, wordlist.MaxBytes)
	}
	data, err := io.ReadAll(io.LimitReader(f.cmd.InOrStdin(), wordlist.MaxBytes+1))
	if len(data) > wordlist.MaxBytes {
		return nil, fmt.Errorf("%s has more than the limit of %d MiB", f.name(), wordlist.MaxBytes>>20)
	}
	return data, err
}

// affixes returns the .aff file of a dictionary, or nil if it has none.
func (f *wordFlags) affixes() ([]byte, error) {
	path := strings.TrimSuffix(f.path, ".gz")
	for _, extension := range []string{".aff", ".AFF"} {
		data, err := textfile.ReadFile(f.cmd.Context(), strings.TrimSuffix(path, filepath.Ext(path))+extension, wordlist.MaxBytes)
		if !errors.Is(err, fs.ErrNotExist) {
			return data, err
		}
	}
	return nil, nil
}

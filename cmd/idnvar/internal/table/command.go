// Package table holds the commands that work on tables, where the others work on names.
package table

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/tablefile"
)

// Command returns the table command with its subcommands.
func Command() *cobra.Command {
	return cli.Group(&cobra.Command{
		Use:   "table",
		Short: "Start, check, compare and convert tables",
		Long: `Start, check, compare and convert tables.

A TABLE is a file in any format (TOML, RFC 7940, RFC 3743, RFC 4290, a code point
list, a saved web page or a spreadsheet), or the tag of a built-in table.`,
		Example: `  idnvar table new --from de --output mine.toml
  idnvar table lint mine.toml
  idnvar table diff de mine.toml --input registered.txt`,
	}, listCommand(), newCommand(), showCommand(), lintCommand(), testCommand(), measureCommand(), diffCommand(), harmonizeCommand(), reviewCommand(), importCommand(), exportCommand())
}

// A loader reads the tables that a command's arguments name.
type loader struct {
	cmd     *cobra.Command
	lang    string
	doubted []string // the files whose readers warned
}

func addLoader(cmd *cobra.Command) *loader {
	l := &loader{cmd: cmd}
	cmd.Flags().StringVar(&l.lang, "lang", "", "language `TAG` for a file that states none; with no TABLE, the built-in table")
	cli.CompleteWith(cmd, "lang", source.CompleteLanguages)
	cli.EncodingFlag(cmd)
	return l
}

// isTag reports whether an argument is no file, and could be a language tag.
func isTag(arg string) bool {
	_, err := os.Stat(arg)
	return errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(arg, `./\`)
}

// load reads a file, or else a built-in table.
func (l *loader) load(arg string) (*tables.Table, error) {
	if isTag(arg) {
		read := source.Builtin
		if strings.HasPrefix(strings.ToLower(arg), "lookalikes") {
			read = builtin.ParseLookalikes // which only zones apply, so it is named as they name it
		}
		t, err := read(arg)
		if err != nil {
			return nil, fmt.Errorf("there is no file %s, and %w", arg, err)
		}
		return t, nil
	}
	t, warnings, err := l.readFile(arg)
	source.Warn(l.cmd, warnings)
	if len(warnings) > 0 && !slices.Contains(l.doubted, arg) {
		l.doubted = append(l.doubted, arg)
	}
	return t, err
}

func (l *loader) readFile(path string) (*tables.Table, []tables.Warning, error) {
	tag, err := optionalLanguage(l.lang)
	if err != nil {
		return nil, nil, err
	}
	return source.ReadFile(l.cmd, path, tablefile.Options{Language: tag})
}

// one reads the table of a command that takes one.
func (l *loader) one(args []string) (*tables.Table, error) {
	switch {
	case len(args) == 1:
		return l.load(args[0])
	case len(args) == 0 && l.lang != "":
		return source.Builtin(l.lang)
	}
	return nil, cli.Usagef("give one table: a file, or the tag of a built-in table")
}

// withWarnings is one, but returns the reader's warnings instead of printing them.
func (l *loader) withWarnings(args []string) (*tables.Table, []tables.Warning, error) {
	if len(args) == 1 && !isTag(args[0]) {
		return l.readFile(args[0])
	}
	t, err := l.one(args)
	return t, nil, err
}

func optionalLanguage(text string) (language.Tag, error) {
	if text == "" {
		return language.Und, nil
	}
	return tables.ParseLanguage(text)
}

func languageOf(t *tables.Table) language.Tag {
	if len(t.Meta.Languages) == 0 {
		return language.Und
	}
	return t.Meta.Languages[0]
}

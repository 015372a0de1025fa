package table

import (
	"github.com/spf13/cobra"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/measure"
	"github.com/idnvar/idnvar/tables/builtin"
)

func newCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "new [--lang TAG | --from TAG] [--words FILE] [flags]",
		Short: "Start a commented table: blank, from a built-in one, or from words",
		Long: `Start a commented table: blank, from a built-in one, or from words.

With --words, the table accepts the letters that a list of words uses. The rare ones
stand in comments, each with a word that has it, for you to decide.`,
		Example: `  idnvar table new --lang da --output da.toml
  idnvar table new --from de --output de.toml
  idnvar table new --lang is --words is_IS.dic --output is.toml`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return cli.Usagef("%q is out of place: give --lang TAG for a blank table, --from TAG for a copy, --words FILE for a list, and --output FILE", args[0])
			}
			return nil
		},
	}
	lang := cmd.Flags().String("lang", "", "language `TAG` of the new table")
	from := cmd.Flags().String("from", "", "`TAG` of the built-in table to copy (zh@1 for an edition)")
	words, deliver := addWordFlags(cmd, "words"), addOutput(cmd)
	cmd.MarkFlagsMutuallyExclusive("lang", "from")
	cmd.MarkFlagsMutuallyExclusive("words", "from")
	cli.CompleteWith(cmd, "from", source.CompleteLanguages)
	cmd.RunE = func(*cobra.Command, []string) error {
		tag, err := optionalLanguage(*lang)
		if err != nil {
			return err
		}
		var text string
		switch {
		case cmd.Flags().Changed("words"):
			text, err = draftFrom(words, tag)
		case words.options.File.Column != "" || words.options.File.Sheet != "":
			err = cli.Usagef("--column and --sheet need --words")
		case *from != "":
			text, err = builtinSource(*from)
		default:
			text = builtin.Blank(tag)
		}
		if err != nil {
			return err
		}
		return deliver([]byte(text))
	}
	return cmd
}

func builtinSource(name string) (string, error) {
	edition, err := source.Edition(name)
	if err != nil {
		return "", err
	}
	return edition.Source()
}

func draftFrom(words *wordFlags, tag language.Tag) (string, error) {
	list, err := words.read()
	if err != nil {
		return "", err
	}
	alphabet, err := measure.AlphabetOf(list, tag)
	if err != nil {
		return "", words.placed(err)
	}
	for _, note := range readingNotes(alphabet.Reading) {
		cli.Notef(words.cmd, "%s", note)
	}
	if n := len(alphabet.Rare); n > 0 {
		cli.Notef(words.cmd, "the table has %s in comments, for you to decide", display.Count(n, "rare letter"))
	}
	return alphabet.Draft(), nil
}

package table

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/wordlist"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/measure"
)

func measureCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "measure [flags] TABLE --input WORDS",
		Short: "Try a table on the words of its language",
		Long: `Try a table on the words of its language. It counts and shows the words that it
refuses, those that block each other, those that bring another word as a recommended
variant, and those with the most variants.

WORDS is any list, with or without counts, or a Hunspell dictionary. The exit status
is 1 if an entry could not be read or a word could not be judged.

In JSON, each total counts different words:

  words              that were read: entries, less the unreadable and the repeated
  refused            by the table, or by IDNA (refused_by_idna)
  related            to another word of the list
  recommending       any variant
  recommending_word  another word of the list
  unjudged           for meeting a limit`,
		Example: `  idnvar table measure de --input /usr/share/hunspell/de_DE.dic
  idnvar table measure mine.toml --input words.txt --format html > words.html`,
	}
	from, words := addLoader(cmd), addWordFlags(cmd, "input")
	format, profile := cli.FormatFlag(cmd, cli.JSON, cli.HTML, cli.CSV), cli.ProfileFlag(cmd)
	limit := cmd.Flags().Uint32("limit", 10, "give at most `N` examples of each kind, or all with 0")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if words.path == "" {
			return cli.Usagef("give a list of words, as --input FILE (- is standard input)")
		}
		t, err := from.one(args)
		if err != nil {
			return err
		}
		list, err := words.read()
		if err != nil {
			return err
		}
		m, err := measure.Table(cmd.Context(), t, *profile, list, int(min(*limit, wordlist.MaxWords)))
		if errors.Is(err, measure.ErrNoWords) {
			return words.placed(err)
		} else if err != nil {
			return err
		}
		m.Conclusion.ReadInPart(from.doubted...)
		if *format == cli.JSON {
			err = record.WriteDocument(cmd.OutOrStdout(), m)
		} else {
			r := report.New(cmd.OutOrStdout(), *format, fmt.Sprintf("Table %s on the words of %s", m.Table, words.name()), languageOf(t))
			WriteMeasure(r, m)
			err = r.End()
		}
		return cmp.Or(err, cli.Found(!m.Complete()))
	}
	return cmd
}

// readingNotes says what became of the entries of a list that are not among its words.
func readingNotes(reading measure.Reading) []string {
	notes := reading.Notes
	if reading.Repeated > 0 {
		notes = append(notes, fmt.Sprintf("Left out: %s of an earlier word.", display.Count(reading.Repeated, "repetition")))
	}
	if reading.Unreadable > 0 {
		notes = append(notes, fmt.Sprintf("Warning: left out: %s not in UTF-8. Name the list's code page with --encoding.", display.Count(reading.Unreadable, "line")))
	}
	return notes
}

// WriteMeasure writes the totals, and the examples that m has.
func WriteMeasure(r report.Writer, m measure.Report) {
	r.Conclusion(m.Conclusion)
	writeTotals(r, m)
	writeExamples(r, m)
}

func writeTotals(r report.Writer, m measure.Report) {
	for _, note := range readingNotes(m.Reading) {
		r.Paragraph(note)
	}
	if m.ExamplesLeftOut {
		r.Paragraph("The totals count every word. The rest are examples: --limit 0 shows all.")
	}
	total := func(what string, n int, remark string) {
		r.Row(r.Prose(what), r.Word(number(n)), r.Word(share(n, m.Words)), r.Prose(remark))
	}
	var byIDNA string
	if m.RefusedByIDNA > 0 {
		byIDNA = number(m.RefusedByIDNA) + " of them by IDNA, whatever the table"
	}
	r.Section("Totals", "Words", "Count", "Share", "Remark")
	total("In the list", m.Words, "")
	total("Refused", m.Refused, byIDNA)
	total("Related to another word", m.Related, "")
	total("Bring a recommended variant", m.Recommending, "")
	total("Bring another word", m.RecommendingWord, "")
	if m.Unjudged > 0 {
		total("Not judged", m.Unjudged, "so the totals above are not exact")
	}
}

func writeExamples(r report.Writer, m measure.Report) {
	cause := func(c measure.Cause) []report.Markup {
		return []report.Markup{r.Word(display.Count(c.Words, "word")), r.Below(someWords(r, c.Examples, c.Words), r.Prose(c.Message), r.Detail(c.Comment))}
	}
	brings := func(b measure.Recommendation) []report.Markup {
		var names []report.Markup
		for _, name := range b.Brings {
			names = append(names, report.Join(" ", r.Variant(b.Word, name), report.Contrast(r, name, b.Word)))
		}
		return []report.Markup{r.Chars(b.Word), report.Join(", ", names...)}
	}
	report.Section(r, 0, m.Refusals, "Refused, by cause", []string{"Words", "Examples, and why the first is refused"}, cause)
	report.Section(r, 0, m.Limits, "Not judged", []string{"Words", "Examples, and the limit that they met"}, cause)
	report.Section(r, 0, m.Groups, "Words that block each other", []string{"Words", "Group"}, func(group []string) []report.Markup {
		const most = 20
		return []report.Markup{r.Word(display.Count(len(group), "word")), someWords(r, group[:min(len(group), most)], len(group))}
	})
	report.Section(r, 0, m.WordsBrought, "Words that bring another word", []string{"Word", "Brings"}, brings)
	report.Section(r, 0, m.OthersBrought, "Words that bring a spelling that the list lacks", []string{"Word", "Brings"}, brings)
	report.Section(r, 0, m.LargestSets, "Largest sets", []string{"Word", "Variants"}, func(s measure.Size) []report.Markup {
		size, _ := new(big.Int).SetString(s.Variants, 10)
		text := display.Number(size)
		if !s.Exact {
			text = "at most " + text
		}
		return []report.Markup{r.Chars(s.Word), r.Word(text)}
	})
}

// someWords shows the first words of a total.
func someWords(r report.Writer, words []string, total int) report.Markup {
	var shown []report.Markup
	for _, word := range words {
		shown = append(shown, r.Chars(word))
	}
	if total > len(words) {
		shown = append(shown, r.Prose("..."))
	}
	return report.Join(", ", shown...)
}

func number(n int) string { return display.Number(big.NewInt(int64(n))) }

// share never rounds some words to none, or to all.
func share(n, of int) string {
	switch percent := 100 * float64(n) / float64(of); {
	case 0 < percent && percent < 0.1:
		return "<0.1%"
	case 99.9 < percent && percent < 100:
		return ">99.9%"
	default:
		return fmt.Sprintf("%.1f%%", percent)
	}
}

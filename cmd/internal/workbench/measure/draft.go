package measure

// This file writes an alphabet as a table.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables/builtin"
)

// Draft returns the commented TOML of a new table, which accepts the common letters. The
// rare ones are in comments, so that none is accepted until somebody has decided.
func (a Alphabet) Draft() string {
	// The blank table explains the format. Only its repertoire and its examples are replaced.
	head, rest, _ := strings.Cut(builtin.Blank(a.Language), "\nrepertoire = ")
	_, rest, _ = strings.Cut(rest, "\n")
	middle, _, _ := strings.Cut(rest, "[[example]]")

	var b strings.Builder
	b.WriteString(head + "\nrepertoire = [\n")
	a.writeRepertoire(&b)
	b.WriteString("]\n")
	if len(a.Disallowed) > 0 {
		b.WriteString("\n# The words also have these, which no domain name can hold.\n")
		for _, l := range a.Disallowed {
			fmt.Fprintf(&b, "#   %s\n", l.describe())
		}
	}
	b.WriteString(middle)
	if a.Example != "" {
		fmt.Fprintf(&b, "[[example]]\nlabel = %s\n", quote(a.Example))
	}
	return b.String()
}

func (a Alphabet) writeRepertoire(b *strings.Builder) {
	fmt.Fprintf(b, "  \"0..9\", \"-\",\n\n  # The letters of a list of %s.\n", display.Count(a.Words, "word"))
	for line := range slices.Chunk(a.Common, 10) {
		b.WriteString(" ")
		for _, l := range line {
			fmt.Fprintf(b, " %s,", quote(string(l.Char)))
		}
		b.WriteString("\n")
	}
	if len(a.Rare) > 0 {
		b.WriteString("\n  # Rare letters, for you to decide. They may be slips, or come from other languages.\n")
		b.WriteString("  # To accept one, remove the first # of its line.\n")
	}
	for _, l := range a.Rare {
		fmt.Fprintf(b, "  # %s,  # %s\n", quote(string(l.Char)), l.describe())
	}
}

// quote needs no escapes, since IDNA allows no character that has one in TOML.
func quote(chars string) string { return `"` + notation.Spell(chars) + `"` }

func (l Letter) describe() string {
	return fmt.Sprintf("%U %s, in %s: %s", l.Char, ucd.Name(l.Char), display.Count(l.Words, "word"), display.Escape(l.Example))
}

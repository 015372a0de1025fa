package names

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/net/idna"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

func explainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explain [--lang TAG | --table FILE | --zone FILE] [flags] NAME [OTHER]",
		Short: "Show why a name is accepted or refused, or how two names are related",
		Long: `Show each character of a name's first label with its Unicode name, its script and
its variants, and the rule or action that decided.

With two names, say whether the second is a variant of the first and by which
mappings, or where they part. With no table, use the built-in tables that accept
the first name.`,
		Example: `  idnvar explain --lang de grüße
  idnvar explain --lang de grüße gruesse
  idnvar explain café`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 && len(args) != 2 {
				return errors.New("give one name, or two to compare")
			}
			return nil
		},
	}
	from := source.AddFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := from.OpenOrBuiltins()
		if err != nil {
			return err
		}
		x := explainer{source: s, style: term.StyleFor(cmd.OutOrStdout())}
		var found bool
		if len(args) == 1 {
			found = x.explain(namelist.Trim(args[0]))
		} else {
			found = x.compare(namelist.Trim(args[0]), namelist.Trim(args[1]))
		}
		_, err = x.out.WriteTo(cmd.OutOrStdout())
		return cmp.Or(err, cli.Found(found))
	}
	return cmd
}

type explainer struct {
	source *source.Source
	style  term.Style
	out    bytes.Buffer // takes every write
}

func (x *explainer) printf(format string, args ...any) { fmt.Fprintf(&x.out, format, args...) }

// explain describes one name, and reports whether nobody could have it.
func (x *explainer) explain(text string) (found bool) {
	got := judge(x.source, namelist.Entry{Text: text})
	x.verdict(text, got)
	if got.name.IsZero() {
		if text != "" {
			x.printf("\n")
			x.characters(decoded(abridge(text)), nil, refusalOf(got.err))
		}
		return true
	}
	applied := x.applied(got)
	if !x.source.HasTables() || len(applied) == 0 {
		x.printf("\n")
		x.characters(got.name.Label(), nil, refusal{})
	}
	var plain []*variants.Table
	for _, t := range applied {
		explanation, err := t.Explain(got.name)
		if x.source.HasTables() {
			x.table(t, got.name, explanation, err)
		} else if all := causes(got.name, []*variants.Table{t}); len(all) > 0 {
			x.printf("\n%s\n", x.style.Bold("Variants in table "+term.Escape(t.Name())))
			writeCauses(&x.out, x.style, all)
		} else {
			plain = append(plain, t)
		}
	}
	if len(plain) > 0 {
		x.printf("\nNo character has a variant in %s.\n", term.Escape(underTables(plain)))
	}
	return got.found()
}

// decoded shows what is inside the xn-- labels of a name that was refused.
func decoded(text string) string {
	labels := strings.Split(text, ".")
	for i, label := range labels {
		if lower := strings.ToLower(label); strings.HasPrefix(lower, "xn--") {
			unicode, _ := idna.Punycode.ToUnicode(lower) // what does not decode stays as it is
			labels[i] = cmp.Or(unicode, label)
		}
	}
	return strings.Join(labels, ".")
}

func (x *explainer) verdict(text string, got verdict) {
	if got.err != nil {
		x.out.Write(appendRefusal(nil, x.style, text, got.err, otherTables(x.source, got.name, got.err)))
		return
	}
	x.printf("%s: %s\n", bothForms(got.name), x.style.Disposition(got.primary.Disposition))
	x.out.Write(appendNotes(nil, acceptedBy(got.accepting), deviation(x.source.Profile(), text)))
}

// applied returns the tables that had a say in a verdict.
func (x *explainer) applied(got verdict) []*variants.Table {
	if !x.source.HasTables() {
		return got.accepting
	}
	if e, err := x.source.Evaluate(got.name); err == nil {
		return e.Compiled()
	}
	all := x.source.Zone.Compiled()
	if e, ok := errors.AsType[*variants.Error](got.err); ok && x.source.IsZone() {
		return slices.DeleteFunc(all, func(t *variants.Table) bool { return t.Name() != e.Table })
	}
	return all
}

func (x *explainer) table(t *variants.Table, name charprep.Name, explanation variants.Explanation, err error) {
	var r refusal
	if err != nil {
		r = refusalOf(err)
	}
	x.printf("\n%s: %s\n", x.style.Bold("Table "+term.Escape(t.Name())), x.style.Disposition(explanation.Disposition))
	x.characters(name.Label(), explanation.Parts, r)
	if explanation.Action != nil {
		x.printf("  %s\n", decisionText(explanation.Action))
	} else if err != nil {
		x.printf("  %s\n", term.Message(r.message))
	}
}

// characters lists a label, with the sequences that begin at each position. The
// character at fault, if there is one, is pointed at.
func (x *explainer) characters(label string, parts []variants.Part, fault refusal) {
	rows := term.NewColumns(&x.out, "  ")
	position := 0
	for _, r := range label {
		position++
		notes := x.mappings(parts, position, tables.Sequence(r))
		if position == fault.position && r == fault.char {
			notes = []string{x.style.Bad("← refused")}
		}
		x.rowsOf(rows, notes, fmt.Sprintf("%2d", position), ucd.Glyph(r), fmt.Sprintf("%U", r), ucd.Name(r), ucd.ScriptName(r))
		for _, part := range parts {
			if length := utf8.RuneCountInString(string(part.Chars)); part.Position == position && length > 1 {
				what := fmt.Sprintf("sequence of characters %d to %d", position, position+length-1)
				x.rowsOf(rows, x.mappings(parts, position, part.Chars), "", term.Name(string(part.Chars)), "", x.style.Dim(what), "")
			}
		}
	}
	_ = rows.Flush()
}

// rowsOf adds cells with the first note, and a row for each further note.
func (*explainer) rowsOf(rows *term.Columns, notes []string, cells ...string) {
	if len(notes) == 0 {
		rows.Row(cells...)
	}
	for _, note := range notes {
		rows.Row(append(slices.Clip(cells), note)...)
		cells = make([]string, len(cells))
	}
}

func (x *explainer) mappings(parts []variants.Part, position int, chars tables.Sequence) []string {
	var texts []string
	for _, part := range parts {
		if part.Position == position && part.Chars == chars {
			for _, m := range part.Mappings {
				texts = append(texts, "→ "+sequenceText(x.style, m.Target)+"  "+mappingText(m))
			}
		}
	}
	return texts
}

// mappingText gives the type of a mapping and its context.
func mappingText(m tables.Mapping) string {
	text := cmp.Or(string(m.Type), "untyped")
	if m.Context.Rule != "" {
		text += ", where " + conditionText(m.Context)
	}
	return term.Escape(text)
}

func conditionText(c tables.Condition) string {
	if c.Not {
		return fmt.Sprintf("rule %q does not match", c.Rule)
	}
	return fmt.Sprintf("rule %q matches", c.Rule)
}

// decisionText says in a sentence which action fired, and on what.
func decisionText(d *variants.Decision) string {
	which := "an action of the table"
	if d.Default {
		which = "a default action (RFC 7940, section 7.6)"
	} else if d.Line > 0 {
		which = fmt.Sprintf("the action on line %d", d.Line)
	}

	var conditions, types []string
	if d.Match.Rule != "" {
		conditions = append(conditions, conditionText(d.Match))
	}
	for _, t := range d.Types {
		types = append(types, string(t))
	}
	switch list := strings.Join(types, " or "); d.Trigger {
	case tables.AnyVariant:
		conditions = append(conditions, "a mapping used is of type "+list)
	case tables.AllVariants:
		conditions = append(conditions, "every mapping used is of type "+list)
	case tables.OnlyVariants:
		conditions = append(conditions, "every character is mapped, with type "+list)
	}
	text := fmt.Sprintf("Decided by %s: %s, since %s.", which, d.Disposition,
		cmp.Or(strings.Join(conditions, " and "), "no earlier action applies"))
	if d.Comment != "" {
		text += " (" + strings.Join(strings.Fields(d.Comment), " ") + ")"
	}
	return term.Escape(text)
}

package names

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/explain"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

func explainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explain [--lang TAG | --table FILE | --zone FILE] [flags] NAME [OTHER]",
		Short: "Show why a name is accepted or refused, or how two names are related",
		Long: `Show each character of a name's first label with its Unicode name, its script and
its variants, and the rule or action that decided.

With two names, say whether the second is a variant of the first and by which
mappings, or where they part, and which table and shared name relate them. In a zone,
also say who may have the second once the first exists. With no table, use the
built-in tables that accept the first name.

With --input, explain each name of a list by itself.`,
		Example: `  idnvar explain --lang de grüße
  idnvar explain --lang de grüße gruesse
  idnvar explain --format json café
  idnvar explain --lang de --input names.txt`,
	}
	from, format, list := source.AddFlags(cmd), cli.FormatFlag(cmd, cli.JSON, cli.JSONL), namelist.AddFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !list.Given() && len(args) != 1 && len(args) != 2 {
			return cli.Usagef("give one name, two to compare, or a list with --input FILE")
		}
		s, err := from.OpenOrBuiltins()
		if err != nil {
			return err
		}
		d := newDocument(cmd, *format)
		if note := builtinNote(s); note != "" && !s.IsZone() {
			d.footer = "\n" + note
		}
		answer := func(out *batch.Output, e namelist.Entry) (found bool) {
			x := explainer{document: d, hasTables: s.HasTables()}
			var got *explain.Explanation
			if e.Err == nil {
				got = explain.Name(s, e.Text)
			} else {
				got = explain.Unread(e.Text, e.Err)
			}
			writeAnswer(out, &x, got, x.explanation)
			return !got.Registrable()
		}
		if len(args) == 2 && !list.Given() {
			other := namelist.Trim(args[1])
			args, answer = args[:1], func(out *batch.Output, e namelist.Entry) (found bool) {
				x, got := explainer{document: d, hasTables: s.HasTables()}, explain.Compare(s, e.Text, other)
				writeAnswer(out, &x, got, x.comparison)
				return !got.Variant
			}
		}
		return d.answer(cmd, list, args, costlyRun, answer)
	}
	return cmd
}

// An explainer words one answer.
type explainer struct {
	document
	hasTables bool
	out       bytes.Buffer // takes every write
}

// writeAnswer appends an answer, which asText puts into words.
func writeAnswer[T explain.Explanation | explain.Comparison](out *batch.Output, x *explainer, answer *T, asText func(*T)) {
	if x.format != cli.Text {
		_ = record.WriteLine(&x.out, answer) // neither these types nor a buffer can fail
		out.Buf = x.after(append(x.before(out.Buf, out.First), bytes.TrimSpace(x.out.Bytes())...))
		return
	}
	if !out.First {
		x.printf("\n")
	}
	asText(answer)
	out.Buf = append(out.Buf, x.out.Bytes()...)
}

func (x *explainer) printf(format string, args ...any) { fmt.Fprintf(&x.out, format, args...) }

func (x *explainer) explanation(e *explain.Explanation) {
	if e.Valid {
		x.printf("%s: %s\n", bothForms(e.Name), x.style.Primary(e.Primary.Disposition))
		x.out.Write(appendNotes(nil, acceptedBy(e.AcceptedBy), deviation(e.Deviation)))
	} else {
		x.out.Write(appendRefusal(nil, x.style, e.Input, e.Error, acceptedBy(e.AcceptedBy)))
	}
	if len(e.Characters) > 0 && (!x.hasTables || len(e.Tables) == 0) {
		var fault *workbench.Refusal
		if e.Name.ASCII == "" {
			fault = e.Error
		}
		x.printf("\n")
		x.characters(e.Characters, nil, fault)
	}
	var plain []string
	for _, t := range e.Tables {
		if x.hasTables {
			x.table(t, e.Characters)
		} else if all := t.Causes(); len(all) > 0 {
			x.printf("\n%s\n", x.style.Bold("Variants in table "+display.Escape(t.Name)))
			x.writeCauses(&x.out, all)
		} else {
			plain = append(plain, t.Name)
		}
	}
	if len(plain) > 0 {
		x.printf("\nNo character has a variant in %s.\n", display.Escape(underTables(plain)))
	}
}

func (x *explainer) table(t explain.Table, label []explain.Character) {
	x.printf("\n%s: %s\n", x.style.Bold("Table "+display.Escape(t.Name)), x.style.Primary(t.Disposition))
	x.characters(label, t.Parts, t.Error)
	if t.Action != nil {
		x.printf("  %s\n", decisionText(t.Action))
	} else if t.Error != nil {
		x.printf("  %s\n", display.Message(t.Error.Message))
	}
}

// characters lists a label, with the sequences that begin at each position. The
// character at fault, if there is one, is pointed at.
func (x *explainer) characters(label []explain.Character, parts []explain.Part, fault *workbench.Refusal) {
	rows := x.rows(&x.out)
	for _, c := range label {
		r, position := c.Rune(), c.Position
		notes := x.mappings(parts, position, c.Char)
		if fault != nil && position == fault.Position && r == fault.Char {
			notes = []string{x.style.Bad("← refused")}
		}
		x.rowsOf(rows, notes, fmt.Sprintf("%2d", position), ucd.Glyph(r), fmt.Sprintf("%U", r), c.Name, c.Script)
		for _, part := range parts {
			if length := utf8.RuneCountInString(string(part.Chars)); part.Position == position && length > 1 {
				what := fmt.Sprintf("sequence of characters %d to %d", position, position+length-1)
				x.rowsOf(rows, x.mappings(parts, position, part.Chars), "", display.Name(string(part.Chars)), "", x.style.Dim(what), "")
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

func (x *explainer) mappings(parts []explain.Part, position int, chars tables.Sequence) []string {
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
func mappingText(m explain.Mapping) string {
	text := cmp.Or(string(m.Type), "untyped")
	if meaning := notation.TypeMeaning(text); meaning != "" {
		text += " (" + meaning + ")"
	}
	for _, condition := range ruleTests(m.When, m.NotWhen) {
		text += ", where " + condition
	}
	return display.Escape(text)
}

func ruleTests(match, notMatch tables.Identifier) []string {
	switch {
	case match != "":
		return []string{fmt.Sprintf("rule %q matches", match)}
	case notMatch != "":
		return []string{fmt.Sprintf("rule %q does not match", notMatch)}
	}
	return nil
}

// decisionText says in a sentence which action fired, and on what.
func decisionText(d *explain.Action) string {
	which := "an action of the table"
	if d.Default {
		which = "a default action (RFC 7940, section 7.6)"
	} else if d.Line > 0 {
		which = fmt.Sprintf("the action on line %d", d.Line)
	}

	conditions := ruleTests(d.Match, d.NotMatch)
	trigger := func(words string, types []tables.VariantType) {
		if len(types) > 0 {
			conditions = append(conditions, words+view.Types(types))
		}
	}
	trigger("a mapping used is of type ", d.AnyVariant)
	trigger("every mapping used is of type ", d.AllVariants)
	trigger("every character is mapped, with type ", d.OnlyVariants)
	text := fmt.Sprintf("Decided by %s: %s, since %s.", which, display.Disposition(d.Disposition),
		cmp.Or(strings.Join(conditions, " and "), "no earlier action applies"))
	if d.Comment != "" {
		text += " (" + strings.Join(strings.Fields(d.Comment), " ") + ")"
	}
	return display.Escape(text)
}

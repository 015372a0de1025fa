package names

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
)

// appendRow appends a row of CSV: the input, whether it is valid, cells, and the error.
func appendRow(b []byte, input string, r *workbench.Refusal, cells ...string) []byte {
	return record.AppendRow(b, rowOf(input, r == nil, r, cells...)...)
}

func rowOf(input string, valid bool, r *workbench.Refusal, cells ...string) []string {
	if r == nil {
		r = &workbench.Refusal{}
	}
	row := append(make([]string, 0, len(cells)+6), display.Escape(display.Abridge(input)), strconv.FormatBool(valid))
	message := view.Join(" ", r.Message, aside(comment(r)), aside(r.Question()))
	return append(append(row, cells...), string(r.Code), display.Message(message))
}

func rowColumns(cells ...string) []string {
	return append(append([]string{"input", "valid"}, cells...), "error", "message")
}

// appendRefusal appends the text that says why an input is refused, and any hints.
func appendRefusal(b []byte, style term.Style, input string, r *workbench.Refusal, hints ...string) []byte {
	b = fmt.Appendf(b, "%s: %s\n", display.Name(display.Abridge(input)), style.Bad("refused"))
	return appendNotes(b, append([]string{display.Message(r.Message), display.Message(comment(r)), r.Question()}, hints...)...)
}

// comment gives the table's own words on a refusal, if it has any.
func comment(r *workbench.Refusal) string {
	if r.Comment == "" {
		return ""
	}
	return "The table says: " + r.Comment
}

func aside(text string) string {
	if text == "" {
		return ""
	}
	return "(" + text + ")"
}

func appendNotes(b []byte, notes ...string) []byte {
	for _, note := range notes {
		if note != "" {
			b = append(append(append(b, "  "...), note...), '\n')
		}
	}
	return b
}

// otherTables names the tables that accept a name that some table has refused.
func otherTables(s *workbench.Source, v workbench.Verdict) string {
	return acceptedBy(workbench.TableNames(s.Alternatives(v)))
}

func acceptedBy(accepting []string) string {
	if len(accepting) == 0 {
		return ""
	}
	return "Tables that accept it: " + display.Escape(strings.Join(accepting, ", "))
}

func deviation(d *workbench.Deviation) string {
	switch {
	case d == nil:
		return ""
	case d.Since != "":
		return "Note: current UTS #46 (since Unicode " + d.Since + ") reads this as a different name, " + bothForms(d.Name)
	case d.Profile == charprep.Nameprep:
		return "Note: Nameprep (IDNA2003) reads this as a different name, " + bothForms(d.Name)
	}
	return "Note: IDNA2008 reads this as a different name, " + bothForms(d.Name)
}

func bothForms(name workbench.Name) string {
	if name.Unicode == name.ASCII {
		return name.ASCII
	}
	return display.Name(name.Unicode) + " (" + name.ASCII + ")"
}

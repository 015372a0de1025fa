package names

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/internal/workbench"
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/workbench/explain"
)

func (x *explainer) comparison(c *explain.Comparison) {
	if c.Refused != nil {
		x.explanation(c.Refused)
		return
	}
	first, second := display.Name(c.First.Unicode), display.Name(c.Second.Unicode)
	if c.ParentsDiffer {
		x.printf("%s is %s of %s: their parents differ. The rest compares their first labels.\n\n", second, x.style.Bad("not a variant"), first)
		first, second = firstLabel(c.First), firstLabel(c.Second)
	}
	switch c.Labels {
	case explain.Same:
		x.printf("%s and %s are the same once normalised.\n", first, second)
	case explain.Unknown:
		x.out.Write(appendRefusal(nil, x.style, c.Inputs[1], c.Error))
	case explain.Variant:
		x.printf("%s is a variant of %s: %s\n", second, first, x.style.Disposition(c.Disposition))
	default:
		x.printf("%s is %s of %s\n", second, x.style.Bad("not a variant"), first)
		if c.Error != nil {
			x.printf("  Whether they are related is not known: %s\n", display.Message(c.Error.Message))
		} else if c.Labels == explain.Related {
			x.printf("  They are related all the same: their sets have a name in common.\n")
		}
	}
	x.relations(c.Tables)
}

func firstLabel(name workbench.Name) string {
	label, _, _ := strings.Cut(name.Unicode, ".")
	return display.Name(label)
}

// relations describes the relation under each table. Tables that would say the
// same share a heading.
func (x *explainer) relations(all []explain.Relation) {
	var texts []string
	saidBy := map[string][]string{}
	for _, r := range all {
		part := explainer{document: x.document}
		part.relation(r)
		text := part.out.String()
		if !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
		saidBy[text] = append(saidBy[text], r.Table)
	}
	for _, text := range texts {
		x.printf("\n%s\n%s", x.style.Bold("In "+display.Escape(underTables(saidBy[text]))), text)
	}
}

func (x *explainer) relation(r explain.Relation) {
	switch {
	case r.Error != nil:
		x.printf("  %s\n", display.Message(r.Error.Message))
	case r.Ineligible != nil:
		x.printf("  the mappings lead to the second label, but the table refuses it: %s\n", display.Message(r.Ineligible.Message))
	case r.Parting != nil:
		x.printf("  They part here, and no mapping bridges it:\n    first:   %s\n    second:  %s\n", placeText(r.Parting.First), placeText(r.Parting.Second))
	}
	for i, derivation := range r.Derivations {
		if i > 0 {
			x.printf("  Also reached this way, which does not stand:\n")
		}
		rows := term.NewColumns(&x.out, "  ")
		for _, step := range derivation.Steps {
			detail := mappingText(step.Mapping)
			if step.Line > 0 {
				detail += x.style.Dim(fmt.Sprintf(" (line %d)", step.Line))
			}
			rows.Row(fmt.Sprintf("character %d", step.Position), sequenceText(x.style, step.Chars), "→ "+sequenceText(x.style, step.Target), detail)
		}
		_ = rows.Flush()
		x.printf("  %s\n", decisionText(derivation.Action))
	}
}

func placeText(c *explain.Character) string {
	if c == nil {
		return "the end of the label"
	}
	return fmt.Sprintf("character %d, %s", c.Position, ucd.Describe(c.Rune()))
}

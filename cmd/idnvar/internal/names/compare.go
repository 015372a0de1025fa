package names

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/explain"
	"github.com/idnvar/idnvar/internal/ucd"
)

func (x *explainer) comparison(c *explain.Comparison) {
	if c.Refused != nil {
		x.explanation(c.Refused)
		return
	}
	first, second := display.Name(c.First.Unicode), display.Name(c.Second.Unicode)
	if c.ParentsDiffer {
		if c.Related != nil && *c.Related {
			x.printf("%s is related to %s: their parents share one namespace.\n", second, first)
		} else {
			x.printf("%s is %s of %s: their parents differ.\n", second, x.style.Bad("not a variant"), first)
		}
		x.access(c)
		x.printf("\nThe rest compares their first labels.\n")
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
		} else {
			x.link(c)
		}
	}
	if !c.ParentsDiffer && c.Labels != explain.Same {
		x.access(c)
	}
	x.relations(c.Tables)
}

// link says what relates two labels of which the second is no variant of the first.
func (x *explainer) link(c *explain.Comparison) {
	if c.Link == nil {
		if c.Labels == explain.Related {
			x.printf("  They are related all the same: their sets have a name in common.\n")
		}
		return
	}
	shared := firstLabel(c.Link.Shared)
	if c.ASCIIRule {
		x.printf("  They are not related, though their sets have %s in common: two plain ASCII names are related only if one is a variant of the other.\n", shared)
	} else {
		x.printf("  They are related all the same: their sets have %s in common.\n", shared)
	}
	for i, in := range [][]string{c.Link.First, c.Link.Second} {
		if len(in) > 0 {
			x.printf("    %s is a variant of %s in %s\n", shared, firstLabel([]workbench.Name{c.First, c.Second}[i]), display.Escape(underTables(in)))
		}
	}
}

func (x *explainer) access(c *explain.Comparison) {
	if c.Holder != nil {
		x.printf("  Once %s exists, its holder %s\n", display.Name(c.First.Unicode), display.Message(accessText(*c.Holder, display.Name(c.Second.Unicode))))
		x.printf("  A stranger %s\n", display.Message(accessText(*c.Stranger, "it")))
	}
}

func accessText(a workbench.Access, name string) string {
	switch {
	case !a.Available:
		return "may not have " + name + ": " + a.Error.Message
	case a.As == workbench.Provisioned:
		return "has " + name + " with it"
	case a.As == workbench.AsVariant:
		return "may add " + name + " as a variant"
	}
	return "may have " + name + " as a domain of its own"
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
	case len(r.OutOfContext) > 0:
		x.printf("  There is a mapping, but its context does not hold here:\n")
		x.steps(r.OutOfContext)
	case r.Parting != nil:
		x.printf("  They part here, and no mapping bridges it:\n    first:   %s\n    second:  %s\n", placeText(r.Parting.First), placeText(r.Parting.Second))
	}
	for i, derivation := range r.Derivations {
		if i > 0 {
			x.printf("  Also reached this way, which does not stand:\n")
		}
		x.steps(derivation.Steps)
		x.printf("  %s\n", decisionText(derivation.Action))
	}
	if r.BlockedByZone {
		x.printf("  It is blocked all the same: the zone has variants = \"block\" for this table.\n")
	}
}

func (x *explainer) steps(steps []explain.Step) {
	rows := x.rows(&x.out)
	for _, step := range steps {
		detail := mappingText(step.Mapping)
		if step.Line > 0 {
			detail += x.style.Dim(fmt.Sprintf(" (line %d)", step.Line))
		}
		rows.Row(fmt.Sprintf("character %d", step.Position), sequenceText(x.style, step.Chars), "→ "+sequenceText(x.style, step.Target), detail)
	}
	_ = rows.Flush()
}

func placeText(c *explain.Character) string {
	if c == nil {
		return "the end of the label"
	}
	return fmt.Sprintf("character %d, %s", c.Position, ucd.Describe(c.Rune()))
}

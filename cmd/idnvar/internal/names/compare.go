package names

import (
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// compare says how the second name stands to the first, and reports whether it is
// anything but that name or one of its variants.
func (x *explainer) compare(text, otherText string) (found bool) {
	got := judge(x.source, namelist.Entry{Text: text})
	if got.err != nil {
		return x.explain(text)
	}
	other, err := x.source.Prepare(otherText)
	if err != nil {
		return x.explain(otherText)
	}
	name, applied := got.name, x.applied(got)
	first, second := term.Name(name.Unicode()), term.Name(other.Unicode())
	// A bare label is taken to be under the other name's parent.
	if a, b := name.Parent(), other.Parent(); a != b && !a.IsZero() && !b.IsZero() {
		x.printf("%s is %s of %s: their parents differ. The rest compares their first labels.\n\n", second, x.style.Bad("not a variant"), first)
		first, second, found = term.Name(name.Label()), term.Name(other.Label()), true
	}
	if name.Label() == other.Label() {
		x.printf("%s and %s are the same once normalised.\n", first, second)
		return found
	}

	var disposition tables.Disposition
	var isVariant bool
	set, err := variants.Of(name, applied...)
	if err == nil {
		other, err = name.WithLabel(other.Label())
	}
	if err == nil {
		disposition, isVariant, err = set.Match(other)
	}
	switch {
	case err != nil:
		x.out.Write(appendRefusal(nil, x.style, otherText, err))
		return true
	case isVariant:
		x.printf("%s is a variant of %s: %s\n", second, first, x.style.Disposition(disposition))
	default:
		x.printf("%s is %s of %s\n", second, x.style.Bad("not a variant"), first)
		x.otherwiseRelated(name, other, applied)
	}
	x.relations(name, other, applied)
	return found || !isVariant
}

// otherwiseRelated says so if the names would still conflict in a registry.
func (x *explainer) otherwiseRelated(name, other charprep.Name, applied []*variants.Table) {
	zone := x.source.Zone
	if !x.source.HasTables() {
		zone = policy.ForTables(applied...)
	}
	if related, err := zone.Related(name, other); err != nil {
		x.printf("  Whether they are related is not known: %s\n", term.Message(refusalOf(err).message))
	} else if related {
		x.printf("  They are related all the same: their sets have a name in common.\n")
	}
}

// relations describes the relation under each table. Tables that would say the
// same share a heading.
func (x *explainer) relations(name, other charprep.Name, applied []*variants.Table) {
	var texts []string
	saidBy := map[string][]*variants.Table{}
	for _, t := range applied {
		part := explainer{source: x.source, style: x.style}
		part.relation(t, name, other)
		text := part.out.String()
		if !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
		saidBy[text] = append(saidBy[text], t)
	}
	for _, text := range texts {
		x.printf("\n%s\n%s", x.style.Bold("In "+term.Escape(underTables(saidBy[text]))), text)
	}
}

func (x *explainer) relation(t *variants.Table, name, other charprep.Name) {
	relation, err := t.Derive(name, other)
	if err == nil && relation.Ineligible != nil {
		err = fmt.Errorf("the mappings lead to the second label, but the table refuses it: %w", relation.Ineligible)
	}
	if err != nil {
		x.printf("  %s\n", term.Message(err.Error()))
		return
	}
	if len(relation.Derivations) == 0 {
		x.printf("  They part here, and no mapping bridges it:\n    first:   %s\n    second:  %s\n",
			placeText(name, relation.FromPosition), placeText(other, relation.ToPosition))
	}
	for i, derivation := range relation.Derivations {
		if i > 0 {
			x.printf("  Also reached this way, which does not stand:\n")
		}
		rows := term.NewColumns(&x.out, "  ")
		for _, step := range derivation.Steps {
			detail := mappingText(step.Mapping)
			if step.Line > 0 {
				detail += x.style.Dim(fmt.Sprintf(" (line %d)", step.Line))
			}
			rows.Row(fmt.Sprintf("character %d", step.Position), sequenceText(x.style, step.Source), "→ "+sequenceText(x.style, step.Target), detail)
		}
		_ = rows.Flush()
		x.printf("  %s\n", decisionText(derivation.Action))
	}
}

func placeText(name charprep.Name, position int) string {
	label := []rune(name.Label())
	if position > len(label) {
		return "the end of the label"
	}
	return fmt.Sprintf("character %d, %s", position, ucd.Describe(label[position-1]))
}

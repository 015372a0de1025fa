package explain

import (
	"cmp"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A Part is an entry of a table at one position of a label, as in [variants.Part].
type Part struct {
	Position int             `json:"position"`
	Chars    tables.Sequence `json:"chars"`
	Mappings []Mapping       `json:"mappings"`
}

// A Mapping leads to other characters.
type Mapping struct {
	Target tables.Sequence    `json:"target"`
	Type   tables.VariantType `json:"type,omitempty"`
	view.Context
	Line int `json:"line,omitempty"`
}

// An Action is one that fired. Its conditions have the names that they have in a table.
type Action struct {
	Disposition  tables.Disposition   `json:"disposition"`
	Match        tables.Identifier    `json:"match,omitempty"`
	NotMatch     tables.Identifier    `json:"not_match,omitempty"`
	AnyVariant   []tables.VariantType `json:"any_variant,omitempty"`
	AllVariants  []tables.VariantType `json:"all_variants,omitempty"`
	OnlyVariants []tables.VariantType `json:"only_variants,omitempty"`
	Comment      string               `json:"comment,omitempty"`
	Line         int                  `json:"line,omitempty"`
	Default      bool                 `json:"default"` // of RFC 7940, section 7.6
}

func partsOf(e variants.Explanation) []Part {
	parts := make([]Part, len(e.Parts))
	for i, part := range e.Parts {
		parts[i] = Part{part.Position, part.Chars, make([]Mapping, len(part.Mappings))}
		for j, m := range part.Mappings {
			parts[i].Mappings[j] = mappingOf(m)
		}
	}
	return parts
}

func mappingOf(m tables.Mapping) Mapping {
	return Mapping{m.Target, m.Type, view.ContextOf(m.Context), m.Line}
}

func actionOf(d *variants.Decision) *Action {
	if d == nil {
		return nil
	}
	match, types := view.ContextOf(d.Match), map[tables.Trigger][]tables.VariantType{d.Trigger: d.Types}
	return &Action{
		d.Disposition, match.When, match.NotWhen,
		types[tables.AnyVariant], types[tables.AllVariants], types[tables.OnlyVariants], d.Comment, d.Line, d.Default,
	}
}

// A Cause is a character or a sequence of a label, with what may replace it.
type Cause struct {
	Position int // where it first stands
	Chars    tables.Sequence
	Targets  []tables.Sequence
}

// Causes returns, once each, the parts of a label that have variants in the tables that accept it.
func Causes(name charprep.Name, accepting []*variants.Table) []Cause {
	var all Table
	for _, t := range accepting {
		explanation, _ := t.Explain(name)
		all.Parts = append(all.Parts, partsOf(explanation)...)
	}
	return all.Causes()
}

// Causes returns, once each, the parts that have variants.
func (t Table) Causes() (all []Cause) {
	for _, part := range t.Parts {
		for _, m := range part.Mappings {
			if m.Type == tables.VariantType(tables.Invalid) {
				continue
			}
			i := slices.IndexFunc(all, func(c Cause) bool { return c.Chars == part.Chars })
			if i < 0 {
				i, all = len(all), append(all, Cause{Position: part.Position, Chars: part.Chars})
			}
			if !slices.Contains(all[i].Targets, m.Target) {
				all[i].Targets = append(all[i].Targets, m.Target)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Cause) int { return cmp.Compare(a.Position, b.Position) })
	return all
}

package policy

import (
	"cmp"
	"slices"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A Char is a character or sequence in a label that causes variants, with what
// may stand in its place: the origChar and varChar of the EPP mapping.
type Char struct {
	Original string
	Variants []string // an empty one means that Original may be left out
}

// Chars returns the characters that cause variants, once each and in the order
// of the label. It leaves out mappings whose contexts do not hold. The tables'
// rules may still refuse some combinations of the rest.
func (e *Evaluation) Chars() ([]Char, error) {
	var parts []variants.Part
	for _, t := range e.tables {
		explanation, err := t.Explain(e.name())
		if err != nil {
			return nil, err
		}
		parts = append(parts, explanation.Parts...)
	}
	slices.SortStableFunc(parts, func(a, b variants.Part) int { return cmp.Compare(a.Position, b.Position) })

	var chars []Char
	for _, part := range parts {
		for _, m := range part.Mappings {
			if m.Type == tables.VariantType(tables.Invalid) { // RFC 7940, section 7.3
				continue
			}
			i := slices.IndexFunc(chars, func(c Char) bool { return c.Original == string(part.Chars) })
			if i < 0 {
				i, chars = len(chars), append(chars, Char{Original: string(part.Chars)})
			}
			if !slices.Contains(chars[i].Variants, string(m.Target)) {
				chars[i].Variants = append(chars[i].Variants, string(m.Target))
			}
		}
	}
	return chars, nil
}

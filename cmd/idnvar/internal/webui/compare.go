package webui

import (
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/explain"
)

// A comparison is what explain gives as JSON for two names, and what it gives for the second alone.
type comparison struct {
	*explain.Comparison
	Other *explain.Explanation `json:"other"`
	// Reversed says that the previewed name is refused, and is compared with the other instead.
	// A look-alike is often just that: no name of the table, and yet a variant of one.
	Reversed bool `json:"reversed"`
}

func compare(s *workbench.Source, name, other string) *comparison {
	c := &comparison{Comparison: explain.Compare(s, name, other), Other: explain.Name(s, other)}
	if c.Refused != nil && c.Other.Valid {
		if reversed := explain.Compare(s, other, name); reversed.Refused == nil {
			c.Comparison, c.Reversed = reversed, true
		}
	}
	if c.Refused == nil && !s.IsZone() {
		c.Holder, c.Stranger = accessUnderTable(s, c.Comparison)
	}
	return c
}

// accessUnderTable asks a zone of that one table, with the usual settings, who may have the second name.
func accessUnderTable(s *workbench.Source, c *explain.Comparison) (holder, stranger *workbench.Access) {
	first, firstErr := s.Prepare(c.Inputs[0])
	second, secondErr := s.Prepare(c.Inputs[1])
	if firstErr != nil || secondErr != nil {
		return nil, nil
	}
	var err error
	if !c.ParentsDiffer { // though one of the two may be a bare label
		if second, err = first.WithLabel(second.Label()); err != nil {
			return nil, nil
		}
	}
	e, err := s.Evaluate(first)
	if err != nil {
		return nil, nil
	}
	if holding := s.Hold(e); holding.Creatable() {
		return new(holding.Holder(second)), new(holding.Stranger(second))
	}
	return nil, nil
}

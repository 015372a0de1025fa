package measure

import (
	"errors"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

const maxExamples = 5 // of one cause

// A Cause is one character or rule for which words are refused, or one limit that they
// meet. A word counts under the first cause that is found in it.
type Cause struct {
	Code     workbench.Code    `json:"code"`
	Char     string            `json:"char,omitempty"`
	Rule     tables.Identifier `json:"rule,omitempty"`
	Words    int               `json:"words"`
	Examples []string          `json:"examples"`
	Message  string            `json:"message"`           // for the first example
	Comment  string            `json:"comment,omitempty"` // the table's own, on the rule
}

type causeKey struct {
	code workbench.Code
	char string
	rule tables.Identifier
}

func keyOf(err error) causeKey {
	if e, ok := errors.AsType[*charprep.Error](err); ok {
		return causeKey{code: workbench.Code(e.Code), char: charAt(e.Position, e.Rune)}
	}
	if e, ok := errors.AsType[*variants.Error](err); ok {
		key := causeKey{code: workbench.Code(e.Code), rule: e.Rule}
		if e.Code != variants.CodeRule { // a rule about the whole label may end at any character
			key.char = charAt(e.Position, e.Rune)
		}
		return key
	}
	switch {
	case errors.Is(err, errDot):
		return causeKey{code: workbench.Code(charprep.CodeDisallowed), char: "."}
	case errors.Is(err, errBlocked):
		return causeKey{code: workbench.Code(policy.CodeBlocked)}
	case errors.Is(err, errTooMany):
		return causeKey{code: workbench.Code(policy.CodeTooManyVariants)}
	}
	return causeKey{code: workbench.RefusalOf(err).Code}
}

func charAt(position int, r rune) string {
	if position == 0 {
		return ""
	}
	return string(r)
}

// causes counts words by their cause.
type causes struct {
	all   []Cause
	index map[causeKey]int
}

func (c *causes) add(w word, err error) {
	if c.index == nil {
		c.index = map[causeKey]int{}
	}
	key := keyOf(err)
	i, known := c.index[key]
	if !known {
		refusal := workbench.RefusalOf(err)
		i, c.index[key] = len(c.all), len(c.all)
		c.all = append(c.all, Cause{Code: key.code, Char: key.char, Rule: key.rule, Message: refusal.Message, Comment: refusal.Comment})
	}
	cause := &c.all[i]
	if cause.Words++; cause.Words <= maxExamples {
		cause.Examples = append(cause.Examples, w.shown())
	}
}

func (c *causes) commonest() []Cause {
	all := append([]Cause{}, c.all...)
	slices.SortStableFunc(all, func(a, b Cause) int { return b.Words - a.Words })
	return all
}

package serve

// Package workbench appends its results without reflection, so these types state their form
// for the OpenAPI document. The tests hold every answer against it, and allow no other member.

import (
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A count is a decimal string, since it may be too large for a double.
type count string

type result struct {
	Input string             `json:"input"`
	Valid bool               `json:"valid"`
	Error *workbench.Refusal `json:"error,omitempty" jsonschema:"Why the name is refused, or why its listing stopped"`
}

type normalized struct {
	result
	Unicode string `json:"unicode,omitempty"`
	ASCII   string `json:"ascii,omitempty"`
}

type verdict struct {
	result
	Primary    workbench.Name     `json:"primary,omitzero"`
	Key        variants.Key       `json:"key,omitempty" jsonschema:"Equal for related names. It may be empty"`
	AcceptedBy []string           `json:"accepted_by,omitempty" jsonschema:"In place of key, with neither a zone nor a language"`
	Editions   []string           `json:"editions,omitempty" jsonschema:"The built-in tables behind the answer, outside a zone"`
	Lists      []workbench.Listed `json:"lists,omitempty" jsonschema:"In a zone with lists, the entries that the name is, or is related to"`
}

type listing struct {
	verdict
	Counts      map[tables.Disposition]count `json:"counts,omitempty"`
	CountsExact bool                         `json:"counts_exact,omitempty"`
	ExactFor    []tables.Disposition         `json:"counts_exact_for,omitempty" jsonschema:"The counts that are exact, if only some are"`
	Recommended []workbench.Name             `json:"recommended,omitempty"`
	Reserved    []workbench.Name             `json:"reserved,omitempty"`
	Truncated   bool                         `json:"truncated,omitempty"`
	Create      create                       `json:"create,omitzero" jsonschema:"What a create would do if the zone had no names"`
	Kept        kept                         `json:"kept,omitzero" jsonschema:"What the zone's other tables and parents keep from strangers"`
}

type forms struct {
	Unicode string `json:"unicode"`
	ASCII   string `json:"ascii"`
}

type create struct {
	Available bool               `json:"available"`
	Error     *workbench.Refusal `json:"error,omitempty"`
	Variants  []struct {
		forms
		Status policy.Status `json:"status"`
	} `json:"variants"`
	LeftOut []struct {
		forms
		Error workbench.Refusal `json:"error"`
	} `json:"left_out"`
	Truncated bool `json:"truncated"`
	Review    bool `json:"review"`
}

type kept struct {
	Conflicts  policy.Conflicts   `json:"conflicts"`
	Count      count              `json:"count,omitempty"`
	CountExact bool               `json:"count_exact,omitempty"`
	Error      *workbench.Refusal `json:"error,omitempty"`
	Names      []struct {
		forms
		Table string `json:"table"`
	} `json:"names"`
	Truncated bool `json:"truncated"`
	Parents   []struct {
		forms
		Variants count            `json:"variants,omitempty"`
		Holder   workbench.Access `json:"holder"`
	} `json:"parents"`
}

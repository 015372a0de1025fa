package workbench

import (
	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/jsonout"
	"github.com/idnvar/idnvar/policy"
)

// A Listed is an entry of one of a zone's lists, as an answer gives it.
type Listed struct {
	List  string `json:"list"`
	Label string `json:"label" jsonschema:"The entry of the list, in Unicode form"`
}

// ListsOf is [policy.Zone.Listed]. It is never nil.
func ListsOf(zone *policy.Zone, name charprep.Name, provisioned ...policy.Variant) []Listed {
	found := []Listed{}
	for _, l := range zone.Listed(name, provisioned...) {
		found = append(found, Listed{l.List, l.Name.Label()})
	}
	return found
}

// String says so in a sentence.
func (l Listed) String() string {
	return "Matches " + display.Name(l.Label) + " on the list " + display.Name(l.List)
}

// HasLists reports whether s is a zone with a list, besides its own withheld names.
func (s *Source) HasLists() bool { return s.hasLists }

// Lists is [ListsOf], but nil if there is no list to speak of.
func (s *Source) Lists(name charprep.Name, provisioned ...policy.Variant) []Listed {
	if found := ListsOf(s.Zone, name, provisioned...); s.hasLists || len(found) > 0 {
		return found
	}
	return nil
}

// Lists is [Source.Lists] for the name, even if it is refused.
func (v *Verdict) Lists() []Listed {
	if v.source == nil {
		return nil
	}
	return v.source.Lists(v.Name, v.provisioned...)
}

func appendLists(b []byte, lists []Listed) []byte {
	if lists == nil {
		return b
	}
	b = append(b, `,"lists":[`...)
	for i, l := range lists {
		b = jsonout.String(append(jsonout.Comma(b, i), `{"list":`...), l.List)
		b = append(jsonout.String(append(b, `,"label":`...), l.Label), '}')
	}
	return append(b, ']')
}

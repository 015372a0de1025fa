package explain

import (
	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// A Link is a name that two sets have in common.
type Link struct {
	Shared workbench.Name `json:"shared"`
	// First and Second are the tables that make it a variant of each name. A list is empty
	// if it is that name itself.
	First  []string `json:"first_tables"`
	Second []string `json:"second_tables"`
}

// linkOf returns nil if two names under one parent share nothing that can be shown.
func linkOf(zone *policy.Zone, a, b charprep.Name) *Link {
	names := [2]charprep.Name{a, b}
	var in [2][]*variants.Table
	var sets [2]*variants.Set
	for i, name := range names {
		var err error
		in[i] = zone.RelatingTo(name)
		if sets[i], err = variants.Of(name, in[i]...); err != nil {
			return nil
		}
	}
	// One of the two says more than a third name does.
	var shared charprep.Name
	switch {
	case has(sets[0], b):
		shared = b
	case has(sets[1], a):
		shared = a
	default:
		if shared, _, _ = sets[0].Shared(sets[1]); shared.IsZero() {
			return nil
		}
	}
	giving := func(i int) []string {
		found := []string{}
		for _, t := range in[i] {
			if set, err := variants.Of(names[i], t); err == nil && shared.Label() != names[i].Label() && has(set, shared) {
				found = append(found, t.Name())
			}
		}
		return found
	}
	return &Link{workbench.NameOf(shared), giving(0), giving(1)}
}

func has(set *variants.Set, name charprep.Name) bool {
	_, found, _ := set.Match(name)
	return found
}

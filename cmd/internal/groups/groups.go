// Package groups is the JSON of a report on related domains, which idnvard and the HTTP API
// both give.
package groups

import "github.com/idnvar/idnvar/policy"

// A Group is a [policy.Group].
type Group struct {
	Zone    string         `json:"zone"`
	Verdict policy.Verdict `json:"verdict"`
	New     *bool          `json:"new" jsonschema:"Whether the latest change of tables made it. Null if that is not known"`
	Names   []Name         `json:"names" jsonschema:"Oldest first"`
}

// A Name is one provisioned name of a group.
type Name struct {
	Name       string `json:"name"`
	Unicode    string `json:"unicode"`
	VariantOf  string `json:"variant_of,omitempty"`
	Registrar  string `json:"registrar"`
	Registrant string `json:"registrant"`
}

// Of describes a group in a zone.
func Of(zone *policy.Zone, g policy.Group) Group {
	out := Group{Zone: zone.Parents()[0].Name().ASCII(), Verdict: g.Verdict}
	if g.Novelty != "" {
		out.New = new(g.Novelty == policy.NewGroup)
	}
	for _, r := range g.Records {
		n := Name{r.Name.ASCII(), r.Name.Unicode(), r.Primary.ASCII(), r.Holder.Registrar, r.Holder.Registrant}
		if n.VariantOf == n.Name {
			n.VariantOf = ""
		}
		out.Names = append(out.Names, n)
	}
	return out
}

// Counts end a report, since a large zone has many groups that need no decision.
type Counts struct {
	All     Tally `json:"all"`
	New     Tally `json:"new"`
	Undated Tally `json:"undated" jsonschema:"The groups that cannot be called new or old"`
}

// Add counts a group.
func (c *Counts) Add(g policy.Group) {
	if c.All.add(g.Verdict); g.Novelty == policy.NewGroup {
		c.New.add(g.Verdict)
	} else if g.Novelty == "" {
		c.Undated.add(g.Verdict)
	}
}

// A Tally counts groups by their verdicts.
type Tally struct {
	Conflict int `json:"conflict"`
	Unclear  int `json:"unclear"`
	Related  int `json:"related"`
	Apart    int `json:"apart,omitempty"`
}

func (t *Tally) add(v policy.Verdict) {
	switch v {
	case policy.VerdictConflict:
		t.Conflict++
	case policy.VerdictUnclear:
		t.Unclear++
	case policy.VerdictRelated:
		t.Related++
	case policy.VerdictApart:
		t.Apart++
	}
}

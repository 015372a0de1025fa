package serve

import (
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

type zones struct {
	Zones []zoneSummary `json:"zones"`
}

type zoneSummary struct {
	parentSummary
	Profile      profileName      `json:"profile"`
	Conflicts    policy.Conflicts `json:"conflicts"`
	Keyer        variants.KeyerID `json:"keyer" jsonschema:"Changes when the keys do"`
	Policy       policy.Digest    `json:"policy" jsonschema:"Changes with the tables, and with the rules on holders and conflicts"`
	VariantZones []parentSummary  `json:"variant_zones"`
}

type parentSummary struct {
	Name   string         `json:"name"`
	ASCII  string         `json:"ascii"`
	Tables []tableSummary `json:"tables"`
}

type tableSummary struct {
	Name    policy.Language `json:"name" jsonschema:"Picks the table, as one of languages"`
	Version string          `json:"version"`
	Digest  tables.Digest   `json:"digest"`
}

func listZones(c *catalog) zones {
	out := zones{make([]zoneSummary, len(c.zones))}
	for i, zone := range c.zones {
		var parents []parentSummary
		for _, p := range zone.Parents() {
			summary := parentSummary{Name: p.Name().Unicode(), ASCII: p.Name().ASCII()}
			for _, t := range p.Tables() {
				summary.Tables = append(summary.Tables, tableSummary(t))
			}
			parents = append(parents, summary)
		}
		p := c.parents[zone.Name().ASCII()]
		out.Zones[i] = zoneSummary{parents[0], profileName(zone.Profile().String()), zone.Conflicts(), p.keyer, p.policy, parents[1:]}
	}
	return out
}

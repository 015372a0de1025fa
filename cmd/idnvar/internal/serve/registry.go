package serve

// The operations for a registry that keeps its own names.

import (
	"context"
	"errors"
	"net/http"
	"strings"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench/decide"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

type decideRequest struct {
	Name string `json:"name"`
	scope
	Holder     decide.Holder   `json:"holder"`
	Variants   []string        `json:"variants,omitempty" jsonschema:"To provision besides the recommended ones. One that is unavailable refuses the name"`
	Registered []decide.Record `json:"registered,omitempty" jsonschema:"Every stored record with the name's key, under every parent of the zone, in any order"`
}

// Outside a zone each language has keys of its own, so an applicant could escape a related
// name by choosing another.
func needZone(c *catalog) error {
	if len(c.zones) == 0 {
		return gate.Errorf(http.StatusUnprocessableEntity, codeZoneRequired, "only a zone can say who may have a name; start the server with --zone")
	}
	return nil
}

func decideName(_ context.Context, c *catalog, in *decideRequest) (none decide.Decision, _ error) {
	if in.Name == "" {
		return none, missing("name")
	}
	if err := needZone(c); err != nil {
		return none, err
	}
	f, err := in.in(c)
	if err != nil {
		return none, err
	}
	for i, text := range in.Variants {
		in.Variants[i] = namelist.Trim(text)
	}
	s, err := f.find(namelist.Trim(in.Name))
	if err != nil {
		return none, err
	}
	if s.refusal != nil {
		return decide.Refused(s.refusal), nil //nolint:nilerr // a refused name is an answer
	}
	d, err := decide.Decide(s.source, decide.Application{Name: s.text, Holder: in.Holder, Variants: in.Variants, Registered: in.Registered})
	if e, ok := errors.AsType[*decide.RecordError](err); ok {
		status, code := http.StatusUnprocessableEntity, codeBadRecord
		if errors.Is(e, decide.ErrOtherKeyer) {
			status, code = http.StatusConflict, codeOtherKeyer
		}
		return none, gate.Errorf(status, code, "/registered/%d: %v", e.Index, e)
	}
	return d, err
}

type recordsRequest struct {
	decide.Domain
	target
}

type records struct {
	Records []decide.Record `json:"records"`
}

func makeRecords(_ context.Context, c *catalog, in *recordsRequest) (out records, _ error) {
	if err := needZone(c); err != nil {
		return out, err
	}
	zone, err := c.named(in.Zone)
	if err == nil && zone == nil { // no profile may take the name, but one takes its parent
		if _, above, _ := strings.Cut(in.Name, "."); above != "" {
			zone, err = c.named(above)
		} else {
			err = gate.Errorf(http.StatusUnprocessableEntity, gate.CodeBadRequest, "/name must be a whole name, with its zone")
		}
	}
	if err != nil {
		return out, err
	}
	if err := in.expect(zone); err != nil {
		return out, err
	}
	if out.Records, err = decide.Records(zone.Zone, in.Domain); err != nil {
		return out, gate.Errorf(http.StatusUnprocessableEntity, gate.CodeBadRequest, "%v", err)
	}
	return out, nil
}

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

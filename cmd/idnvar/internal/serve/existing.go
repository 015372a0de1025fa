package serve

import (
	"cmp"
	"context"
	"fmt"
	"net/http"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/groups"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
)

// This file takes in the domains that a registry has already, and reports on them.

// maxOrder leaves a float room to count on by ones.
const maxOrder = 1 << 52

type recordsRequest struct {
	Name      string            `json:"name"`
	Languages []policy.Language `json:"languages,omitempty"`
	Holder    party             `json:"holder"`
	Variants  []variant         `json:"variants,omitempty"`
	Order     order             `json:"order" jsonschema:"From 1 up, and lower for an older domain: its row number or time of creation, or the order in its record"`
	Apart     policy.Mark       `json:"apart,omitempty" jsonschema:"As its record had it, if it is getting new keys"`
	target
}

type variant struct {
	Name   string        `json:"name"`
	Status policy.Status `json:"status,omitempty" jsonschema:"active, the default, or reserved"`
}

type records struct {
	Records  []record  `json:"records"`
	Warnings []refusal `json:"warnings,omitempty" jsonschema:"Why the zone would refuse the domain today. Store its records all the same"`
}

func makeRecords(_ context.Context, c *catalog, in *recordsRequest) (out records, _ error) {
	zone, err := in.zoneOf(c, in.Name)
	if err != nil {
		return out, err
	}
	b, err := in.bundle(zone)
	if err != nil {
		return out, gate.Errorf(http.StatusUnprocessableEntity, gate.CodeBadRequest, "%v", err)
	}
	out.Records = (&shelf{zone: zone, orders: map[string]order{b.Primary.ASCII(): in.Order}}).seal(zone.Records(b))
	if problem := zone.Audit(b); problem != nil {
		out.Warnings = append(out.Warnings, *refusalOf(problem))
	}
	return out, nil
}

func (in *recordsRequest) bundle(zone *policy.Zone) (_ policy.Bundle, err error) {
	if in.Order < 1 || in.Order > maxOrder {
		return policy.Bundle{}, fmt.Errorf("the order must be from 1 to %d, and lower for an older domain", int64(maxOrder))
	}
	domain := policy.Existing{Languages: in.Languages, Holder: policy.Holder(in.Holder), Apart: in.Apart}
	domain.Name, err = exactly(in.Name)
	for _, v := range in.Variants {
		name, failure := exactly(v.Name)
		domain.Variants, err = append(domain.Variants, policy.Variant{Name: name, Status: cmp.Or(v.Status, policy.Active)}), cmp.Or(err, failure)
	}
	if err != nil {
		return policy.Bundle{}, err
	}
	return zone.BundleOf(domain)
}

// exactly reads a whole name, and never maps it to another, as Nameprep would faß to fass.
// It may end in the dot that a zone file gives it.
func exactly(text string) (charprep.Name, error) {
	name, err := workbench.Prepare(charprep.Legacy, text)
	switch {
	case err != nil:
		return name, fmt.Errorf("%.253q is not a name as a registry holds it; give its ASCII form: %w", text, err)
	case name.Parent().IsZero():
		return name, fmt.Errorf("%s is only a label; give the whole name, with its zone", name)
	}
	return name, nil
}

type groupsRequest struct {
	target
	Registered []record `json:"registered,omitempty" jsonschema:"Every stored record of one key, or of several, in any order"`
}

type report struct {
	Groups []groups.Group `json:"groups"`
	Counts groups.Counts  `json:"counts"`
}

func findGroups(ctx context.Context, c *catalog, in *groupsRequest) (report, error) {
	out, first := report{Groups: []groups.Group{}}, ""
	if len(in.Registered) > 0 {
		first = in.Registered[0].Name
	}
	zone, err := in.zoneOf(c, first)
	if err := cmp.Or(err, needAll(in.Registered)); err != nil {
		return out, err
	}
	registered, err := open(zone, in.Registered)
	if err != nil {
		return out, err
	}
	found, err := zone.Groups(ctx, registered.records)
	if policy.CodeOf(err) != "" {
		return out, gate.Errorf(http.StatusUnprocessableEntity, codeBadRecord, "%v", err)
	}
	for _, g := range found {
		out.Groups = append(out.Groups, groups.Of(zone, g))
		out.Counts.Add(g)
	}
	return out, err
}

package serve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// This file is a check or a create, for a registry that keeps its own records.

type decideRequest struct {
	Name string `json:"name"`
	scope
	Holder     party    `json:"holder"`
	Variants   []string `json:"variants,omitempty" jsonschema:"To provision besides the recommended ones. One that is unavailable refuses the name"`
	Registered []record `json:"registered,omitempty" jsonschema:"Every stored record with the name's key, under every parent of the zone, in any order"`
}

type decision struct {
	Available bool               `json:"available"`
	Error     *refusal           `json:"error,omitempty"`
	Warnings  []refusal          `json:"warnings,omitempty" jsonschema:"Signs that the wrong records were passed"`
	Key       *variants.Key      `json:"key,omitempty" jsonschema:"As validate gives it. Absent if the zone refuses the name whatever is registered"`
	Keyer     variants.KeyerID   `json:"keyer,omitempty" jsonschema:"Identifies the function behind the keys"`
	Offers    []offer            `json:"offers" jsonschema:"The variants asked for, and then the recommended ones"`
	Lists     []workbench.Listed `json:"lists,omitzero" jsonschema:"In a zone with lists, the entries that the name or a variant in records is, or is related to"`
	Truncated bool               `json:"truncated" jsonschema:"More variants are recommended than a bundle may hold"`
	Review    bool               `json:"review" jsonschema:"The zone's creates wait for offline review"`
	Records   []record           `json:"records" jsonschema:"What to store, the primary first. Empty unless the name is available"`
}

type offer struct {
	forms
	Recommended bool     `json:"recommended"`
	Available   bool     `json:"available"`
	Error       *refusal `json:"error,omitempty"`
}

type refusal struct {
	workbench.Refusal
	Name     *workbench.Name `json:"name,omitempty" jsonschema:"The name refused, which may be a variant"`
	Conflict *workbench.Name `json:"conflict,omitempty" jsonschema:"The name that stands in its way"`
}

// refusalOf takes a nil *policy.Error for no refusal.
func refusalOf(err error) *refusal {
	e, ofPolicy := errors.AsType[*policy.Error](err)
	if err == nil || ofPolicy && e == nil {
		return nil
	}
	r := &refusal{Refusal: *workbench.RefusalOf(err)}
	if ofPolicy {
		r.Name = new(workbench.NameOf(e.Name))
	}
	if ofPolicy && !e.Conflict.IsZero() {
		r.Conflict = new(workbench.NameOf(e.Conflict))
	}
	return r
}

func decideName(_ context.Context, c *catalog, in *decideRequest) (decision, error) {
	d := decision{Offers: []offer{}, Records: []record{}}
	if in.Name == "" {
		return d, missing("name")
	}
	f, err := in.in(c)
	if err := cmp.Or(c.needZone(), err); err != nil {
		return d, err
	}
	s, err := f.find(namelist.Trim(in.Name))
	if err != nil {
		return d, err
	}
	if s.refusal != nil {
		d.Error = refusalOf(s.refusal)
		return d, nil //nolint:nilerr // a refused name is an answer
	}
	registered, err := open(s.source.Zone, in.Registered)
	if err == nil {
		d.decide(s, in, registered)
	}
	return d, err
}

func (d *decision) decide(s subject, in *decideRequest, registered *shelf) {
	zone := s.source.Zone
	d.Keyer, d.Review = zone.KeyerID(), zone.Review()
	var e *policy.Evaluation
	name, err := s.source.Prepare(s.text)
	if err == nil {
		e, err = s.source.Evaluate(name)
		d.Lists = s.source.Lists(name)
	}
	if err != nil {
		d.Error = refusalOf(err)
		d.Error.Refusal = *s.source.Refusal(s.text, err)
		return
	}
	d.Key, d.Warnings = new(e.Key()), strays(in.Registered, e.Key())
	explicit := make([]charprep.Name, len(in.Variants))
	for i, text := range in.Variants {
		if explicit[i], err = workbench.PrepareUnder(name.Parent(), s.source.Profile(), namelist.Trim(text)); err != nil {
			d.Error = refusalOf(err)
			d.Error.Message = fmt.Sprintf("variant %d: %v", i+1, err)
			return
		}
	}
	got := e.Create(policy.Holder(in.Holder), registered.records, explicit...)
	d.Available, d.Error, d.Truncated = got.Refusal == nil, refusalOf(got.Refusal), got.Truncated
	for _, o := range got.Offers {
		d.Offers = append(d.Offers, offer{forms{o.Name.Unicode(), o.Name.ASCII()}, o.Recommended, o.Refusal == nil, refusalOf(o.Refusal)})
	}
	d.Lists = s.source.Lists(name, got.Bundle.Variants...)
	d.Records = registered.seal(zone.Records(got.Bundle))
}

// strays warns of a record with another key. It does no harm in itself, but a caller who
// has looked up the wrong key has missed the names that matter.
func strays(registered []record, key variants.Key) []refusal {
	i := slices.IndexFunc(registered, func(r record) bool { return r.Key != key })
	if i < 0 {
		return nil
	}
	message := fmt.Sprintf("/registered/%d: the record of %s has another key than the name, so it has no say; make sure that you passed all those with the key %q", i, registered[i].Name, key)
	return []refusal{{Refusal: workbench.Refusal{Code: "other-key", Message: message}}}
}

package serve

import (
	"context"
	"fmt"
	"net/http"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
)

// This file is the steps that change a registered domain: an update and a transfer.

// A domainRequest is about a domain that the caller has records of.
type domainRequest struct {
	Name string `json:"name"`
	target
	Registered []record `json:"registered,omitempty" jsonschema:"Every stored record with the name's key, every record of those domains, and all that share a key with them"`
}

type updateRequest struct {
	domainRequest
	Changes []change `json:"changes" jsonschema:"Made in order: all of them, or none"`
}

type change struct {
	Op   policy.Op `json:"op"`
	Name string    `json:"name"`
}

var ops = []policy.Op{policy.Add, policy.Remove, policy.Activate, policy.Reserve, policy.Promote}

type transferRequest struct {
	domainRequest
	Holder party    `json:"holder"`
	Agreed []string `json:"agreed,omitempty" jsonschema:"The domains that were listed when the transfer was requested. It is refused if it would now take another"`
}

type edit struct {
	Allowed bool            `json:"allowed"`
	Error   *refusal        `json:"error,omitempty"`
	Domains []charprep.Name `json:"domains" jsonschema:"Those that are changed or made, the named one first"`
	Put     []record        `json:"put" jsonschema:"To store, each in place of any record with its name"`
	Delete  []charprep.Name `json:"delete" jsonschema:"The names whose records go. None of them is in put"`
	Review  bool            `json:"review" jsonschema:"The update adds a name, and the zone wants that reviewed before it is published"`
}

func update(_ context.Context, c *catalog, in *updateRequest) (edit, error) {
	if len(in.Changes) == 0 {
		return edit{}, missing("changes")
	}
	for i, step := range in.Changes {
		if !slices.Contains(ops, step.Op) {
			return edit{}, gate.Errorf(http.StatusUnprocessableEntity, gate.CodeBadRequest, "/changes/%d/op is %.40q, and must be one of %s", i, step.Op, ops)
		}
	}
	return in.edit(c, func(name charprep.Name, registered *shelf) (_ policy.Edit, err error) {
		changes := make([]policy.Change, len(in.Changes))
		for i, step := range in.Changes {
			changes[i].Op = step.Op
			if changes[i].Name, err = workbench.HeldUnder(registered.zone.For(name), step.Name); err != nil {
				return policy.Edit{}, fmt.Errorf("change %d: %w", i+1, err)
			}
		}
		return registered.zone.Update(name, registered.records, changes...)
	})
}

func transfer(ctx context.Context, c *catalog, in *transferRequest) (edit, error) {
	if err := needAll(in.Registered); err != nil {
		return edit{}, err
	}
	return in.edit(c, func(name charprep.Name, registered *shelf) (policy.Edit, error) {
		t := policy.Transfer{Name: name, To: policy.Holder(in.Holder)}
		if in.Agreed != nil {
			t.Agreed = make([]charprep.Name, len(in.Agreed))
		}
		for i, text := range in.Agreed {
			var err error
			if t.Agreed[i], err = workbench.HeldUnder(registered.zone.For(name), text); err != nil {
				return policy.Edit{}, fmt.Errorf("agreed domain %d: %w", i+1, err)
			}
		}
		return registered.zone.Transfer(ctx, t, registered.records)
	})
}

// needAll refuses a list of records that may have been cut short by the limit of a query.
func needAll(registered []record) error {
	if len(registered) == maxRecords {
		return gate.Errorf(http.StatusRequestEntityTooLarge, gate.CodeTooLarge, "/registered has more items than the limit of %d", maxRecords-1)
	}
	return nil
}

// edit answers with what step decides. An error of step's is a refusal.
func (in *domainRequest) edit(c *catalog, step func(charprep.Name, *shelf) (policy.Edit, error)) (edit, error) {
	out := edit{Domains: []charprep.Name{}, Put: []record{}, Delete: []charprep.Name{}}
	if in.Name == "" {
		return out, missing("name")
	}
	zone, err := in.zoneOf(c, in.Name)
	if err != nil {
		return out, err
	}
	registered, err := open(zone, in.Registered)
	if err != nil {
		return out, err
	}
	var e policy.Edit
	name, err := workbench.HeldUnder(zone, in.Name)
	if err == nil {
		e, err = step(name, registered)
	}
	if out.Error = refusalOf(err); err != nil && policy.CodeOf(err) == "" {
		out.Error.Message = err.Error() // which says whose name cannot be read
	}
	out.Allowed, out.Put = out.Error == nil, registered.seal(slices.Concat(e.Insert, e.Update))
	out.Review = zone.Review() && len(e.Insert) > 0
	for _, b := range e.Domains {
		out.Domains = append(out.Domains, b.Primary)
	}
	for _, name := range e.Delete {
		if !slices.ContainsFunc(out.Put, func(r record) bool { return r.Name == name.ASCII() }) {
			out.Delete = append(out.Delete, name)
		}
	}
	return out, nil
}

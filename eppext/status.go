package eppext

// A status binds a whole bundle, and must not be escaped by moving a name out of
// that bundle or by getting a related name published elsewhere. This file says
// which statuses stand in the way of what. docs/reference/epp.md has it as a table.

import (
	"context"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

var (
	pending          = []epp.StatusValue{epp.PendingCreate, epp.PendingDelete, epp.PendingRenew, epp.PendingTransfer, epp.PendingUpdate}
	updateProhibited = []epp.StatusValue{epp.ClientUpdateProhibited, epp.ServerUpdateProhibited}
	deleteProhibited = []epp.StatusValue{epp.ClientDeleteProhibited, epp.ServerDeleteProhibited}
)

// firstStatus returns the first status of a primary that is among values, or "".
// It reads each domain once, so it is for use before the repository is changed.
func (r *request) firstStatus(ctx context.Context, primary charprep.Name, values ...epp.StatusValue) (epp.StatusValue, error) {
	statuses, known := r.statuses[primary.ASCII()]
	if !known {
		domain, err := r.repo.Domain(ctx, primary, primary)
		if err != nil {
			return "", err
		}
		if r.statuses == nil {
			r.statuses = make(map[string][]epp.Status)
		}
		statuses, r.statuses[primary.ASCII()] = domain.Statuses, domain.Statuses
	}
	for _, s := range statuses {
		if slices.Contains(values, s.Value) {
			return s.Value, nil
		}
	}
	return "", nil
}

// permit checks that the client sponsors the target, that it is a primary, and
// that none of the prohibitions and nothing pending stands in the way.
func (r *request) permit(ctx context.Context, t *target, prohibitions ...epp.StatusValue) error {
	if err := r.needSponsor(t); err != nil {
		return err
	}
	if err := t.needPrimary(epp.AssociationProhibits); err != nil {
		return err
	}
	status, err := r.firstStatus(ctx, t.name, slices.Concat(prohibitions, pending)...)
	if status != "" {
		return epp.Errorf(epp.StatusProhibits, t.element, "%s has the status %s", t.spell(t.name), status)
	}
	return err
}

// permitRemoval refuses to delete a variant of a domain that may not be deleted.
//
// A domain on serverHold may lose a variant, because the hold keeps related names from being
// created. But after an import or a change of tables a variant may no longer be related to
// its primary. Such a one could be created again and published, so it must stay.
func (r *request) permitRemoval(ctx context.Context, t *target, variant charprep.Name, element *epp.Element) error {
	status, err := r.firstStatus(ctx, t.name, deleteProhibited...)
	if status == "" && err == nil {
		if status, err = r.firstStatus(ctx, t.name, epp.ServerHold); status != "" {
			var related bool
			if related, err = t.ledger.Zone().Related(t.name, variant); related {
				return nil
			}
		}
	}
	if status == "" || err != nil {
		return Refusal(err, element)
	}
	return epp.Errorf(epp.StatusProhibits, element, "%s has the status %s, which keeps its variants too", t.spell(t.name), status)
}

// An arrival is some names that join a bundle or become active in it.
type arrival struct {
	names    []charprep.Name
	own      []charprep.Name // the primaries that the command makes or changes
	reviewed bool            // an operator will see the names before they are published
}

// arrivalOf is the arrival of a new domain with its variants.
func arrivalOf(zone *policy.Zone, b policy.Bundle) arrival {
	return arrival{names: namesOf(b), own: []charprep.Name{b.Primary}, reviewed: zone.Review()}
}

func namesOf(b policy.Bundle) []charprep.Name {
	names := []charprep.Name{b.Primary}
	for _, v := range b.Variants {
		names = append(names, v.Name)
	}
	return names
}

// An obstacle is a status of another domain that keeps a name out. It is zero if there is none.
type obstacle struct {
	name, domain charprep.Name
	status       epp.StatusValue
}

var obstacleReasons = map[epp.StatusValue]string{
	epp.ServerHold:      "Related domain is on hold",
	epp.PendingCreate:   "Related domain awaits review",
	epp.PendingTransfer: "Related domain is in transfer",
}

// reason words the obstacle for a check.
func (o obstacle) reason() string { return obstacleReasons[o.status] }

// refusal words it for a command.
func (o obstacle) refusal(element *epp.Element) error {
	if o.status == "" {
		return nil
	}
	like := epp.Name(element.Token())
	return epp.Errorf(epp.StatusProhibits, element, "%s: the related domain %s has the status %s", Spell(o.name, like), Spell(o.domain, like), o.status)
}

// StatusInTheWay says which status would refuse the create of a bundle that the policy allows:
// for which of its names, and on which related domain. The status is empty if none would.
func StatusInTheWay(ctx context.Context, repo Repository, zone *policy.Zone, b policy.Bundle) (name, domain charprep.Name, _ epp.StatusValue, _ error) {
	r := &request{repo: repo}
	o, err := r.obstacle(ctx, r.ledger(zone), arrivalOf(zone, b))
	return o.name, o.domain, o.status, err
}

// obstacle looks at the domains that are related to names which the policy allows.
// It gives the same answer before and after the ledger has recorded them.
func (r *request) obstacle(ctx context.Context, ledger *policy.Ledger, a arrival) (obstacle, error) {
	unpublished := []epp.StatusValue{epp.ServerHold}
	if !a.reviewed {
		unpublished = append(unpublished, epp.PendingCreate)
	}
	grouped := make(map[string]bool)
	for _, name := range a.names {
		related, err := ledger.Related(ctx, name)
		if err != nil {
			return obstacle{}, err
		}
		for _, b := range related {
			o, err := r.firstAmong(ctx, a, []policy.Bundle{b}, unpublished...)
			if err == nil && o.status == "" && !grouped[b.Primary.ASCII()] && ledger.Zone().Binds(name, b) {
				o, err = r.inTransfer(ctx, ledger, a, b, grouped)
			}
			if o.name = name; o.status != "" || err != nil {
				return o, err
			}
		}
	}
	return obstacle{}, nil
}

// inTransfer keeps a name out of a group that is about to change sponsor: the
// transfer would take it along, and nobody has authorised that.
func (r *request) inTransfer(ctx context.Context, ledger *policy.Ledger, a arrival, member policy.Bundle, grouped map[string]bool) (obstacle, error) {
	group, err := ledger.Together(ctx, member.Primary)
	if err != nil {
		return obstacle{}, err
	}
	for _, b := range group {
		grouped[b.Primary.ASCII()] = true
	}
	return r.firstAmong(ctx, a, group, epp.PendingTransfer)
}

// firstAmong finds a domain, other than the arrival's own, with one of the statuses.
func (r *request) firstAmong(ctx context.Context, a arrival, domains []policy.Bundle, values ...epp.StatusValue) (obstacle, error) {
	for _, b := range domains {
		if contains(a.own, b.Primary) {
			continue
		}
		if status, err := r.firstStatus(ctx, b.Primary, values...); status != "" || err != nil {
			return obstacle{domain: b.Primary, status: status}, err
		}
	}
	return obstacle{}, nil
}

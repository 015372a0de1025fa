package registry

import (
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// When an operator has made an exception in the ledger, the registry's own rows follow, and
// the registrars are told.

// NeedRegistrar refuses an identifier that has no account.
func (t *Tx) NeedRegistrar(ctx context.Context, id epp.ClientID) error {
	known, err := t.Names(ctx, "SELECT id FROM idnvard_registrars WHERE id = $1", id)
	if len(known) == 0 && err == nil {
		err = fmt.Errorf("there is no registrar %q", id)
	}
	return err
}

// FollowCreate stores the domain of a new bundle, for a year and with a random password.
func (t *Tx) FollowCreate(ctx context.Context, b policy.Bundle, reason string) error {
	d := &Domain{Object: Object{Name: Stored(b.Primary), Sponsor: epp.ClientID(b.Holder.Registrar)}, Registrant: epp.ContactID(b.Holder.Registrant), AuthInfo: NewID()}
	if err := t.ImportDomains(ctx, []*Domain{d}); err != nil {
		return err
	}
	return t.tellOf(ctx, b, "Created by the registry: "+reason)
}

// FollowJoin tells the sponsor of domains that have been joined. A transfer that was pending
// for some of them is cancelled, since it would now take the rest.
func (t *Tx) FollowJoin(ctx context.Context, group []policy.Bundle, reason string) error {
	for _, b := range group {
		if err := t.cancelTransfer(ctx, Stored(b.Primary)); err != nil {
			return err
		}
		if err := t.tellOf(ctx, b, "Joined with its related domains by the registry: "+reason); err != nil {
			return err
		}
	}
	return nil
}

// tellOf queues a message about a domain for its sponsor.
func (t *Tx) tellOf(ctx context.Context, b policy.Bundle, message string) error {
	d, err := t.DomainRow(ctx, Stored(b.Primary))
	if err != nil {
		return err
	}
	return t.tell(ctx, d, message)
}

func (t *Tx) tell(ctx context.Context, d *Domain, message string) error {
	data := epp.DomainData{Name: d.Name, ROID: d.ROID, Registrant: d.Registrant, History: d.history()}
	return t.enqueue(ctx, d.Sponsor, message, data.Element())
}

// FollowMove gives domains the holders that the ledger has just given their bundles. As
// after a transfer, their subordinate hosts go with them and each group gets a new password.
// A transfer that was pending is cancelled.
func (t *Tx) FollowMove(ctx context.Context, moved []policy.Moved, reason string) error {
	byLoser := map[string][]policy.Moved{}
	for _, group := range moved {
		byLoser[group.From.Registrar] = append(byLoser[group.From.Registrar], group)
	}
	for _, losing := range slices.Sorted(maps.Keys(byLoser)) {
		if err := t.followMove(ctx, epp.ClientID(losing), byLoser[losing], "Moved by the registry: "+reason); err != nil {
			return err
		}
	}
	return nil
}

// followMove has a few statements for any number of domains, since there may be thousands.
func (t *Tx) followMove(ctx context.Context, losing epp.ClientID, moved []policy.Moved, message string) error {
	gaining := epp.ClientID(moved[0].Domains[0].Holder.Registrar)
	var domains [][3]string
	for _, group := range moved {
		password := NewID()
		for _, b := range group.Domains {
			domains = append(domains, [3]string{b.Primary.ASCII(), b.Holder.Registrant, password})
		}
	}
	list, _ := json.Marshal(domains) // strings cannot fail
	each := "json_each($1)"
	if t.store.Dialect() == sqlstore.PostgreSQL {
		each = "json_array_elements($1::text::json)"
	}
	each = "(SELECT value->>0 AS moved, value->>1 AS new_registrant, value->>2 AS password FROM " + each + ") AS v"

	pending, err := t.Names(ctx, "SELECT domain FROM idnvard_transfers WHERE status = $2 AND domain IN (SELECT moved FROM "+each+")", string(list), epp.Pending)
	for _, name := range pending {
		if err == nil {
			err = t.cancelTransfer(ctx, name)
		}
	}
	exec := func(statement string, args ...any) {
		if err == nil {
			err = t.Exec(ctx, statement, append([]any{string(list)}, args...)...)
		}
	}
	const update = "UPDATE idnvard_domains SET registrant = new_registrant, auth_info = password"
	if losing == gaining {
		exec(update+", updated = $2 FROM "+each+" WHERE name = moved", millis{&t.now})
		for _, group := range moved {
			for i := 0; i < len(group.Domains) && err == nil; i++ {
				err = t.tellOf(ctx, group.Domains[i], message)
			}
		}
		return err
	}
	exec(update+", sponsor = $2, transferred = $3 FROM "+each+" WHERE name = moved", gaining, millis{&t.now})
	exec("UPDATE idnvard_hosts SET sponsor = $2, transferred = $3 WHERE domain IN (SELECT moved FROM "+each+")", gaining, millis{&t.now})

	// The messages differ only in the name, which as an A-label needs no escaping.
	x := transfer{status: epp.ServerApproved, losing: losing, gaining: gaining, requested: t.now, acted: t.now}
	before, after, _ := strings.Cut(string(x.data("*").XML()), "*")
	for _, party := range []epp.ClientID{losing, gaining} {
		exec("INSERT INTO idnvard_messages (registrar, queued, message, data) SELECT $2, $3, $4, $5 || moved || $6 FROM "+each, party, millis{&t.now}, message, before, after)
	}
	return err
}

// Holders lists the domains in a zone with their holders, by the registry's own rows.
func (t *Tx) Holders(ctx context.Context, zone *policy.Zone) iter.Seq2[policy.Existing, error] {
	type held struct {
		name string
		policy.Holder
	}
	return func(yield func(policy.Existing, error) bool) {
		for after := ""; ; {
			page, err := rows(ctx, t, func(h *held) []any { return []any{&h.name, &h.Registrar, &h.Registrant} },
				"SELECT name, sponsor, registrant FROM idnvard_domains WHERE name > $1 ORDER BY name LIMIT 2000", after)
			if len(page) == 0 {
				if err != nil {
					yield(policy.Existing{}, err)
				}
				return
			}
			for _, h := range page {
				domain := policy.Existing{Holder: h.Holder}
				if err := domain.Name.UnmarshalText([]byte(h.name)); err != nil {
					yield(domain, fmt.Errorf("the row of idnvard_domains for %q is damaged: %w", h.name, err))
					return
				}
				if after = h.name; zone.Contains(domain.Name) && !yield(domain, nil) {
					return
				}
			}
		}
	}
}

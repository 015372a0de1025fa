package registry

import (
	"cmp"
	"context"

	"github.com/idnvar/idnvar/eppext/epp"
)

// NameServers returns the name servers of a primary and of each of its variants
// that has its own.
func (t *Tx) NameServers(ctx context.Context, primary epp.Name) (map[epp.Name][]epp.Name, error) {
	type link struct{ name, host epp.Name }
	links, err := rows(ctx, t, func(l *link) []any { return []any{&l.name, &l.host} },
		"SELECT name, host FROM idnvard_delegations WHERE domain = $1 ORDER BY name, host", primary)
	servers := make(map[epp.Name][]epp.Name)
	for _, l := range links {
		servers[l.name] = append(servers[l.name], l.host)
	}
	return servers, err
}

// subordinates returns the hosts under a primary, or under one of its variants.
func (t *Tx) subordinates(ctx context.Context, primary, name epp.Name) ([]epp.Name, error) {
	return t.Names(ctx, "SELECT name FROM idnvard_hosts WHERE domain = $1 AND superordinate = $2 ORDER BY name", primary, name)
}

// delegate removes name servers from a primary or one of its variants, and adds others.
// A refusal comes before any change.
func (t *Tx) delegate(ctx context.Context, primary, name epp.Name, remove, add []epp.Name) error {
	if len(remove)+len(add) == 0 {
		return nil
	}
	servers, err := t.NameServers(ctx, primary)
	if err == nil {
		_, err = Edit(servers[name], remove, add, MaxNameServers, t.quoteNameServer)
	}
	if err != nil {
		return err
	}
	for _, host := range add {
		// The lock keeps the host from being deleted or renamed meanwhile.
		known, err := t.Names(ctx, t.locking("SELECT name FROM idnvard_hosts WHERE name = $1", "FOR KEY SHARE"), host)
		if len(known) == 0 {
			return cmp.Or(err, epp.Errorf(epp.ObjectDoesNotExist, t.quoteNameServer(host), "there is no host %s: create it first", host))
		}
	}
	for _, host := range remove {
		if err := t.Exec(ctx, "DELETE FROM idnvard_delegations WHERE domain = $1 AND name = $2 AND host = $3", primary, name, host); err != nil {
			return err
		}
	}
	for _, host := range add {
		if err := t.Exec(ctx, "INSERT INTO idnvard_delegations (domain, name, host) VALUES ($1, $2, $3)", primary, name, host); err != nil {
			return err
		}
	}
	return nil
}

func (t *Tx) quoteNameServer(host epp.Name) *epp.Element {
	if t.cmd != nil && t.cmd.Body.Is(epp.IDN, "update") {
		return epp.IDN.Text("ns", string(host))
	}
	return epp.Domain.Text("hostObj", string(host))
}

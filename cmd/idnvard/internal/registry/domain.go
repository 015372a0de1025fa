package registry

import (
	"context"
	"fmt"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A Domain is the row of a primary.
type Domain struct {
	Object
	Registrant epp.ContactID `json:"registrant,omitempty"`
	Contacts   []contact     `json:"contacts,omitempty"`
	AuthInfo   string        `json:"auth_info,omitempty"`
	Expires    time.Time     `json:"expires,omitzero"`
}

type contact struct {
	Type epp.ContactType `json:"type,omitempty"`
	ID   epp.ContactID   `json:"id"`
}

const (
	domainColumns = objectColumns + ", registrant, contacts, auth_info, expires"
	domainValues  = "($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)"
	insertDomain  = "INSERT INTO idnvard_domains (" + domainColumns + ") VALUES " + domainValues
)

func (d *Domain) fields() []any {
	return append(d.Object.fields(), &d.Registrant, list[contact]{&d.Contacts}, &d.AuthInfo, millis{&d.Expires})
}

// held reports whether the domain and its variants must stay out of the DNS.
func (d *Domain) held() bool {
	return d.first(epp.ClientHold, epp.ServerHold, epp.PendingCreate) != ""
}

// EditContacts removes some contacts, and adds others.
func (d *Domain) EditContacts(remove, add []epp.Contact) error {
	edited, err := Edit(d.ContactList(), remove, add, maxContacts, epp.Contact.Element)
	d.Contacts = convert(edited, func(c epp.Contact) contact { return contact(c) })
	return err
}

// ContactList returns the contacts as EPP has them.
func (d *Domain) ContactList() []epp.Contact {
	return convert(d.Contacts, func(c contact) epp.Contact { return epp.Contact(c) })
}

// Stored is the form in which the database has a name.
func Stored(name charprep.Name) epp.Name { return epp.Name(name.ASCII()) }

// DomainRow reads the row of a primary that the ledger has, and locks it for a writer.
func (t *Tx) DomainRow(ctx context.Context, primary epp.Name) (*Domain, error) {
	query := t.locking("SELECT "+domainColumns+" FROM idnvard_domains WHERE name = $1", "FOR NO KEY UPDATE")
	d, err := row(ctx, t, (*Domain).fields, query, primary)
	if d == nil && err == nil {
		err = fmt.Errorf("%s has a bundle and no domain", primary)
	}
	return d, err
}

func (t *Tx) saveDomain(ctx context.Context, d *Domain) error {
	return t.Exec(ctx, "UPDATE idnvard_domains SET ("+domainColumns+") = "+domainValues+" WHERE name = $1", d.fields()...)
}

// A registration is a domain with its bundle.
type registration struct {
	*Domain
	bundle  policy.Bundle
	ledger  *policy.Ledger
	element *epp.Element // that named it, to quote in errors
}

// provisioned finds the domain of a primary or a variant. A writer gets its locks.
func (t *Tx) provisioned(ctx context.Context, zone *policy.Zone, name charprep.Name, element *epp.Element) (*registration, error) {
	r := &registration{ledger: t.Ledger(zone), element: element}
	var err error
	if t.access == Write {
		err = r.ledger.Lock(ctx, name)
	}
	if err == nil {
		r.bundle, err = r.ledger.Info(ctx, name)
	}
	if err == nil {
		r.Domain, err = t.DomainRow(ctx, Stored(r.bundle.Primary))
	}
	return r, eppext.Refusal(err, element)
}

// primary finds the domain that a command names.
func (t *Tx) primary(ctx context.Context, text epp.Name) (*registration, error) {
	element := epp.Domain.Text("name", string(text))
	zone, name, err := t.Zones.Existing(text)
	if err != nil && !name.IsZero() {
		return nil, epp.Errorf(epp.ObjectDoesNotExist, element, "%v", err)
	}
	if err != nil {
		return nil, eppext.Refusal(err, element)
	}
	r, err := t.provisioned(ctx, zone, name, element)
	if err == nil && r.Name != Stored(name) {
		err = epp.Errorf(epp.AssociationProhibits, element, "%s is a variant of %s", text, eppext.Spell(r.bundle.Primary, text))
	}
	return r, err
}

// extend returns the end of a period that begins at start.
func (t *Tx) extend(start time.Time, period epp.Period) (time.Time, error) {
	end := period.After(start)
	if end.After(maxValidity.After(t.now)) {
		value := epp.Domain.Text("period", fmt.Sprint(int(period))).With("unit", "m")
		if period%12 == 0 {
			value = epp.Domain.Text("period", fmt.Sprint(int(period/12))).With("unit", "y")
		}
		return end, epp.Errorf(epp.ValuePolicyError, value, "a domain expires at most %d years from now", maxValidity/12)
	}
	return end, nil
}

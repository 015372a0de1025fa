// Package portfolio imports and exports the domains and hosts of a registry, as JSON lines.
package portfolio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A Record is one line of a portfolio, as export writes it and import reads it:
// a domain or a host.
type Record struct {
	Domain *domainRecord  `json:"domain,omitempty"`
	Host   *registry.Host `json:"host,omitempty"`
}

func (r Record) object() (objectKind, *registry.Object) {
	if r.Host != nil {
		return hostKind, &r.Host.Object
	}
	return domainKind, &r.Domain.Object
}

type domainRecord struct {
	registry.Domain
	Languages   []policy.Language `json:"languages,omitempty"`
	NameServers []epp.Name        `json:"name_servers,omitempty"`
	Variants    []variantRecord   `json:"variants,omitempty"`
	Apart       policy.Mark       `json:"apart,omitempty"`

	// Set by prepare.
	existing policy.Existing
}

type variantRecord struct {
	Name        epp.Name      `json:"name"`
	Status      policy.Status `json:"status"`
	NameServers []epp.Name    `json:"name_servers,omitempty"`
}

// delegates reports whether any of the names has name servers.
func (d *domainRecord) delegates() bool {
	return len(d.NameServers) > 0 || slices.ContainsFunc(d.Variants, func(v variantRecord) bool { return len(v.NameServers) > 0 })
}

// names returns the primary and then the variants.
func (d *domainRecord) names() []variantRecord {
	return append([]variantRecord{{Name: d.Name, NameServers: d.NameServers}}, d.Variants...)
}

// A preparer holds a record to what a command could have stored, so that every
// response about it is valid, and turns its names into A-labels.
type preparer struct {
	zones      *eppext.Zones
	registrars map[epp.ClientID]bool
}

func newPreparer(ctx context.Context, v registry.View) (preparer, error) {
	p := preparer{v.Zones, make(map[epp.ClientID]bool)}
	registrars, err := v.Registrars(ctx)
	for _, a := range registrars {
		p.registrars[a.ID] = true
	}
	return p, err
}

// composed undoes the decomposed accents that some editors save. A zone's profile
// may map nothing, but this cannot make one name into another.
func composed(name epp.Name) epp.Name { return epp.Name(norm.NFC.String(string(name))) }

func (p preparer) prepare(r Record) error {
	if r.Host != nil {
		return p.host(r.Host)
	}
	return p.domain(r.Domain)
}

func (p preparer) host(h *registry.Host) error {
	name, err := p.zones.Host(composed(h.Name))
	if err != nil {
		return err
	}
	addrs := h.Addrs
	h.Name, h.Addrs, h.Primary.Valid = registry.Stored(name.Name), nil, name.Zone != nil
	return cmp.Or(p.object(&h.Object, epp.Host), h.EditAddrs(nil, addrs, nil))
}

func (p preparer) domain(d *domainRecord) error {
	zone, name, err := p.zones.Existing(composed(d.Name))
	if err != nil {
		return err
	}
	d.Name = registry.Stored(name)
	d.existing = policy.Existing{Name: name, Languages: d.Languages, Apart: d.Apart, Holder: policy.Holder{Registrar: string(d.Sponsor), Registrant: string(d.Registrant)}}
	if err := p.variants(d); err != nil {
		return err
	}
	if _, err := zone.BundleOf(d.existing); err != nil { // the ledger would skip it, and leave its name free
		return err
	}
	contacts := d.ContactList()
	for _, c := range contacts {
		_, typeErr := c.Element().Choice("type", "", "admin", "billing", "tech")
		if err := cmp.Or(typeErr, registry.CheckID("a contact", string(c.ID))); err != nil {
			return err
		} else if c.ID == "" {
			return errors.New("a contact has no id")
		}
	}
	d.Contacts = nil
	return cmp.Or(p.object(&d.Object, epp.Domain), p.nameServers(d.NameServers), d.EditContacts(nil, contacts),
		registry.CheckID("a registrant", string(d.Registrant)),
		registry.CheckOptional("a domain's password", strings.ReplaceAll(d.AuthInfo, " ", "_"), 1, 255)) // its spaces count
}

func (p preparer) variants(d *domainRecord) error {
	for i := range d.Variants {
		v := &d.Variants[i]
		_, name, err := p.zones.Existing(composed(v.Name))
		if err := cmp.Or(err, p.nameServers(v.NameServers)); err != nil {
			return err
		}
		v.Name = registry.Stored(name)
		d.existing.Variants = append(d.existing.Variants, policy.Variant{Name: name, Status: v.Status})
	}
	return nil
}

func (p preparer) nameServers(hosts []epp.Name) error {
	for i, text := range hosts {
		h, err := p.zones.Host(composed(text))
		if err != nil {
			return err
		}
		hosts[i] = registry.Stored(h.Name)
	}
	_, err := registry.Edit(nil, nil, hosts, registry.MaxNameServers, func(n epp.Name) *epp.Element { return epp.Domain.Text("hostObj", string(n)) })
	return err
}

var (
	roidPattern = regexp.MustCompile(`^\w{1,80}-[[:alnum:]]{1,8}$`)
	langPattern = regexp.MustCompile(`^([[:alpha:]]{1,8}(-[[:alnum:]]{1,8}){0,7})?$`)
)

func (p preparer) object(o *registry.Object, kind epp.Namespace) error {
	if !p.registrars[o.Sponsor] {
		return fmt.Errorf("there is no registrar %q: add it first", o.Sponsor)
	}
	if o.ROID != "" && !roidPattern.MatchString(string(o.ROID)) {
		return fmt.Errorf("%q is not a ROID, such as D17-EXAMPLE", o.ROID)
	}
	statuses := o.Statuses
	o.Statuses = nil
	for _, s := range statuses {
		derived := slices.Contains([]epp.StatusValue{epp.OK, epp.Inactive, epp.Linked}, s.Value)
		pending := strings.HasPrefix(string(s.Value), "pending") && (s.Value != epp.PendingCreate || kind != epp.Domain)
		switch err := registry.CheckOptional("the reason for a status", s.Reason, 1, 255); {
		case err != nil:
			return err
		case !s.Value.Of(kind) || pending:
			return fmt.Errorf("the status %q cannot be imported", s.Value)
		case !langPattern.MatchString(s.Lang):
			return fmt.Errorf("%q is not a language tag", s.Lang)
		case !derived:
			o.Set(s)
		}
	}
	return cmp.Or(registry.CheckID("a registrar's identifier", string(o.Creator)), registry.CheckID("a registrar's identifier", string(o.Updater)))
}

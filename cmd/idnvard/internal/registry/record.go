package registry

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A Record is one line of a portfolio, as export writes it and import reads it:
// a domain or a host.
type Record struct {
	Domain *domainRecord `json:"domain,omitempty"`
	Host   *host         `json:"host,omitempty"`
}

func (r Record) object() (objectKind, *object) {
	if r.Host != nil {
		return hostKind, &r.Host.object
	}
	return domainKind, &r.Domain.object
}

type domainRecord struct {
	domain
	Languages   []policy.Language `json:"languages,omitempty"`
	NameServers []epp.Name        `json:"name_servers,omitempty"`
	Variants    []variantRecord   `json:"variants,omitempty"`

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
	above      map[epp.Name]epp.Name // each name at or above a parent, and that parent
}

func (v view) preparer(ctx context.Context) (preparer, error) {
	p := preparer{v.zones, make(map[epp.ClientID]bool), make(map[epp.Name]epp.Name)}
	registrars, err := v.Registrars(ctx)
	for _, a := range registrars {
		p.registrars[a.ID] = true
	}
	for _, parent := range v.Parents() {
		for name, more := string(parent.Name), true; more; _, name, more = strings.Cut(name, ".") {
			p.above[epp.Name(name)] = parent.Name
		}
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

// registered prepares a primary or a variant. It may be older than the zone's rules,
// but its holder would get any served zone at or under it.
func (p preparer) registered(text epp.Name) (*policy.Zone, charprep.Name, error) {
	zone, name, err := p.zones.Existing(composed(text))
	if inner, ok := p.above[stored(name)]; ok && err == nil {
		err = fmt.Errorf("%s cannot be registered, because this registry serves the zone %s", text, inner)
	}
	return zone, name, err
}

func (p preparer) host(h *host) error {
	name, err := p.zones.Host(composed(h.Name))
	if err != nil {
		return err
	}
	addrs := h.Addrs
	h.Name, h.Addrs, h.domain.Valid = stored(name.Name), nil, name.Zone != nil
	return cmp.Or(p.object(&h.object, epp.Host), h.editAddrs(nil, addrs, nil))
}

func (p preparer) domain(d *domainRecord) error {
	zone, name, err := p.registered(d.Name)
	if err != nil {
		return err
	}
	d.Name = stored(name)
	d.existing = policy.Existing{Name: name, Languages: d.Languages, Holder: policy.Holder{Registrar: string(d.Sponsor), Registrant: string(d.Registrant)}}
	for _, language := range d.Languages {
		if _, err := zone.Validate(name, language); policy.CodeOf(err) == policy.CodeUnknownLanguage {
			return err
		}
	}
	if err := p.variants(d); err != nil {
		return err
	}
	contacts := d.contacts()
	for _, c := range contacts {
		_, typeErr := c.Element().Choice("type", "", "admin", "billing", "tech")
		if err := cmp.Or(typeErr, checkToken("a contact", string(c.ID), 3, 16)); err != nil {
			return err
		}
	}
	d.Contacts = nil
	return cmp.Or(p.object(&d.object, epp.Domain), p.nameServers(d.NameServers), d.editContacts(nil, contacts),
		checkOptional("a registrant", string(d.Registrant), 3, 16),
		checkOptional("a domain's password", strings.ReplaceAll(d.AuthInfo, " ", "_"), 1, 255)) // its spaces count
}

// variants refuses what would make the ledger skip the domain, and so leave its
// name free for a stranger.
func (p preparer) variants(d *domainRecord) error {
	statuses := map[epp.Name]policy.Status{d.Name: policy.Active}
	for i := range d.Variants {
		v := &d.Variants[i]
		_, name, err := p.registered(v.Name)
		if err := cmp.Or(err, p.nameServers(v.NameServers)); err != nil {
			return err
		}
		switch parent := d.existing.Name.Parent(); {
		case stored(name.Parent()) != stored(parent):
			return fmt.Errorf("the variant %s is not in its primary's zone, %s: give it a line of its own", v.Name, parent)
		case v.Status != policy.Active && v.Status != policy.Reserved:
			return fmt.Errorf("the status of the variant %s is %.40q, not %s or %s", v.Name, v.Status, policy.Active, policy.Reserved)
		case cmp.Or(statuses[stored(name)], v.Status) != v.Status:
			return fmt.Errorf("%s is listed as both %s and %s", v.Name, policy.Active, policy.Reserved)
		}
		v.Name = stored(name)
		statuses[v.Name] = v.Status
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
		hosts[i] = stored(h.Name)
	}
	_, err := edit(nil, nil, hosts, maxNameServers, func(n epp.Name) *epp.Element { return epp.Domain.Text("hostObj", string(n)) })
	return err
}

var (
	roidPattern = regexp.MustCompile(`^\w{1,80}-[[:alnum:]]{1,8}$`)
	langPattern = regexp.MustCompile(`^([[:alpha:]]{1,8}(-[[:alnum:]]{1,8}){0,7})?$`)
)

func (p preparer) object(o *object, kind epp.Namespace) error {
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
		switch err := checkOptional("the reason for a status", s.Reason, 1, 255); {
		case err != nil:
			return err
		case !s.Value.Of(kind) || pending:
			return fmt.Errorf("the status %q cannot be imported", s.Value)
		case !langPattern.MatchString(s.Lang):
			return fmt.Errorf("%q is not a language tag", s.Lang)
		case !derived:
			o.set(s)
		}
	}
	return cmp.Or(checkOptional("a registrar's identifier", string(o.Creator), 3, 16), checkOptional("a registrar's identifier", string(o.Updater), 3, 16))
}

func checkOptional(what, text string, least, most int) error {
	if text == "" {
		return nil
	}
	return checkToken(what, text, least, most)
}

package eppext

import (
	"cmp"
	"context"
	"crypto/subtle"
	"errors"
	"slices"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// idnInfo follows the draft, section 3.1.2, whose prose has <idn:domain> where
// its example has <idn:primary>.
func (r *request) idnInfo(ctx context.Context) (*epp.Response, error) {
	body := r.cmd.Body
	if err := body.Expect("primary?", "domain?", "name?"); err != nil {
		return nil, err
	}
	switch {
	case len(body.Children) == 0:
		return nil, epp.Errorf(epp.ParameterMissing, body, "<idn:info> needs <idn:primary> or <idn:name>")
	case len(body.Children) > 1:
		return nil, epp.Errorf(epp.SyntaxError, body.Children[1], "<idn:info> holds one name")
	}
	t, err := r.find(ctx, body.Children[0], false)
	if err != nil {
		return nil, err
	}
	if body.Child("name") != nil {
		return r.hostsOf(ctx, t)
	}
	return r.variantsOf(ctx, t)
}

var statusWords = map[policy.Status]string{policy.Active: "active", policy.Reserved: "reserved"}

func (r *request) variantsOf(ctx context.Context, t *target) (*epp.Response, error) {
	filter, err := t.element.Choice("var", "", "all", "active", "reserved", "reserve", "related", "charprep")
	if err := cmp.Or(err, t.needPrimary(epp.ObjectDoesNotExist)); err != nil {
		return nil, err
	}
	if filter = cmp.Or(filter, "all"); filter == "reserve" {
		filter = "reserved"
	}
	data := epp.IDN.Element("infData", epp.IDN.Text("primary", t.spell(t.name)))
	languages := languagesOf(t.bundle)
	if len(languages) == 0 {
		languages = append(languages, undefined)
	}
	for _, language := range languages {
		data.Add(epp.IDN.Element("lang").With("l", string(language)))
	}
	for _, v := range t.bundle.Variants {
		if status := statusWords[v.Status]; filter == "all" || filter == status {
			data.Add(epp.IDN.Text("var", t.spell(v.Name)).With("status", status))
		}
	}
	if filter == "all" && r.sponsors(t.bundle) || filter == "related" {
		// A bundle can be shown while its zone waits for a reindex, though its group cannot.
		if err := r.addRelated(ctx, data, t); err != nil && (filter != "all" || !errors.Is(err, policy.ErrReindex)) {
			return nil, Refusal(err, t.element)
		}
	}
	if filter == "all" || filter == "charprep" {
		err = addChars(data, t.ledger.Zone().Reevaluate(t.bundle))
	}
	return success(data), Refusal(err, t.element)
}

// addRelated appends the other domains that change holder with the target.
// They are for the sponsor alone, since they tell who has the same registrant.
func (r *request) addRelated(ctx context.Context, data *epp.Element, t *target) error {
	if err := r.needSponsor(t); err != nil {
		return err
	}
	group, err := t.ledger.Together(ctx, t.name)
	if err != nil {
		return err
	}
	for _, b := range group[1:] {
		data.Add(epp.IDN.Text("related", t.spell(b.Primary)))
	}
	return nil
}

func (r *request) hostsOf(ctx context.Context, t *target) (*epp.Response, error) {
	filter, err := epp.ParseHostFilter(t.element)
	if err != nil {
		return nil, err
	}
	domain, err := r.domain(ctx, t, filter)
	if err != nil {
		return nil, err
	}
	status := "primary"
	if !t.isPrimary() {
		s, _ := t.bundle.Status(t.name)
		status = statusWords[s]
	}
	data := epp.IDN.Element("infData", epp.IDN.Text("name", string(domain.Name)).With("status", status))
	for _, host := range domain.NameServers {
		data.Add(epp.IDN.Text("ns", string(host)))
	}
	for _, attr := range domain.HostAttrs {
		data.Add(epp.IDN.Text("ns", string(attr.Name)))
	}
	for _, host := range domain.Hosts {
		data.Add(epp.IDN.Text("host", string(host)))
	}
	return success(data), nil
}

// domain returns the target as a domain: a variant has its own hosts, and all
// else from its primary (the draft, sections 2.2 and 3.2.3).
func (r *request) domain(ctx context.Context, t *target, filter epp.HostFilter) (epp.DomainData, error) {
	stored, err := r.repo.Domain(ctx, t.bundle.Primary, t.name)
	if err != nil {
		return epp.DomainData{}, err
	}
	d, like := *stored, epp.Name(t.element.Token())
	d.Name, d.NameServers, d.HostAttrs, d.Hosts = Spell(t.name, like), nil, nil, nil
	if filter.Delegated {
		for _, host := range stored.NameServers {
			d.NameServers = append(d.NameServers, r.Zones.respell(host, like))
		}
		for _, attr := range stored.HostAttrs {
			d.HostAttrs = append(d.HostAttrs, epp.HostAttr{Name: r.Zones.respell(attr.Name, like), Addrs: attr.Addrs})
		}
	}
	if filter.Subordinate {
		for _, host := range stored.Hosts {
			d.Hosts = append(d.Hosts, r.Zones.respell(host, like))
		}
	}
	return d, nil
}

func (r *request) domainInfo(ctx context.Context) (*epp.Response, error) {
	c, err := epp.ParseDomainInfo(r.cmd.Body)
	if err != nil {
		return nil, err
	}
	t, err := r.find(ctx, r.cmd.Body.Child("name"), false)
	if err != nil {
		return nil, err
	}
	d, err := r.domain(ctx, t, c.Hosts)
	if err != nil {
		return nil, err
	}
	if d.Sponsor != r.client.ID {
		if c.AuthInfo != "" && subtle.ConstantTimeCompare([]byte(c.AuthInfo), []byte(d.AuthInfo)) == 0 {
			return nil, epp.Errorf(epp.InvalidAuthInfo, t.element, "that is not the password of %s", d.Name)
		}
		if c.AuthInfo == "" {
			d.AuthInfo, d.Creator, d.Updater = "", "", ""
		}
		if c.AuthInfo == "" || r.HideContacts {
			hideContacts(&d)
		}
	}
	response := success(d.Element())
	if languages := languagesOf(t.bundle); len(languages) > 0 && slices.Contains(r.client.Extensions, epp.IDN) {
		data := epp.IDN.Element("data", epp.IDN.Text("table", string(languages[0])))
		if t.name.IsIDN() {
			data.Add(epp.IDN.Text("uname", t.name.Unicode()))
		}
		response.Extensions = append(response.Extensions, data)
	}
	shown := t.bundle
	if !t.isPrimary() {
		shown.Variants = nil
	}
	return r.tell(response, shown, named{}), nil
}

// hideContacts removes whatever could say who the registrant is.
func hideContacts(d *epp.DomainData) {
	d.Registrant, d.Contacts = "", nil
	d.Statuses = slices.Clone(d.Statuses)
	for i, s := range d.Statuses {
		d.Statuses[i] = epp.Status{Value: s.Value}
	}
}

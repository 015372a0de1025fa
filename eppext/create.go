package eppext

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

func (r *request) domainCreate() step {
	selected, err := r.selectExtensions()
	if err != nil {
		return refusing(err)
	}
	return r.create(r.cmd.Body, selected, selected.active, func(response *epp.Response, d policy.Decision) error {
		r.tell(response, d.Bundle, selected.active)
		return nil
	})
}

// idnCreate follows the draft, section 3.2.1.
func (r *request) idnCreate() step {
	body := r.cmd.Body
	selected, selectErr := r.selectLangs(body)
	explicit, variantsErr := r.named(body.All("var"), policy.Bundle{})
	if err := cmp.Or(body.Expect("domain:create", "lang+", "var*"), selectErr, variantsErr); err != nil {
		return refusing(err)
	}
	domain := body.Child("domain:create")
	return r.create(domain, selected, explicit, func(response *epp.Response, d policy.Decision) error {
		response.Data = epp.IDN.Element("creData", response.Data).Add(provisioned(d, explicit, domain.Child("name"))...)
		return Refusal(addChars(response.Data, d.Evaluation), domain.Child("name"))
	})
}

// provisioned lists the variants that have come with a new domain, the recommended ones first.
func provisioned(d policy.Decision, explicit named, primary *epp.Element) []*epp.Element {
	var recommended, others []*epp.Element
	for _, offer := range d.Offers {
		// A variant that the client named is answered in the form in which it came.
		like := cmp.Or(explicit.element(offer.Name), primary)
		text := string(Spell(offer.Name, epp.Name(like.Token())))
		switch {
		case offer.Refusal != nil:
		case offer.Recommended:
			recommended = append(recommended, epp.IDN.Text("rvar", text))
		default:
			others = append(others, epp.IDN.Text("var", text))
		}
	}
	return append(recommended, others...)
}

// create judges a name and lists its variants. Its step provisions the bundle and the
// domain, and answers with <domain:creData> and whatever complete adds to that.
func (r *request) create(element *epp.Element, selected selection, explicit named, complete func(*epp.Response, policy.Decision) error) step {
	zone, domain, err := r.newDomain(element, selected)
	if err != nil {
		return refusing(err)
	}
	prepared := zone.Prepare(policy.Application{
		Name: domain.Name, Languages: selected.languages, Variants: explicit.names, Activate: len(selected.active.names) > 0,
		Holder: policy.Holder{Registrar: string(r.client.ID), Registrant: string(domain.Request.Registrant)},
	})
	return func(ctx context.Context) (*epp.Response, error) {
		d, err := prepared.Create(ctx, r.repo.Bundles())
		if policy.CodeOf(err) == policy.CodeUnknownLanguage {
			return nil, Refusal(err, cmp.Or(selected.unknown(zone, domain.Name), element.Child("name")))
		}
		if err != nil {
			return nil, Refusal(err, cmp.Or(explicit.blamed(err), element.Child("name")))
		}
		if !d.Alone {
			if err := r.admit(ctx, zone, arrivalOf(zone, d.Bundle), explicit, element.Child("name")); err != nil {
				return nil, err
			}
		}
		created, expires, err := r.repo.CreateDomain(ctx, domain)
		if err != nil {
			return nil, err
		}
		response := success(epp.CreateData(epp.Domain, Spell(domain.Name, domain.Request.Name), created, expires))
		if domain.Review {
			response.Code = epp.ActionPending // the draft, section 3.2.6
		}
		return response, complete(response, d)
	}
}

func (r *request) newDomain(element *epp.Element, selected selection) (*policy.Zone, NewDomain, error) {
	element, attrs, err := r.cutHostAttrs(element)
	if err != nil {
		return nil, NewDomain{}, err
	}
	c, err := epp.ParseDomainCreate(element)
	if err != nil {
		return nil, NewDomain{}, err
	}
	zone, name, err := r.Zones.Domain(c.Name)
	if err != nil {
		return nil, NewDomain{}, Refusal(err, element.Child("name"))
	}
	servers, err := r.Zones.hostNames(c.NameServers, epp.Domain, "hostObj")
	domain := NewDomain{Request: c, Name: name, NameServers: servers, Review: zone.Review(), HostAttrs: attrs}
	return zone, domain, cmp.Or(selected.checkUname(name), err)
}

// cutHostAttrs takes the host attributes out of a create, if the repository wants them.
func (r *request) cutHostAttrs(create *epp.Element) (*epp.Element, []HostAttr, error) {
	if !r.HostAttrs {
		return create, nil, nil
	}
	rest, given, err := epp.CutHostAttrs(create)
	var attrs []HostAttr
	for _, attr := range given {
		host, err := r.Zones.Host(attr.Name)
		if err != nil {
			return nil, nil, Refusal(err, epp.Domain.Text("hostName", string(attr.Name)))
		}
		attrs = append(attrs, HostAttr{host, attr.Addrs})
	}
	return rest, attrs, err
}

// admit refuses an arrival that meets an obstacle. It quotes the name if the
// client gave it, and otherwise the primary.
func (r *request) admit(ctx context.Context, zone *policy.Zone, a arrival, given named, primary *epp.Element) error {
	o, err := r.obstacle(ctx, policy.NewLedger(zone, remembering(r.repo.Bundles())), a)
	return cmp.Or(Refusal(err, primary), o.refusal(cmp.Or(given.element(o.name), primary)))
}

// named are prepared names, and the elements that they came in.
type named struct {
	names    []charprep.Name
	elements []*epp.Element
}

// named prepares the variants in some elements. Only one that the bundle has may be a legacy name.
func (r *request) named(elements []*epp.Element, b policy.Bundle) (named, error) {
	if err := r.bound(len(elements), "variants"); err != nil {
		return named{}, err
	}
	names := make([]charprep.Name, len(elements))
	for i, element := range elements {
		text, err := element.Name()
		if err == nil {
			_, names[i], err = r.Zones.member(text, b)
		}
		if err != nil {
			return named{}, Refusal(err, element)
		}
	}
	return named{names, elements}, nil
}

// element returns the first element that holds the name, or nil.
func (n named) element(name charprep.Name) *epp.Element {
	if i := slices.IndexFunc(n.names, func(other charprep.Name) bool { return same(other, name) }); i >= 0 {
		return n.elements[i]
	}
	return nil
}

// blamed returns the element of the name that a refusal is about, or nil.
func (n named) blamed(err error) *epp.Element {
	if refusal, ok := errors.AsType[*policy.Error](err); ok {
		return n.element(refusal.Name)
	}
	return nil
}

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

func (r *request) domainCreate(ctx context.Context) (*epp.Response, error) {
	selected, err := r.selectExtensions()
	if err != nil {
		return nil, err
	}
	response, _, err := r.create(ctx, r.cmd.Body, selected, named{})
	return response, err
}

// idnCreate follows the draft, section 3.2.1.
func (r *request) idnCreate(ctx context.Context) (*epp.Response, error) {
	body := r.cmd.Body
	selected, selectErr := r.selectLangs(body)
	explicit, variantsErr := r.named(body.All("var"))
	if err := cmp.Or(body.Expect("domain:create", "lang+", "var*"), selectErr, variantsErr); err != nil {
		return nil, err
	}
	domain := body.Child("domain:create")
	response, d, err := r.create(ctx, domain, selected, explicit)
	if err != nil {
		return nil, err
	}
	var recommended, others []*epp.Element
	for _, offer := range d.Offers {
		// A variant that the client named is answered in the form in which it came.
		like := cmp.Or(explicit.element(offer.Name), domain.Child("name"))
		text := string(Spell(offer.Name, epp.Name(like.Token())))
		switch {
		case offer.Refusal != nil:
		case offer.Recommended:
			recommended = append(recommended, epp.IDN.Text("rvar", text))
		default:
			others = append(others, epp.IDN.Text("var", text))
		}
	}
	response.Data = epp.IDN.Element("creData", response.Data).Add(recommended...).Add(others...)
	return response, Refusal(addChars(response.Data, d.Evaluation), domain.Child("name"))
}

// create provisions a bundle and its domain, and answers with <domain:creData>.
func (r *request) create(ctx context.Context, element *epp.Element, selected selection, explicit named) (*epp.Response, policy.Decision, error) {
	zone, domain, err := r.newDomain(element, selected)
	if err != nil {
		return nil, policy.Decision{}, err
	}
	ledger := r.ledger(zone)
	d, err := ledger.Create(ctx, policy.Application{
		Name: domain.Name, Languages: selected.languages, Variants: explicit.names,
		Holder: policy.Holder{Registrar: string(r.client.ID), Registrant: string(domain.Request.Registrant)},
	})
	if policy.CodeOf(err) == policy.CodeUnknownLanguage {
		return nil, d, Refusal(err, cmp.Or(selected.unknown(zone, domain.Name), element.Child("name")))
	}
	if err != nil {
		return nil, d, Refusal(err, cmp.Or(explicit.blamed(err), element.Child("name")))
	}
	if err := r.refuseJoiningTransfer(ctx, ledger, domain.Name, element.Child("name")); err != nil {
		return nil, d, err
	}
	created, expires, err := r.repo.CreateDomain(ctx, domain)
	response := success(epp.CreateData(epp.Domain, Spell(domain.Name, domain.Request.Name), created, expires))
	if domain.Review {
		response.Code = epp.ActionPending // the draft, section 3.2.6
	}
	return response, d, err
}

func (r *request) newDomain(element *epp.Element, selected selection) (*policy.Zone, NewDomain, error) {
	c, err := epp.ParseDomainCreate(element)
	if err != nil {
		return nil, NewDomain{}, err
	}
	zone, name, err := r.Zones.Domain(c.Name)
	if err != nil {
		return nil, NewDomain{}, Refusal(err, element.Child("name"))
	}
	servers, err := r.Zones.hostNames(c.NameServers, epp.Domain, "hostObj")
	return zone, NewDomain{Request: c, Name: name, NameServers: servers, Review: zone.Review()}, cmp.Or(selected.checkUname(name), err)
}

// refuseJoiningTransfer keeps a domain out of a group that is about to change
// sponsor: the transfer would take it along, and nobody has authorised that.
func (r *request) refuseJoiningTransfer(ctx context.Context, ledger *policy.Ledger, name charprep.Name, element *epp.Element) error {
	if ledger.Zone().Conflicts() != policy.SameHolder {
		return nil
	}
	group, err := ledger.Together(ctx, name)
	if err != nil {
		return Refusal(err, element)
	}
	for _, b := range group[1:] {
		status, err := r.firstStatus(ctx, b.Primary, epp.PendingTransfer)
		if err != nil {
			return err
		}
		if status != "" {
			return epp.Errorf(epp.StatusProhibits, element, "the related domain %s has the status %s", Spell(b.Primary, epp.Name(element.Token())), status)
		}
	}
	return nil
}

// named are prepared names, and the elements that they came in.
type named struct {
	names    []charprep.Name
	elements []*epp.Element
}

func (r *request) named(elements []*epp.Element) (named, error) {
	names, err := r.variantNames(elements)
	return named{names, elements}, err
}

// element returns the first element that holds the name, or nil.
func (n named) element(name charprep.Name) *epp.Element {
	if i := slices.IndexFunc(n.names, func(other charprep.Name) bool { return other.ASCII() == name.ASCII() }); i >= 0 {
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

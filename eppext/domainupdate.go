package eppext

import (
	"cmp"
	"context"
	"slices"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// domainUpdate carries out a <domain:update> in which a dialect adds or removes variants.
// Any other is the server's. The statuses that count are those from before the command,
// so one command can add a variant and then lock the domain, but cannot unlock it first.
func (r *request) domainUpdate(ctx context.Context) (*epp.Response, error) {
	variants := slices.Concat(r.wishes.remove, r.wishes.add)
	if len(variants)+len(r.wishes.languages) == 0 {
		return r.refuseVariant(ctx)
	}
	c, err := epp.ParseDomainUpdate(r.cmd.Body)
	if err := cmp.Or(err, r.bound(len(variants), "variants")); err != nil {
		return nil, err
	}
	p, err := r.beginUpdate(ctx, r.cmd.Body.Child("name"))
	if err != nil {
		return nil, err
	}
	if p.named, err = r.named(variants, p.target.bundle); err != nil {
		return nil, err
	}
	for i, name := range p.named.names {
		if i < len(r.wishes.remove) {
			p.drop(name)
		} else {
			p.changes = append(p.changes, policy.Change{Op: policy.Activate, Name: name})
		}
	}
	if err := r.keepLanguage(p.target); err != nil {
		return nil, err
	}
	if err := p.apply(ctx); err != nil {
		return nil, err
	}
	if err := p.updateRest(ctx, c); err != nil {
		return nil, err
	}
	response, err := p.respond(ctx)
	return r.tell(response, p.after, p.named), err
}

// keepLanguage lets an update name the language that the domain has, as clients that
// send the whole object do. Another would change which variants it may have.
func (r *request) keepLanguage(t *target) error {
	for _, element := range r.wishes.languages {
		language, err := element.Name()
		if err != nil {
			return err
		}
		e, err := t.ledger.Zone().Evaluate(t.name, policy.Language(language))
		if err != nil || !slices.Contains(languagesOf(t.bundle), cmp.Or(languagesOf(policy.Bundle{Tables: e.Tables()})...)) {
			return epp.Errorf(epp.UnimplementedOption, element, "a domain keeps the language that it was created with")
		}
	}
	return nil
}

// updateRest has the repository do what the domain mapping itself asks for, if anything.
func (p *plan) updateRest(ctx context.Context, c *epp.DomainUpdate) error {
	items := func(i epp.DomainItems) int { return len(i.NameServers) + len(i.Contacts) + len(i.Statuses) }
	if items(c.Add)+items(c.Remove) == 0 && c.Registrant == nil && c.AuthInfo == nil {
		return nil
	}
	updater, ok := p.request.repo.(DomainUpdater)
	if !ok {
		return epp.Errorf(epp.UnimplementedOption, p.target.element, "change the variants in one update, and the rest in another")
	}
	for _, s := range c.Add.Statuses {
		if len(p.held) > 0 && slices.Contains(updateProhibited, s.Value) { // RFC 5731, section 2.3
			return epp.Errorf(epp.StatusProhibits, s.Element(epp.Domain), "new variants wait for review here, and %s cannot stand beside pendingUpdate", s.Value)
		}
	}
	return updater.UpdateRest(ctx, c)
}

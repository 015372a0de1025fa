package eppext

import (
	"cmp"
	"context"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// idnUpdate follows the draft, section 3.2.5. Removals come first, so that they
// make room for additions, and changes of status last.
func (r *request) idnUpdate(ctx context.Context) (*epp.Response, error) {
	body := r.cmd.Body
	rem, add, chg := body.Child("rem"), body.Child("add"), body.Child("chg")
	if chg.Child("name") != nil {
		// The draft's prose has the name and status directly in <idn:chg>, and
		// its example has them in an <idn:var>.
		chg = epp.IDN.Element("chg", epp.IDN.Element("var", chg.Children...))
	}
	entries := slices.Concat(rem.All("var"), add.All("var"), chg.All("var"))
	err := cmp.Or(body.Expect("primary", "add?", "rem?", "chg?"), rem.Expect("var*"), add.Expect("var*"), chg.Expect("var*"),
		r.bound(len(entries), "variants"))
	if err != nil {
		return nil, err
	}
	if len(entries) == 0 {
		return nil, epp.Errorf(epp.ParameterMissing, body, "<idn:update> needs an <idn:var> in <idn:add>, <idn:rem> or <idn:chg>")
	}
	p, err := r.beginUpdate(ctx, body.Child("primary"))
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(forEach(rem, p.remove), forEach(add, p.add), forEach(chg, p.change)); err != nil {
		return nil, err
	}
	if err := p.apply(ctx); err != nil {
		return nil, err
	}
	return p.respond(ctx)
}

func forEach(parent *epp.Element, step func(*epp.Element) error) error {
	for _, entry := range parent.All("var") {
		if err := step(entry); err != nil {
			return err
		}
	}
	return nil
}

// A plan divides an update between the ledger and the repository.
type plan struct {
	request     *request
	target      *target
	reviewer    PromotionReviewer // nil if the repository is none
	provisioned map[string]bool   // by A-labels, as the steps so far leave the bundle
	named       named
	changes     []policy.Change
	update      Update
	held        []policy.Variant // added in a zone with review, with the statuses that they are to have
	after       policy.Bundle    // as the ledger has it now
}

// beginUpdate locks the domain that an element names, if the client may update it.
func (r *request) beginUpdate(ctx context.Context, element *epp.Element) (*plan, error) {
	t, err := r.find(ctx, element, true)
	if err == nil {
		err = r.permit(ctx, t, updateProhibited...)
	}
	if err != nil {
		return nil, err
	}
	p := &plan{request: r, target: t, after: t.bundle, provisioned: map[string]bool{t.name.ASCII(): true}, update: Update{Primary: t.name}}
	p.reviewer, _ = r.repo.(PromotionReviewer)
	for _, v := range t.bundle.Variants {
		p.provisioned[v.Name.ASCII()] = true
	}
	return p, nil
}

// read returns the name and the name servers in an <idn:var>.
func (p *plan) read(entry *epp.Element, children ...string) (Delegation, error) {
	servers, err := entry.Names("ns")
	if err := cmp.Or(entry.Expect(children...), err); err != nil {
		return Delegation{}, err
	}
	n, err := p.request.named(entry.All("name"), p.target.bundle)
	if err != nil {
		return Delegation{}, err
	}
	p.named = named{append(p.named.names, n.names...), append(p.named.elements, n.elements...)}
	hosts, err := p.request.Zones.hostNames(servers, epp.IDN, "ns")
	return Delegation{Name: n.names[0], NameServers: hosts}, err
}

func (p *plan) remove(entry *epp.Element) error {
	d, err := p.read(entry, "name", "ns*")
	switch {
	case err != nil:
		return err
	case len(d.NameServers) == 0:
		p.drop(d.Name)
	case p.provisioned[d.Name.ASCII()]:
		p.update.Undelegate = append(p.update.Undelegate, d)
	default:
		return epp.Errorf(epp.ObjectDoesNotExist, entry.Child("name"), "the name is not provisioned under this primary")
	}
	return nil
}

// drop takes a variant out of the bundle.
func (p *plan) drop(name charprep.Name) {
	p.changes = append(p.changes, policy.Change{Op: policy.Remove, Name: name})
	p.update.Removed = append(p.update.Removed, name)
	delete(p.provisioned, name.ASCII())
}

func (p *plan) add(entry *epp.Element) error {
	d, err := p.read(entry, "name", "ns*")
	if err != nil {
		return err
	}
	// With nothing but its name, a provisioned name is left for the ledger to refuse.
	if !p.provisioned[d.Name.ASCII()] || len(d.NameServers) == 0 {
		p.changes = append(p.changes, policy.Change{Op: policy.Add, Name: d.Name})
		p.provisioned[d.Name.ASCII()] = true
	}
	if len(d.NameServers) > 0 {
		p.update.Delegate = append(p.update.Delegate, d)
	}
	return nil
}

var statusOps = map[string]policy.Op{
	"active": policy.Activate, "reserve": policy.Reserve, "reserved": policy.Reserve, "promote": policy.Promote,
}

func (p *plan) change(entry *epp.Element) error {
	d, err := p.read(entry, "name", "status")
	if err != nil {
		return err
	}
	status, err := entry.Child("status").Choice("s", "active", "reserve", "reserved", "promote")
	if err != nil {
		return err
	}
	p.changes = append(p.changes, policy.Change{Op: statusOps[status], Name: d.Name})
	if statusOps[status] != policy.Promote {
		return nil
	}
	if p.target.ledger.Zone().Review() && p.reviewer == nil {
		return epp.Errorf(epp.UnimplementedOption, entry.Child("status"), "new domains need review here: create the name instead of promoting it")
	}
	p.update.Promoted = append(p.update.Promoted, d.Name)
	return nil
}

func (p *plan) apply(ctx context.Context) error {
	if err := p.updateLedger(ctx); err != nil {
		return err
	}
	return p.request.repo.UpdateDomain(ctx, p.update)
}

// respond ends an update that has been applied.
func (p *plan) respond(ctx context.Context) (*epp.Response, error) {
	if len(p.update.Promoted)+len(p.held) > 0 && p.target.ledger.Zone().Review() {
		return &epp.Response{Code: epp.ActionPending}, p.requestReviews(ctx) // the draft, section 3.2.6
	}
	return success(nil), nil
}

// updateLedger makes the changes to the bundle, unless a status forbids one of them.
func (p *plan) updateLedger(ctx context.Context) error {
	if len(p.changes) == 0 {
		return nil
	}
	r, t := p.request, p.target
	updated, err := t.ledger.Update(ctx, t.name, p.changes...)
	if err != nil {
		return Refusal(err, cmp.Or(p.named.blamed(err), t.element))
	}
	if err := p.permitDepartures(ctx); err != nil {
		return err
	}
	p.describe(updated.Bundle)
	own := append([]charprep.Name{t.name}, p.update.Promoted...)
	arrivals := []arrival{{names: slices.Concat(p.update.Added, p.update.Activated)}}
	for _, b := range updated.Promoted {
		arrivals = append(arrivals, arrivalOf(t.ledger.Zone(), b))
	}
	for _, a := range arrivals {
		a.own = own
		if err := r.admit(ctx, t.ledger.Zone(), a, p.named, t.element); err != nil {
			return err
		}
	}
	return p.holdAdditions(ctx, updated.Bundle)
}

// holdAdditions keeps new variants out of the DNS until they have been reviewed.
func (p *plan) holdAdditions(ctx context.Context, after policy.Bundle) error {
	u, t := &p.update, p.target
	if len(u.Added) == 0 || !t.ledger.Zone().Review() {
		return nil
	}
	if _, ok := p.request.repo.(VariantReviewer); !ok {
		return epp.Errorf(epp.UnimplementedOption, p.named.element(u.Added[0]), "new names need review here: create this one as a domain instead of adding it")
	}
	var changes []policy.Change
	for _, name := range u.Added {
		status, _ := after.Status(name)
		p.held, changes = append(p.held, policy.Variant{Name: name, Status: status}), append(changes, policy.Change{Op: policy.Reserve, Name: name})
	}
	updated, err := t.ledger.Update(ctx, t.name, changes...)
	u.Added, u.Activated, u.Reserved = nil, nil, nil
	p.describe(updated.Bundle)
	return err
}

// permitDepartures checks the variants that leave the bundle without its statuses:
// those removed, and those promoted into a review, which may end by deleting them.
func (p *plan) permitDepartures(ctx context.Context) error {
	leaving := p.update.Removed
	if p.target.ledger.Zone().Review() {
		leaving = slices.Concat(leaving, p.update.Promoted)
	}
	for _, name := range leaving {
		if err := p.request.permitRemoval(ctx, p.target, name, p.named.element(name)); err != nil {
			return err
		}
	}
	return nil
}

// describe notes how the bundle differs from what it was.
func (p *plan) describe(after policy.Bundle) {
	p.after = after
	u := &p.update
	for _, v := range after.Variants {
		before, was := p.target.bundle.Status(v.Name)
		switch added := !was || contains(u.Removed, v.Name); {
		case added:
			u.Added = append(u.Added, v.Name)
		case before == v.Status:
			continue
		}
		if v.Status == policy.Active {
			u.Activated = append(u.Activated, v.Name)
		} else {
			u.Reserved = append(u.Reserved, v.Name)
		}
	}
}

// requestReviews makes the promoted domains and the new variants wait, as a new domain does.
func (p *plan) requestReviews(ctx context.Context) error {
	if t := p.target; len(p.held) > 0 {
		if err := p.request.repo.(VariantReviewer).ReviewVariants(ctx, t.name, epp.Name(t.spell(t.name)), p.held); err != nil {
			return err
		}
	}
	for _, name := range p.update.Promoted {
		if err := p.reviewer.ReviewPromotion(ctx, name, Spell(name, epp.Name(p.named.element(name).Token()))); err != nil {
			return err
		}
	}
	return nil
}

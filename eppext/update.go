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
	t, err := r.find(ctx, body.Child("primary"), true)
	if err == nil {
		err = r.permit(ctx, t, updateProhibited...)
	}
	if err != nil {
		return nil, err
	}

	p := newPlan(r, t)
	if err := cmp.Or(forEach(rem, p.remove), forEach(add, p.add), forEach(chg, p.change)); err != nil {
		return nil, err
	}
	if len(p.changes) > 0 {
		if _, err := t.ledger.Update(ctx, t.name, p.changes...); err != nil {
			return nil, Refusal(err, cmp.Or(p.named.blamed(err), t.element))
		}
	}
	if err := r.repo.UpdateDomain(ctx, p.update); err != nil {
		return nil, err
	}
	// A new variant, promoted or not, may be related to more than its primary.
	for _, name := range append(p.update.Promoted, t.name) {
		if err := r.refuseJoiningTransfer(ctx, t.ledger, name, cmp.Or(p.named.element(name), t.element)); err != nil {
			return nil, err
		}
	}
	return success(nil), nil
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
	provisioned map[charprep.Name]bool // as the steps so far leave the bundle
	named       named
	changes     []policy.Change
	update      Update
}

func newPlan(r *request, t *target) *plan {
	p := &plan{request: r, provisioned: map[charprep.Name]bool{t.name: true}, update: Update{Primary: t.name}}
	for _, v := range t.bundle.Variants {
		p.provisioned[v.Name] = true
	}
	return p
}

// read returns the name and the name servers in an <idn:var>.
func (p *plan) read(entry *epp.Element, children ...string) (Delegation, error) {
	servers, err := entry.Names("ns")
	if err := cmp.Or(entry.Expect(children...), err); err != nil {
		return Delegation{}, err
	}
	n, err := p.request.named(entry.All("name"))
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
		p.changes = append(p.changes, policy.Change{Op: policy.Remove, Name: d.Name})
		p.update.Removed = append(p.update.Removed, d.Name)
		delete(p.provisioned, d.Name)
	case p.provisioned[d.Name]:
		p.update.Undelegate = append(p.update.Undelegate, d)
	default:
		return epp.Errorf(epp.ObjectDoesNotExist, entry.Child("name"), "the name is not provisioned under this primary")
	}
	return nil
}

func (p *plan) add(entry *epp.Element) error {
	d, err := p.read(entry, "name", "ns*")
	if err != nil {
		return err
	}
	// With nothing but its name, a provisioned name is left for the ledger to refuse.
	if !p.provisioned[d.Name] || len(d.NameServers) == 0 {
		p.changes = append(p.changes, policy.Change{Op: policy.Add, Name: d.Name})
		p.provisioned[d.Name] = true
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
	if statusOps[status] == policy.Promote {
		p.update.Promoted = append(p.update.Promoted, d.Name)
	}
	return nil
}

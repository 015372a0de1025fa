package registry

import (
	"cmp"
	"context"
	"time"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
)

func (t *Tx) hostCheck(ctx context.Context) (*epp.Response, error) {
	names, err := epp.ParseCheck(t.cmd.Body)
	if err != nil {
		return nil, err
	}
	if len(names) > t.options.MaxNames {
		return nil, epp.Errorf(epp.ValuePolicyError, t.cmd.Body, "the command has %d names, and the limit is %d", len(names), t.options.MaxNames)
	}
	answers := make([]epp.Availability, len(names))
	for i, name := range names {
		answers[i].Name = name
		if _, err := t.claim(ctx, name, &Host{Object: Object{Sponsor: t.registrar}}); err != nil {
			if answers[i].Reason = hostReasons[epp.Failure(err).Code]; answers[i].Reason == "" {
				return nil, err
			}
		}
	}
	return success(epp.CheckData(epp.Host, answers)), nil
}

// hostReasons word the refusals of claim for a check.
var hostReasons = map[epp.Code]string{
	epp.ValueSyntaxError:   "Not a valid host name",
	epp.ObjectExists:       "In use",
	epp.ObjectDoesNotExist: "No superordinate domain",
	epp.AuthorizationError: "Domain has another sponsor",
	epp.StatusProhibits:    "Domain has an action pending",
	epp.ValuePolicyError:   "Too many hosts under the domain",
}

// claim gives a host a name that no other has. It stores nothing.
func (t *Tx) claim(ctx context.Context, text epp.Name, h *Host) (*place, error) {
	p, err := t.place(ctx, text)
	if err != nil {
		return nil, err
	}
	other, err := t.host(ctx, Stored(p.Name))
	if other != nil {
		err = p.taken()
	}
	if err != nil {
		return nil, err
	}
	return p, t.move(ctx, h, p)
}

func (p *place) taken() error {
	return epp.Errorf(epp.ObjectExists, p.element, "the host %s exists", p.element.Text)
}

func (t *Tx) hostInfo(ctx context.Context) (*epp.Response, error) {
	name, err := epp.ParseName(t.cmd.Body)
	if err != nil {
		return nil, err
	}
	h, p, err := t.existingHost(ctx, name)
	if err != nil {
		return nil, err
	}
	var derived []epp.StatusValue
	if p.under != nil && p.under.first(epp.PendingTransfer) != "" {
		derived = append(derived, epp.PendingTransfer)
	}
	data := epp.HostData{Name: eppext.Spell(p.Name, name), ROID: h.ROID, Statuses: h.shownStatuses(derived...), Addrs: h.Addrs, History: h.history()}
	if h.Sponsor != t.registrar { // a reason is free text, and might name a registrant
		data.Statuses = convert(data.Statuses, func(s epp.Status) epp.Status { return epp.Status{Value: s.Value} })
	}
	linked, err := t.linked(ctx, h, "")
	if linked { // the one status that may stand beside ok
		data.Statuses = append(data.Statuses, epp.Status{Value: epp.Linked})
	}
	return success(data.Element()), err
}

func (t *Tx) hostCreate(ctx context.Context) (*epp.Response, error) {
	c, err := epp.ParseHostCreate(t.cmd.Body)
	if err != nil {
		return nil, err
	}
	h := &Host{Object: t.newObject("H", "")}
	p, err := t.claim(ctx, c.Name, h)
	if err == nil {
		err = h.EditAddrs(nil, c.Addrs, p.element)
	}
	if err != nil {
		return nil, err
	}
	inserted, err := t.insertHost(ctx, h)
	if err == nil && !inserted {
		err = p.taken()
	}
	return success(epp.CreateData(epp.Host, eppext.Spell(p.Name, c.Name), h.Created, time.Time{})), err
}

func (t *Tx) hostDelete(ctx context.Context) (*epp.Response, error) {
	name, err := epp.ParseName(t.cmd.Body)
	if err != nil {
		return nil, err
	}
	h, p, err := t.sponsoredHost(ctx, name)
	if err == nil {
		err = h.allows(p.element, epp.ServerDeleteProhibited, epp.ClientDeleteProhibited)
	}
	if err != nil {
		return nil, err
	}
	linked, err := t.linked(ctx, h, "")
	if linked {
		err = epp.Errorf(epp.AssociationProhibits, p.element, "%s is the name server of a domain or a variant", name)
	}
	if err != nil {
		return nil, err
	}
	return success(nil), t.Exec(ctx, "DELETE FROM idnvard_hosts WHERE name = $1", h.Name)
}

func (t *Tx) hostUpdate(ctx context.Context) (*epp.Response, error) {
	c, err := epp.ParseHostUpdate(t.cmd.Body)
	if err != nil {
		return nil, err
	}
	h, p, err := t.sponsoredHost(ctx, c.Name)
	if err != nil {
		return nil, err
	}
	changes := len(c.Remove.Addrs) + len(c.Add.Addrs) + len(c.Add.Statuses)
	if c.NewName != "" {
		changes++
	}
	err = cmp.Or(h.allowsUpdate(p.element, c.Remove.Statuses, changes), h.editStatuses(epp.Host, c.Remove.Statuses, c.Add.Statuses))
	if err == nil && c.NewName != "" {
		err = t.rename(ctx, h, p, c.NewName)
	}
	if err == nil {
		err = h.EditAddrs(c.Remove.Addrs, c.Add.Addrs, p.element)
	}
	if err != nil {
		return nil, err
	}
	t.touch(&h.Object)
	return success(nil), t.saveHost(ctx, Stored(p.Name), h)
}

// rename follows RFC 5732, section 3.2.5: whoever first created an external host
// must not be able to redirect the domains of other registrars.
func (t *Tx) rename(ctx context.Context, h *Host, from *place, to epp.Name) error {
	if !h.Primary.Valid {
		shared, err := t.linked(ctx, h, t.registrar)
		if shared {
			err = epp.Errorf(epp.AssociationProhibits, from.element, "other registrars' domains use this external host: create a new one instead")
		}
		if err != nil {
			return err
		}
	}
	_, err := t.claim(ctx, to, h)
	return err
}

// saveHost stores a host that had the given name.
func (t *Tx) saveHost(ctx context.Context, name epp.Name, h *Host) error {
	return t.Exec(ctx, "UPDATE idnvard_hosts SET ("+hostColumns+") = "+hostValues+" WHERE name = $13", append(h.fields(), name)...)
}

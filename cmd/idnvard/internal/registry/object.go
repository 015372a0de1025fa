package registry

import (
	"slices"
	"strings"
	"time"

	"github.com/idnvar/idnvar/eppext/epp"
)

// Limits on what one object holds.
const (
	MaxNameServers      = 13
	maxContacts         = 16
	maxAddresses        = 16
	maxSubordinateHosts = 256 // under a primary and its variants together

	defaultPeriod epp.Period = 12
	maxValidity   epp.Period = 120 // from now
)

// An Object is what domains and hosts have in common. It is also their part of
// an exported record.
type Object struct {
	Name        epp.Name     `json:"name"`
	ROID        epp.ROID     `json:"roid,omitempty"`
	Statuses    []status     `json:"statuses,omitempty"`
	Sponsor     epp.ClientID `json:"registrar"`
	Creator     epp.ClientID `json:"created_by,omitempty"`
	Created     time.Time    `json:"created,omitzero"`
	Updater     epp.ClientID `json:"updated_by,omitempty"`
	Updated     time.Time    `json:"updated,omitzero"`
	Transferred time.Time    `json:"transferred,omitzero"`
}

const objectColumns = "name, roid, statuses, sponsor, creator, created, updater, updated, transferred"

// fields are the objectColumns, as destinations for a scan or arguments for a statement.
func (o *Object) fields() []any {
	return []any{&o.Name, &o.ROID, list[status]{&o.Statuses}, &o.Sponsor,
		&o.Creator, millis{&o.Created}, &o.Updater, millis{&o.Updated}, millis{&o.Transferred}}
}

type status struct {
	Value  epp.StatusValue `json:"status"`
	Reason string          `json:"reason,omitempty"`
	Lang   string          `json:"lang,omitempty"`
}

func (t *Tx) newObject(kind string, name epp.Name) Object {
	return Object{Name: name, ROID: newROID(kind), Sponsor: t.registrar, Creator: t.registrar, Created: t.now}
}

// touch notes that the registrar has changed the object.
func (t *Tx) touch(o *Object) { o.Updater, o.Updated = t.registrar, t.now }

func (o *Object) history() epp.History {
	return epp.History{Sponsor: o.Sponsor, Creator: o.Creator, Created: o.Created,
		Updater: o.Updater, Updated: o.Updated, Transferred: o.Transferred}
}

// shownStatuses returns the stored statuses and the derived ones. An object that
// has none is ok.
func (o *Object) shownStatuses(derived ...epp.StatusValue) []epp.Status {
	var shown []epp.Status
	for _, s := range o.Statuses {
		shown = append(shown, epp.Status(s))
	}
	for _, value := range derived {
		shown = append(shown, epp.Status{Value: value})
	}
	if len(shown) == 0 {
		shown = append(shown, epp.Status{Value: epp.OK})
	}
	return shown
}

// first returns the first of the values that the object has, or "".
func (o *Object) first(values ...epp.StatusValue) epp.StatusValue {
	for _, value := range values {
		if slices.ContainsFunc(o.Statuses, func(s status) bool { return s.Value == value }) {
			return value
		}
	}
	return ""
}

// Set adds a status, or replaces its reason.
func (o *Object) Set(s status) {
	o.Clear(s.Value)
	o.Statuses = append(o.Statuses, s)
}

// Clear removes a status.
func (o *Object) Clear(value epp.StatusValue) {
	o.Statuses = slices.DeleteFunc(o.Statuses, func(s status) bool { return s.Value == value })
}

// allows refuses a command while the object has one of the prohibitions or
// anything pending. The error quotes the element.
func (o *Object) allows(element *epp.Element, prohibitions ...epp.StatusValue) error {
	if value := o.first(append(prohibitions, epp.PendingCreate, epp.PendingTransfer, epp.PendingUpdate)...); value != "" {
		return epp.Errorf(epp.StatusProhibits, element, "%s has the status %s", o.Name, value)
	}
	return nil
}

// allowsUpdate lets clientUpdateProhibited through only for a command that
// removes it, and does nothing but remove statuses (RFC 5731, section 2.3).
func (o *Object) allowsUpdate(element *epp.Element, removed []epp.Status, otherChanges int) error {
	if otherChanges == 0 && len(removed) == 0 {
		return epp.Errorf(epp.ParameterMissing, element, "the update adds, removes and changes nothing")
	}
	unlocks := slices.ContainsFunc(removed, func(s epp.Status) bool { return s.Value == epp.ClientUpdateProhibited })
	if unlocks && otherChanges == 0 {
		return o.allows(element, epp.ServerUpdateProhibited)
	}
	return o.allows(element, epp.ServerUpdateProhibited, epp.ClientUpdateProhibited)
}

// needSponsor refuses a registrar that does not sponsor the object.
func (t *Tx) needSponsor(o *Object, element *epp.Element) error {
	if o.Sponsor != t.registrar {
		return epp.Errorf(epp.AuthorizationError, element, "%s has another sponsor", o.Name)
	}
	return nil
}

// editStatuses makes a client's changes, which are to its own statuses only.
func (o *Object) editStatuses(ns epp.Namespace, remove, add []epp.Status) error {
	for _, s := range slices.Concat(remove, add) {
		if !strings.HasPrefix(string(s.Value), "client") {
			return epp.Errorf(epp.ValuePolicyError, s.Element(ns), "only the server sets and removes %s", s.Value)
		}
	}
	for _, s := range remove {
		if o.first(s.Value) == "" {
			return epp.Errorf(epp.ValuePolicyError, s.Element(ns), "%s does not have the status %s", o.Name, s.Value)
		}
		o.Clear(s.Value)
	}
	for _, s := range add {
		if o.first(s.Value) != "" {
			return epp.Errorf(epp.ValuePolicyError, s.Element(ns), "%s already has the status %s", o.Name, s.Value)
		}
		o.Set(status(s))
	}
	return nil
}

// Edit removes items from a set of at most limit, and then adds others.
func Edit[T comparable](set, remove, add []T, limit int, quote func(T) *epp.Element) ([]T, error) {
	set = slices.Clone(set)
	for _, item := range remove {
		i := slices.Index(set, item)
		if i < 0 {
			return nil, epp.Errorf(epp.ValuePolicyError, quote(item), "%s cannot be removed, because it is not there", quote(item).Text)
		}
		set = slices.Delete(set, i, i+1)
	}
	for _, item := range add {
		switch {
		case slices.Contains(set, item):
			return nil, epp.Errorf(epp.ValuePolicyError, quote(item), "%s would be there twice", quote(item).Text)
		case len(set) >= limit:
			return nil, epp.Errorf(epp.ValuePolicyError, quote(item), "%s is one too many: the limit is %d", quote(item).Text, limit)
		}
		set = append(set, item)
	}
	return set, nil
}

func convert[S, T any](items []S, f func(S) T) []T {
	var converted []T
	for _, item := range items {
		converted = append(converted, f(item))
	}
	return converted
}

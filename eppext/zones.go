package eppext

import (
	"context"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// Zones are the zones of a registry. They are immutable and safe to share.
type Zones struct{ set policy.Zones }

// NewZones gathers zones as [policy.NewZones] does. It is also an error for one to lie
// under a name that another's own settings would let a registrar create.
func NewZones(zones ...*policy.Zone) (*Zones, error) {
	set, err := policy.NewZones(zones...)
	if err == nil {
		err = set.Unlisted()
	}
	if err != nil {
		return nil, err
	}
	return &Zones{*set}, nil
}

// All is [policy.Zones.All].
func (z *Zones) All() []*policy.Zone { return z.set.All() }

// Vacant is [policy.Zones.Vacant].
func (z *Zones) Vacant(ctx context.Context, store policy.Store, parent charprep.Name) error {
	return z.set.Vacant(ctx, store, parent)
}

// prepare uses the profile of the nearest zone above the name. To find that zone it must
// read the end of the name before it knows the profile, so it reads that with UTS #46.
func (z *Zones) prepare(text epp.Name) (charprep.Name, error) {
	for rest := string(text); ; {
		var more bool
		if rest, more = cutLabel(rest); !more {
			return charprep.UTS46.Prepare(string(text))
		}
		if rest == "" {
			return charprep.Name{}, errors.New("a name in EPP has no trailing dot")
		}
		zone := z.set.Parent(rest)
		if zone == nil {
			if parent, err := charprep.UTS46.Prepare(rest); err == nil {
				zone = z.set.Parent(parent.ASCII())
			}
		}
		if zone != nil {
			return zone.Profile().Prepare(string(text))
		}
	}
}

// cutLabel returns what follows the first dot, if there is one.
func cutLabel(text string) (rest string, found bool) {
	dot := strings.IndexAny(text, ".\u3002\uFF0E\uFF61") // RFC 3490, section 3.1
	if dot < 0 {
		return "", false
	}
	_, size := utf8.DecodeRuneInString(text[dot:])
	return text[dot+size:], true
}

// foreign reports whether a name surely has a parent that is none of the zones.
// A doubtful one, such as a.example. with its trailing dot, is not foreign: a
// server that tidied it up would register it behind the policy's back.
func (z *Zones) foreign(text epp.Name) bool {
	rest, _ := cutLabel(string(text))
	readable := false
	for _, profile := range []charprep.Profile{charprep.UTS46, charprep.Nameprep, charprep.Legacy} {
		if parent, err := profile.Prepare(rest); err == nil {
			if z.set.Parent(parent.ASCII()) != nil {
				return false
			}
			readable = true
		}
	}
	return readable
}

// recognise is prepare for a name that may be older than its zone's profile, or
// than IDNA. If it is no host name either, the error is the profile's.
func (z *Zones) recognise(text epp.Name) (charprep.Name, error) {
	name, err := z.prepare(text)
	if err != nil {
		if legacy, refused := charprep.Legacy.Prepare(string(text)); refused == nil {
			return legacy, nil
		}
	}
	return name, err
}

// same compares names whatever profiles prepared them.
func same(a, b charprep.Name) bool { return a.ASCII() == b.ASCII() }

func contains(names []charprep.Name, name charprep.Name) bool {
	return slices.ContainsFunc(names, func(other charprep.Name) bool { return same(other, name) })
}

// Domain prepares the name of a new domain or variant, which must lie directly
// under one of the zones, and returns the zone as that parent sees it. [Refusal]
// turns its error into a result. A well-formed name that is in no zone is returned
// along with the error.
func (z *Zones) Domain(text epp.Name) (*policy.Zone, charprep.Name, error) {
	return z.locate(text, z.prepare)
}

// Existing is [Zones.Domain] for a name that may be registered already. One that
// its zone's profile refuses, such as ab--cd or xn--ls8h, comes with the profile
// [charprep.Legacy], so compare the result with other names by its ASCII form.
func (z *Zones) Existing(text epp.Name) (*policy.Zone, charprep.Name, error) {
	return z.locate(text, z.recognise)
}

// member is Existing for a name that is in the bundle, and Domain for any other.
func (z *Zones) member(text epp.Name, b policy.Bundle) (*policy.Zone, charprep.Name, error) {
	zone, name, err := z.Domain(text)
	if err == nil { // Existing would say the same
		return zone, name, nil
	}
	if zone, legacy, err := z.Existing(text); err == nil {
		if _, provisioned := b.Status(legacy); provisioned {
			return zone, legacy, nil
		}
	}
	return zone, name, err
}

func (z *Zones) locate(text epp.Name, prepare func(epp.Name) (charprep.Name, error)) (*policy.Zone, charprep.Name, error) {
	name, err := prepare(text)
	if err != nil {
		return nil, name, &nameError{badName, err.Error()}
	}
	zone, domain := z.set.Enclosing(name)
	if zone == nil || !same(domain, name) {
		return nil, name, &nameError{outcomes[policy.CodeOutsideZone], string(text) + " is not directly under a zone of this registry"}
	}
	return zone, name, nil
}

// A Host is a prepared host name.
type Host struct {
	Name charprep.Name
	// Superordinate is the name directly under Zone that the host is at or under.
	// Both are zero for an external host.
	Superordinate charprep.Name
	Zone          *policy.Zone
}

// Host prepares the name of a host, with its zone's profile if it is in one.
// Like [Zones.Existing], it also takes any other host name of RFC 1123, such as
// ns--1.example.net. [Refusal] turns its error into a result.
func (z *Zones) Host(text epp.Name) (Host, error) {
	name, err := z.recognise(text)
	if err != nil {
		return Host{}, &nameError{badName, err.Error()}
	}
	ascii := name.ASCII()
	top := ascii[strings.LastIndexByte(ascii, '.')+1:]
	switch {
	case top == ascii || z.set.Parent(ascii) != nil:
		return Host{}, &nameError{badName, string(text) + " is the name of a zone, not of a host"}
	case strings.Trim(top, "0123456789") == "": // RFC 1123, section 2.1
		return Host{}, &nameError{badName, string(text) + " ends in a number, like an address"}
	}
	zone, domain := z.set.Enclosing(name)
	return Host{Name: name, Superordinate: domain, Zone: zone}, nil
}

// hostNames prepares name servers. An error quotes the name in an element called local.
func (z *Zones) hostNames(texts []epp.Name, ns epp.Namespace, local string) ([]charprep.Name, error) {
	var names []charprep.Name
	for _, text := range texts {
		host, err := z.Host(text)
		if err != nil {
			return nil, Refusal(err, ns.Text(local, string(text)))
		}
		names = append(names, host.Name)
	}
	return names, nil
}

// respell gives a host name from the repository the form of like.
func (z *Zones) respell(host, like epp.Name) epp.Name {
	if name, err := z.recognise(host); err == nil {
		return Spell(name, like)
	}
	return host
}

// Spell writes a name in the form in which another came: as U-labels if that one
// has any character outside ASCII, and otherwise as A-labels.
func Spell(name charprep.Name, like epp.Name) epp.Name {
	if isUnicode(like) {
		return epp.Name(name.Unicode())
	}
	return epp.Name(name.ASCII())
}

func isUnicode(text epp.Name) bool { return len(text) != utf8.RuneCountInString(string(text)) }

// Package rdap gives the member "variants" of a domain in RDAP (RFC 9083, section 5.3). The
// rest of the answer is the registry's own.
//
// A name may have 10^16 variants, nearly all of them blocked. So the member lists those that
// are registered, and those that somebody could have, and never one that is only blocked.
package rdap

import (
	"context"
	"errors"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// maxOthers bounds the names of other domains, and again the unregistered ones.
const maxOthers = 100

// A Relation says how some variants stand to a domain (RFC 9083, section 10.2.5).
type Relation string

// The relations.
const (
	Registered   Relation = "registered"
	Unregistered Relation = "unregistered"
	Restricted   Relation = "registration restricted"
	Open         Relation = "open registration"
	Conjoined    Relation = "conjoined"
)

// A Variant is one element of the member: the names that have the same relations and table.
type Variant struct {
	Relation []Relation      `json:"relation"`
	IDNTable policy.Language `json:"idnTable,omitempty"`
	Names    []Name          `json:"variantNames"`
}

// A Name is a variant in both its forms.
type Name struct {
	LDH     string `json:"ldhName"`
	Unicode string `json:"unicodeName"`
}

// A Domain is what a lookup of a primary or of a variant finds.
type Domain struct {
	Bundle    policy.Bundle // that has the name
	Variants  []Variant     // never nil, and without the name itself
	Truncated bool          // more names could have been listed
}

// Lookup finds a name in a ledger. If it is not provisioned, the error has [policy.CodeNotFound].
//
// While the zone waits for a reindex, or if the name's key is crowded, the ledger cannot say
// which other domains are related. The answer then has only the bundle, and is Truncated.
func Lookup(ctx context.Context, ledger *policy.Ledger, name charprep.Name) (Domain, error) {
	b, err := ledger.Info(ctx, name)
	if err != nil {
		return Domain{}, err
	}
	related, err := ledger.Related(ctx, b.Primary)
	if errors.Is(err, policy.ErrReindex) || policy.CodeOf(err) == policy.CodeCrowded {
		l := newLister(ledger.Zone(), name, b)
		l.Truncated = true
		return l.Domain, nil
	} else if err != nil {
		return Domain{}, err
	}
	return Describe(ledger.Zone(), name, b, related), nil
}

// Describe is [Lookup] for a registry that keeps its own records. The name is in the bundle b.
// Others must have every bundle that holds a name related to its primary, and may have any more.
//
//	the other names of b                     registered, conjoined
//	related names in other bundles           registered
//	what the holder could still add          unregistered, registration restricted
//	the same, if a stranger could have it    unregistered, open registration
func Describe(zone *policy.Zone, name charprep.Name, b policy.Bundle, others []policy.Bundle) Domain {
	l := newLister(zone, name, b)
	l.addRegistered(others)
	l.addUnregistered()
	return l.Domain
}

type lister struct {
	Domain
	zone       *policy.Zone
	asked      charprep.Name
	registered map[string]bool // by ASCII form
	records    []policy.Record // of those names
}

func newLister(zone *policy.Zone, name charprep.Name, b policy.Bundle) *lister {
	l := &lister{Domain: Domain{Bundle: b, Variants: []Variant{}}, zone: zone, asked: name, registered: map[string]bool{}}
	for _, r := range zone.Records(b) {
		l.note(r)
		l.add(r.Name, b, Registered, Conjoined)
	}
	return l
}

func (l *lister) note(r policy.Record) {
	l.registered[r.Name.ASCII()], l.records = true, append(l.records, r)
}

// add lists a name, under the table that it has in b.
func (l *lister) add(name charprep.Name, b policy.Bundle, relation ...Relation) {
	if name.ASCII() == l.asked.ASCII() {
		return
	}
	table := l.zone.TableOf(name, b)
	i := slices.IndexFunc(l.Variants, func(v Variant) bool { return v.IDNTable == table && slices.Equal(v.Relation, relation) })
	if i < 0 {
		i, l.Variants = len(l.Variants), append(l.Variants, Variant{Relation: relation, IDNTable: table})
	}
	l.Variants[i].Names = append(l.Variants[i].Names, Name{name.ASCII(), name.Unicode()})
}

func (l *lister) addRegistered(others []policy.Bundle) {
	listed := 0
	for _, other := range others {
		for _, r := range l.zone.Records(other) {
			if l.registered[r.Name.ASCII()] {
				continue
			}
			if l.note(r); listed > maxOthers {
				continue
			}
			switch related, err := l.zone.Related(l.Bundle.Primary, r.Name); {
			case err != nil:
				l.Truncated = true
			case related && listed == maxOthers:
				l.Truncated, listed = true, listed+1
			case related:
				l.add(r.Name, other, Registered)
				listed++
			}
		}
	}
}

func (l *lister) addUnregistered() {
	e := l.zone.Reevaluate(l.Bundle)
	set, err := variants.Of(e.Primary().Name, e.Compiled()...)
	if err != nil {
		l.Truncated = true
		return
	}
	listed := 0
	for _, d := range []tables.Disposition{tables.Activated, tables.Allocatable} {
		for v := range set.List(d) {
			if l.registered[v.Name.ASCII()] {
				continue
			}
			if listed++; listed > maxOthers {
				l.Truncated = true
				return
			}
			switch {
			case l.mayCreate(policy.Holder{}, v.Name):
				l.add(v.Name, l.Bundle, Unregistered, Open)
			case l.mayAdd(v.Name) || l.mayCreate(l.Bundle.Holder, v.Name):
				l.add(v.Name, l.Bundle, Unregistered, Restricted)
			}
		}
	}
	l.Truncated = l.Truncated || set.Err() != nil
}

// mayCreate takes an empty holder for a stranger.
func (l *lister) mayCreate(holder policy.Holder, name charprep.Name) bool {
	e, err := l.zone.Evaluate(name, l.zone.TableOf(name, l.Bundle))
	return err == nil && e.Decide(holder, l.records).Refusal == nil
}

func (l *lister) mayAdd(name charprep.Name) bool {
	_, err := l.zone.Update(l.Bundle.Primary, l.records, policy.Change{Op: policy.Add, Name: name})
	return err == nil
}

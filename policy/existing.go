package policy

import (
	"cmp"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
)

// An Existing is a domain that was registered before the zone had its present rules, or
// before the registry used this package.
type Existing struct {
	Name      charprep.Name
	Languages []Language
	Holder    Holder
	Variants  []Variant // exactly those that are provisioned
	Apart     Mark      // as its bundle had it, if this package has known it before
}

// BundleOf returns the bundle that stands for an existing domain, to be stored with
// [Zone.Records]. It takes the domain as it is, whatever the tables would say and whoever
// has its relatives: a name that is left out would be free for a stranger.
//
// It refuses only what cannot be stored: a name outside the zone or one that leads to
// another zone, a variant under another parent or with no clear status, and a holder or a
// language that is not plain text. The error is an [*Error].
func (z *Zone) BundleOf(domain Existing) (Bundle, error) {
	b, refusal := z.For(domain.Name).bundleOf(domain)
	if refusal != nil {
		return Bundle{}, refusal
	}
	return b, nil
}

func (z *Zone) bundleOf(domain Existing) (Bundle, *Error) {
	b := Bundle{Primary: z.adopt(domain.Name), Holder: domain.Holder, Apart: domain.Apart}
	if refusal := cmp.Or(z.mayHold(b.Primary), b.Holder.check(b.Primary)); refusal != nil {
		return b, refusal
	}
	for _, l := range domain.Languages {
		if !storable(string(l)) {
			return b, refuse(CodeUnknownLanguage, b.Primary, "%.40q cannot be a language: %s", string(l), mustBeStorable)
		}
		l = Language(strings.TrimSpace(string(l)))
		ref := TableRef{Name: l} // the zone may have had such a table once
		if i := z.tableFor(l); i >= 0 {
			ref = z.refs[i]
		}
		if !l.undefined() && !slices.Contains(b.Tables, ref) {
			b.Tables = append(b.Tables, ref)
		}
	}
	if len(b.Tables) == 0 && isIDN(b.Primary) {
		if i, refusal := z.firstTable(b.Primary); refusal == nil {
			b.Tables = append(b.Tables, z.refs[i])
		}
	}
	for _, v := range domain.Variants {
		switch status, repeated := b.Status(v.Name); {
		case z.mayHold(v.Name) != nil:
			return b, z.mayHold(v.Name)
		case parentOf(v.Name) != parentOf(b.Primary):
			return b, conflict(CodeNotVariant, v.Name, b.Primary, otherParent)
		case v.Status != Active && v.Status != Reserved:
			return b, refuse(CodeInvalid, v.Name, "its status is %.40q, not %s or %s", v.Status, Active, Reserved)
		case repeated && status != v.Status:
			return b, refuse(CodeInvalid, v.Name, "it is listed as both %s and %s", Active, Reserved)
		case !repeated:
			b.Variants = append(b.Variants, Variant{z.adopt(v.Name), v.Status})
		}
	}
	return b, nil
}

// mayHold refuses a name that nobody can have in this zone, however long ago they got it.
func (z *Zone) mayHold(name charprep.Name) *Error {
	if !z.Contains(name) {
		return z.outside(name)
	}
	for _, inner := range z.inner {
		if same(name, inner.domain) {
			return conflict(CodeWithheld, name, inner.name, "it cannot be registered, because this registry serves the zone %s")
		}
	}
	return nil
}

// Audit returns the first reason why the zone would refuse a bundle today even if it had no
// other domains, or nil.
func (z *Zone) Audit(b Bundle) *Error {
	z = z.usable()
	e, refusal := z.evaluate(b.Primary, b.languages(), nil)
	for i := 0; refusal == nil && i < len(b.Variants); i++ {
		refusal = e.consider(b.Variants[i].Name, b.claim(), z.neighbours(b.Primary, nil)).Refusal
	}
	return refusal
}

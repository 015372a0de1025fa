package policy

import (
	"cmp"

	"github.com/idnvar/idnvar/charprep"
)

// Override is a create that an operator has ruled on: to give a withheld name to its rightful
// holder, or to restore an old domain that was deleted by mistake. It passes [CodeWithheld],
// [CodeBlocked], [CodeRelated] and [CodeNotAllocatable], and no other refusal.
//
// The recommended variants come as with any create. The names that stood in the primary's way
// do not stand in theirs, but any other does.
//
// The domain is together with a related one only if that has the same registrant and no
// [Mark]. Any other may be another customer's, so the two are apart until they are joined.
func (z *Zone) Override(a Application, registered []Record) Decision {
	return z.override(a, registered, z.usable().neighbours(a.Name, registered))
}

func (z *Zone) override(a Application, registered []Record, n *neighbours) Decision {
	e, refusal := z.evaluate(a.Name, a.Languages, &exemption{a.Name, true})
	if refusal = cmp.Or(refusal, a.Holder.check(a.Name)); refusal != nil {
		return Decision{Refusal: refusal}
	}
	name := e.name()
	c := claim{name: name, primary: name, holder: a.Holder, mark: n.markFor(name, a.Holder), excused: z.reach(name)}
	d := e.decide(c, n, a.Variants, &shortlist{}, false)
	if d.Refusal != nil {
		return d
	}
	stranger := func(b *Bundle) bool {
		return z.SameHolder(b.Holder, a.Holder) && (b.Holder != a.Holder || b.Apart != 0 || z.Compare(b.Holder, a.Holder) != Same)
	}
	if g, alone := z.register(registered), []*Bundle{&d.Bundle}; g.first(alone, stranger) != nil {
		d.Bundle.Apart = g.freshMark(alone)
	}
	return d
}

// An exemption frees a domain from withheld names. Most have none.
type exemption struct {
	domain   charprep.Name // whose own name, if that is withheld, does not keep its variants from it
	override bool          // nor does a withheld name that is related to it, and it may be blocked
}

func (x *exemption) passes(z *Zone, withheld charprep.Name) bool {
	if x == nil || z.mayHold(withheld) != nil {
		return false
	}
	return x.domain.Label() == withheld.Label() || x.override && z.reach(x.domain).mayMeet(z.reach(withheld))
}

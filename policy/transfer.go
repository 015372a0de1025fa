package policy

import (
	"cmp"
	"context"

	"github.com/idnvar/idnvar/charprep"
)

// A Transfer gives a domain a new holder: another registrar, another registrant, or both.
type Transfer struct {
	Name charprep.Name
	To   Holder
	// Agreed, unless it is nil, has the domains that the transfer was requested for. If an
	// import or a change of tables has added to their group since, it is refused.
	Agreed []charprep.Name
}

// Transfer gives a new holder to a domain, and to those that [Zone.Together] lists with it.
// In a zone where only the registrar counts, the others keep their registrants. If the new
// holder has a related domain already, they get a [Mark], which must be stored: a caller that
// cannot store it must refuse the transfer. A refusal is an [*Error].
func (z *Zone) Transfer(ctx context.Context, t Transfer, registered []Record) (Edit, error) {
	z = z.usable()
	g, group, refusal := z.find(registered, t.Name)
	if refusal = cmp.Or(t.To.check(t.Name), refusal); refusal != nil {
		return Edit{}, refusal
	}
	start := group[0]
	if z.SameHolder(start.Holder, t.To) {
		start.Holder = t.To
		return g.edit(group), nil
	}
	group, err := g.together(ctx, start)
	if err != nil {
		return Edit{}, err
	}
	// Without a registrant, the registrar itself could not tell its two customers apart.
	if other := g.first(group, func(b *Bundle) bool { return z.Compare(b.Holder, t.To) == Unknown }); other != nil {
		return Edit{}, conflict(CodeNeedsRegistrant, start.Primary, other.Primary, "it needs a registrant, to tell its holder from that of the related domain %s")
	}
	for _, b := range group {
		if t.Agreed != nil && !contains(t.Agreed, b.Primary) {
			return Edit{}, conflict(CodeNotAgreed, start.Primary, b.Primary, "%s has become related since the request, and is not part of it: reject the transfer")
		}
	}
	g.handOver(group, t.To)
	return g.edit(group), nil
}

// handOver gives a group the holder that its first domain is to have.
func (g *register) handOver(group []*Bundle, to Holder) {
	for i, b := range group {
		b.Holder.Registrar = to.Registrar
		if i == 0 || !g.zone.config.HolderIsRegistrar {
			b.Holder.Registrant = to.Registrant
		}
	}
	g.keepApart(group)
}

// Together returns the domains that change holder with a primary, itself first: its
// holder's domains that are related to it, those related to them, and so on. They may be
// under any parent. Under [FirstCome] they are only those that share a label with it.
//
// A stranger's domain that became related through a change of tables or an import is
// never among them, nor is one that is apart from it; see [Mark].
func (z *Zone) Together(ctx context.Context, primary charprep.Name, registered []Record) ([]Bundle, error) {
	g, named, refusal := z.usable().find(registered, primary)
	if refusal != nil {
		return nil, refusal
	}
	group, err := g.together(ctx, named[0])
	if err != nil {
		return nil, err
	}
	return values(group), nil
}

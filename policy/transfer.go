package policy

import (
	"cmp"
	"context"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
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
// In a zone where only the registrar counts, the others keep their registrants. A refusal
// is an [*Error].
func (z *Zone) Transfer(ctx context.Context, t Transfer, registered []Record) (Edit, error) {
	z = z.usable()
	start, refusal := z.domain(t.Name, registered)
	if refusal = cmp.Or(t.To.check(t.Name), refusal); refusal != nil {
		return Edit{}, refusal
	}
	group := []Bundle{start}
	if !z.SameHolder(start.Holder, t.To) {
		var err error
		if group, err = z.together(ctx, start, registered); err != nil {
			return Edit{}, err
		}
		if refusal := z.mayArrive(group, t.To, registered); refusal != nil {
			return Edit{}, refusal
		}
	}
	moved := slices.Clone(group)
	for i, b := range group {
		if t.Agreed != nil && !contains(t.Agreed, b.Primary) {
			return Edit{}, conflict(CodeNotAgreed, start.Primary, b.Primary, "%s has become related since the request, and is not part of it: reject the transfer")
		}
		moved[i].Holder.Registrar = t.To.Registrar
		if i == 0 || !z.config.HolderIsRegistrar {
			moved[i].Holder.Registrant = t.To.Registrant
		}
	}
	return z.edit(group, moved, nil), nil
}

// mayArrive keeps a group from a holder with no registrant that has a related domain
// already. Nothing would tell the two customers apart, and the next transfer would take both.
func (z *Zone) mayArrive(group []Bundle, to Holder, registered []Record) *Error {
	there := z.search(registered, func(r Record) bool { return z.Compare(r.Holder, to) == Unknown })
	for _, b := range group {
		if found := there.take(b); len(found) > 0 {
			return conflict(CodeNeedsRegistrant, group[0].Primary, z.adopt(found[0]), "it needs a registrant, to tell its holder from that of the related domain %s")
		}
	}
	return nil
}

// Together returns the domains that change holder with a primary, itself first: its
// holder's domains that are related to it, those related to them, and so on. They may be
// under any parent. Under [FirstCome] they are only those that share a label with it.
//
// A stranger's domain that became related through a change of tables or an import is
// never among them.
func (z *Zone) Together(ctx context.Context, primary charprep.Name, registered []Record) ([]Bundle, error) {
	z = z.usable()
	start, refusal := z.domain(primary, registered)
	if refusal != nil {
		return nil, refusal
	}
	return z.together(ctx, start, registered)
}

func (z *Zone) together(ctx context.Context, start Bundle, registered []Record) ([]Bundle, error) {
	own := z.search(registered, func(r Record) bool { return z.SameHolder(r.Holder, start.Holder) })
	own.found[start.Primary.ASCII()] = true
	all := z.bundles(registered)
	bundles := make(map[string]Bundle, len(all))
	for _, b := range all {
		bundles[b.Primary.ASCII()] = b
	}
	for queue := []charprep.Name{start.Primary}; len(queue) > 0; queue = queue[1:] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !own.primaries[queue[0].ASCII()] { // to move its variant alone would split it
			return nil, conflict(CodeBadRecord, start.Primary, queue[0], "the related domain %s is not among the records, though a variant of it is")
		}
		queue = append(queue, own.take(bundles[queue[0].ASCII()])...)
	}
	outside := func(b Bundle) bool { return !own.found[b.Primary.ASCII()] || same(b.Primary, start.Primary) }
	return append([]Bundle{start}, slices.DeleteFunc(all, outside)...), nil
}

// A search finds domains by their names, and finds each once.
type search struct {
	zone       *Zone
	candidates map[variants.Key][]neighbour
	primaries  map[string]bool // that have records of their own
	found      map[string]bool
}

func (z *Zone) search(registered []Record, wanted func(Record) bool) search {
	s := search{z, map[variants.Key][]neighbour{}, map[string]bool{}, map[string]bool{}}
	for i, r := range registered {
		if wanted(r) {
			key := z.Key(r.Name)
			s.candidates[key] = append(s.candidates[key], neighbour{Record: &registered[i], reach: z.reach(r.Name)})
			s.primaries[r.Name.ASCII()] = r.isPrimary()
		}
	}
	return s
}

// take returns the primaries of the domains that must have one holder with b.
func (s search) take(b Bundle) (primaries []charprep.Name) {
	for _, name := range b.names() {
		key, reach := s.zone.Key(name), s.zone.reach(name)
		s.candidates[key] = slices.DeleteFunc(s.candidates[key], func(r neighbour) bool {
			primary := r.primary()
			if !s.found[primary.ASCII()] && reach.binds(r.reach) {
				s.found[primary.ASCII()], primaries = true, append(primaries, primary)
			}
			return s.found[primary.ASCII()]
		})
	}
	return primaries
}

package policy

// This file holds the rule that matters: related names never end up with
// different holders. Every name that is about to be provisioned, primary or
// variant, is compared with every provisioned name that shares its key. The
// primaries alone would not do, because relatedness is not transitive.
//
// The work is bounded by the two limits below. Past either, the name is refused.

import (
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
)

// MaxSharing is the most provisioned names with one key that a decision will
// look at. With more, it refuses the name with [CodeCrowded].
const MaxSharing = 20_000

// maxComparisons bounds the overlaps and matches in one decision.
const maxComparisons = 100_000

// neighbours are the provisioned names that share one key, oldest first.
type neighbours struct {
	zone    *Zone
	all     []neighbour
	byName  map[string]*neighbour
	crowded bool
	budget  int
	damaged error // about the first record that cannot be judged
	// byParent is set if all are oldest first only within each parent.
	byParent bool
}

type neighbour struct {
	*Record
	reach *reach
	sets  *Evaluation // of a primary under its own languages, once needed
}

func (z *Zone) neighbours(primary charprep.Name, records []Record) *neighbours {
	n := &neighbours{zone: z, crowded: len(records) > MaxSharing, budget: maxComparisons}
	records = records[:min(len(records), MaxSharing)]
	n.all, n.byName = make([]neighbour, 0, len(records)), make(map[string]*neighbour, len(records))
	space := z.space(primary)
	for i, r := range records {
		if problem := r.problem(primary); problem != "" && n.damaged == nil {
			n.damaged = fmt.Errorf("record %d of the registered names %s", i+1, problem)
		}
		if z.space(r.Name) == space {
			n.all = append(n.all, neighbour{Record: &records[i], reach: z.reach(r.Name)})
			n.byName[r.Name.ASCII()] = &n.all[len(n.all)-1]
		}
	}
	return n
}

// problem says why a record cannot be compared with a name, or returns "".
func (r Record) problem(with charprep.Name) string {
	switch {
	case r.Name.IsZero():
		return "has no name"
	case parentOf(r.Name) == "" && parentOf(with) != "":
		return fmt.Sprintf("is the bare label %s, where a name with its zone is needed", r.Name)
	case parentOf(r.primary()) != parentOf(r.Name):
		return fmt.Sprintf("is %s, whose primary %s is not in the same zone", r.Name, r.Primary)
	}
	return ""
}

// A claim is a holder's wish for one name.
type claim struct {
	name    charprep.Name
	primary charprep.Name // of the bundle that name would be in; name itself for a new domain
	holder  Holder
	source  charprep.Name // the registered domain that asks, for a variant or a promotion
}

func (b Bundle) claim() claim { return claim{primary: b.Primary, holder: b.Holder, source: b.Primary} }

func (c claim) on(name charprep.Name) claim {
	c.name = name
	return c
}

func (c claim) isDomain() bool { return same(c.name, c.primary) }

// inBundle reports whether r is in the very bundle that the claim would add to.
func (c claim) inBundle(r *neighbour) bool {
	return same(c.source, c.primary) && same(r.primary(), c.primary)
}

// owns reports whether r is known to be the claimant's. A holder that does not say
// who the registrant is could be any customer of its registrar.
func (n *neighbours) owns(c claim, r *neighbour) bool {
	anonymous := c.holder.Registrar == "" || c.holder.Registrant == "" && !n.zone.config.HolderIsRegistrar
	return same(r.primary(), c.source) || !anonymous && n.zone.SameHolder(c.holder, r.Holder)
}

// judge returns why the claim must be refused, or nil.
func (n *neighbours) judge(c claim) *Error {
	if r := n.byName[c.name.ASCII()]; r != nil && !c.inBundle(r) {
		refusal := taken(c.name, n.zone.adopt(r.primary()))
		refusal.own = n.owns(c, r)
		return refusal
	}
	if n.damaged != nil {
		return &Error{Code: CodeBadRecord, Name: c.name, Err: n.damaged}
	}
	if n.crowded {
		return crowded(c.name)
	}
	if len(n.all) == 0 { // as for most names
		return nil
	}
	reach := n.zone.reach(c.name)
	if n.zone.Conflicts() == FirstCome {
		for i := range n.all {
			if r := &n.all[i]; reach.twin(r.reach) && !c.inBundle(r) && !n.owns(c, r) {
				return n.related(c, r)
			}
		}
		return nil
	}

	var sibling *neighbour // a related name that the same holder has
	for i := range n.all {
		r := &n.all[i]
		friendly := n.zone.Conflicts() == SameHolder && n.owns(c, r)
		if c.inBundle(r) || friendly && (sibling != nil || !c.isDomain()) {
			continue
		}
		if n.budget--; n.budget < 0 {
			return crowded(c.name)
		}
		switch related, err := reach.meets(r.reach); {
		case err != nil:
			return tooComplex(c.name, err)
		case related && !friendly:
			return n.related(c, r)
		case related:
			sibling = r
		}
	}
	if n.zone.Conflicts() == Block || c.isDomain() && sibling == nil {
		return nil
	}
	return n.allocatable(c, sibling)
}

func (n *neighbours) related(c claim, r *neighbour) *Error {
	return conflict(CodeRelated, c.name, n.zone.adopt(r.Name), "it is related to %s, which is registered")
}

// allocatable asks the holder's oldest domain that has the name as a variant, or as
// its own label under another parent. Asking every domain would keep a holder from
// having two allocatable variants that block each other. Asking any one would let a
// holder reach a blocked variant by way of an allocatable one.
//
// If it is not known which parent's is the oldest, the oldest under each must agree.
func (n *neighbours) allocatable(c claim, sibling *neighbour) *Error {
	var agreed []string // parents
	for i := range n.all {
		r := &n.all[i]
		if !r.isPrimary() || !n.owns(c, r) || slices.Contains(agreed, parentOf(r.Name)) {
			continue
		}
		refusal := n.ask(c, r)
		if refusal == nil && n.byParent {
			agreed = append(agreed, parentOf(r.Name))
		} else if refusal == nil || refusal.Code != CodeNotVariant {
			return refusal
		}
	}
	if !c.isDomain() || agreed != nil {
		return nil
	}
	return conflict(CodeNotAllocatable, c.name, n.zone.adopt(sibling.Name), "it is related to %s, but is not an allocatable variant of it")
}

// ask says whether the holder of the domain r may have the name.
func (n *neighbours) ask(c claim, r *neighbour) *Error {
	if c.inBundle(r) {
		return nil // the caller has asked the bundle's own primary
	}
	if n.budget--; n.budget < 0 {
		return crowded(c.name)
	}
	if r.sets == nil {
		r.sets = n.zone.Reevaluate(Bundle{Primary: r.Name, Tables: r.Tables})
	}
	return r.sets.lends(c.name)
}

func taken(name, primary charprep.Name) *Error {
	if same(name, primary) {
		return &Error{Code: CodeTaken, Name: name, Conflict: primary, reason: "it is already registered"}
	}
	return conflict(CodeTaken, name, primary, "it is already provisioned as a variant of %s")
}

func crowded(name charprep.Name) *Error {
	return refuse(CodeCrowded, name, "too many registered names resemble it to tell whether it is free")
}

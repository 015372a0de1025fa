package policy

// This file holds the rule that matters: related names never end up with
// different holders. Every name that is about to be provisioned, primary or
// variant, is compared with every provisioned name that shares its key. The
// primaries alone would not do, because relatedness is not transitive.
//
// The work is bounded by the two limits below. Past either, the name is refused.

import (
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
	byName  map[string]*Record
	crowded bool
	budget  int
	damaged error // about the first record that cannot be judged
	// byParent is set if all are oldest first only within each parent.
	byParent bool
	// passedOver is set once a name has been allowed beside one that may be related to it.
	passedOver bool
}

type neighbour struct {
	*Record
	reach *reach
	sets  *Evaluation // of a primary under its own languages, once needed
}

func (z *Zone) neighbours(primary charprep.Name, records []Record) *neighbours {
	n := &neighbours{zone: z, budget: maxComparisons}
	if len(records) > 0 { // most names have none
		n.read(primary, records)
	}
	return n
}

func (n *neighbours) read(primary charprep.Name, records []Record) {
	n.crowded, records = len(records) > MaxSharing, records[:min(len(records), MaxSharing)]
	n.all, n.byName = make([]neighbour, 0, len(records)), make(map[string]*Record, len(records))
	n.damaged = damage(records, parentOf(primary) != "")
	space := n.zone.space(primary)
	for i, r := range records {
		if n.zone.space(r.Name) == space {
			n.add(&records[i])
		}
	}
}

func (n *neighbours) add(r *Record) {
	n.all, n.byName[r.Name.ASCII()] = append(n.all, neighbour{Record: r, reach: n.zone.reach(r.Name)}), r
}

func (n *neighbours) remove(name charprep.Name) {
	n.all = slices.DeleteFunc(n.all, func(r neighbour) bool { return same(r.Name, name) })
	delete(n.byName, name.ASCII())
}

// A claim is a holder's wish for one name.
type claim struct {
	name    charprep.Name
	primary charprep.Name // of the bundle that name would be in; name itself for a new domain
	holder  Holder
	mark    Mark
	// excused is the primary of an override. What is related to it stands in nobody's way.
	excused *reach
	source  charprep.Name // the registered domain that asks, for a variant or a promotion
}

func (b Bundle) claim() claim {
	return claim{primary: b.Primary, holder: b.Holder, mark: b.Apart, source: b.Primary}
}

func (c claim) on(name charprep.Name) claim {
	c.name = name
	return c
}

func (c claim) isDomain() bool { return same(c.name, c.primary) }

// inBundle reports whether r is in the very bundle that the claim would add to.
func (c claim) inBundle(r *Record) bool {
	return same(c.source, c.primary) && same(r.primary(), c.primary)
}

// owns reports whether r is known to be the claimant's.
func (n *neighbours) owns(c claim, r *Record) bool {
	return same(r.primary(), c.source) || n.zone.Compare(c.holder, r.Holder) == Same && r.Apart == c.mark
}

// markFor returns the mark of a new domain: that of its holder's oldest related one, with
// which it will be together. To any that is apart from that one, it is a stranger.
func (n *neighbours) markFor(name charprep.Name, holder Holder) Mark {
	if !slices.ContainsFunc(n.all, func(r neighbour) bool { return r.Apart != 0 }) {
		return 0
	}
	reach := n.zone.reach(name)
	for _, r := range n.all {
		if n.zone.Compare(holder, r.Holder) == Same && reach.binds(r.reach) {
			return r.Apart
		}
	}
	return 0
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
	z := n.zone
	reach, circle := z.reach(c.name), z.circle(c.name)
	var sibling *neighbour // a related name that the same holder has
	for i := range n.all {
		r := &n.all[i]
		friendly := z.Conflicts() != Block && n.owns(c, r.Record)
		// One sibling is enough, and a variant has its own primary for that.
		if c.inBundle(r.Record) || z.circle(r.Name) != circle || friendly && (sibling != nil || !c.isDomain()) {
			n.passedOver = true
			continue
		}
		if n.budget--; n.budget < 0 {
			return crowded(c.name)
		}
		switch related, err := reach.meets(r.reach); {
		case err != nil:
			return tooComplex(c.name, err)
		case !related:
		case friendly:
			sibling, n.passedOver = r, true
		case c.excused != nil && c.excused.mayMeet(r.reach):
			n.passedOver = true
		default:
			return n.related(c, r)
		}
	}
	if z.Conflicts() != SameHolder || c.isDomain() && (sibling == nil || c.excused != nil) {
		return nil
	}
	return n.allocatable(c, sibling)
}

func (n *neighbours) related(c claim, r *neighbour) *Error {
	if r.Apart != c.mark && n.zone.Compare(c.holder, r.Holder) == Same {
		return conflict(CodeRelated, c.name, n.zone.adopt(r.Name), "it is related to %s, which the registry keeps apart from this holder's other related domains")
	}
	return conflict(CodeRelated, c.name, n.zone.adopt(r.Name), "it is related to %s, which is registered")
}

// allocatable lets the holder's oldest domain decide, of those that have the name as a
// variant or as their own label under another parent.
//
// You hold o, which lets you have ö and ô and blocks ø. Once you have ö too, it may block ô
// and allow ø. If every domain had to agree, you could no longer have ô. If any one would
// do, you could reach the blocked ø.
//
// If it is not known which parent's is the oldest, the oldest under each must agree.
func (n *neighbours) allocatable(c claim, sibling *neighbour) *Error {
	var agreed []string // parents
	for i := range n.all {
		r := &n.all[i]
		if !r.isPrimary() || !n.owns(c, r.Record) || slices.Contains(agreed, parentOf(r.Name)) {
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
	if c.inBundle(r.Record) {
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

func isPrimary(name charprep.Name) *Error {
	return refuse(CodeIsPrimary, name, "it is the primary, not one of its variants")
}

func crowded(name charprep.Name) *Error {
	return refuse(CodeCrowded, name, "too many registered names resemble it to tell whether it is free")
}

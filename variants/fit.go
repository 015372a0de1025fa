package variants

// Which labels of an outline can fit in an A-label? Punycode sorts the code points
// outside ASCII by value and then by place, and writes a number for each step from one
// to the next. The number is about the gap in value times the count of lower code
// points, and its digits depend on it and on the number before it.
//
// So a label is a path through the options in that order, and its length is the cost of
// the path. The search goes from the highest value down, because what it has passed then
// tells how many lower code points are left. Paths that reach one stop at one cost merge,
// and keep the best of each, so a cost is never too high. An option that lies on no path
// within the room is in no label that fits.

import (
	"slices"

	"github.com/idnvar/idnvar/internal/punycode"
)

const maxApart = 2 // see fitter.apart

// A stop is a place in the search: the index in fitter.first of the paths that end there.
type stop int32

// A pathID is an index in fitter.paths. Path 0 is none.
type pathID int32

// A path is what is known of the labels that have got to one stop at one cost.
type path struct {
	used    slots  // those that some of them have filled
	sibling pathID // the next at the same stop
	cost    int16  // the digits beyond one for each code point
	taken   uint8  // the most code points outside ASCII so far
	easy    biases // those under which the latest number takes no more digits than were counted
	fits    bool   // it leads to a label within the room
}

// using returns p with a code point in one more slot, if at is one.
func (p path) using(at slots) path {
	p.used, p.taken = p.used|at, min(p.taken+uint8(at.count()), maxLabel)
	return p
}

// A rung is an option, with what the outline says of the code points below it.
type rung struct {
	option
	certain       slots // hold this code point in every label
	surely, maybe slots // hold a lower one
	opens, closes slots // may hold its first use; its last
	toCome        int16 // the least that a path has still to pay from here, as a cost
	entry, exit   stop  // before its last use; after its first. Between them are its slots, from the right
}

// A fitter has the scratch space for narrowing outlines.
type fitter struct {
	rungs []rung
	first []pathID // by stop
	paths []path
	links []link
	steps int // taken so far

	filled slots // hold something in every label
	apart  slots // paths that differ in which of these they have filled do not merge
	length int   // the fewest code points
	spare  int   // the highest cost that may fit
}

type link struct{ from, to pathID }

// narrow removes from o options that are in no label of at most room octets, given that
// each label has at least length code points. It reports false if no label is that short.
func (f *fitter) narrow(o *outline, length, room int) bool {
	f.filled, f.length, f.spare = ^o.empty, length, room-acePrefix-length
	f.arrange(o)
	fits := f.search(o.ascii)
	for _, l := range slices.Backward(f.links) {
		f.paths[l.from].fits = f.paths[l.from].fits || f.paths[l.to].fits
	}
	for i := range f.rungs {
		use := f.rungs[i].entry
		for rest := f.rungs[i].slots; rest != 0; rest &^= rest.last() {
			if use++; !f.anyFits(use) {
				o.options[i].slots &^= rest.last()
			}
		}
	}
	f.steps += len(f.first)
	return fits || f.canFill(path{}, o.ascii) && length <= room
}

func (f *fitter) anyFits(at stop) bool {
	for id := f.first[at]; id != 0; id = f.paths[id].sibling {
		if f.paths[id].fits {
			return true
		}
	}
	return false
}

// arrange makes the rungs, with no paths.
func (f *fitter) arrange(o *outline) {
	f.rungs, f.paths, f.links = f.rungs[:0], append(f.paths[:0], path{}), f.links[:0]
	lower, stops := o.ascii, stop(0)
	for _, opt := range o.options {
		exit := stops + stop(1+opt.slots.count())
		f.rungs = append(f.rungs, rung{option: opt, maybe: lower, entry: stops, exit: exit})
		lower, stops = lower|opt.slots, exit+1
	}
	f.first = append(f.first[:0], make([]pathID, stops)...)

	higher, undecided := o.empty, f.filled&^o.ascii
	for i := range slices.Backward(f.rungs) {
		r := &f.rungs[i]
		r.certain = r.slots &^ r.maybe &^ higher
		higher, undecided = higher|r.slots, undecided&^r.certain
		r.surely, r.opens, r.closes = ^higher, r.slots, r.slots
		if r.certain != 0 {
			r.opens, r.closes = r.slots&^r.certain.first().after(), r.slots&^r.certain.last().before()
		}
	}
	f.lookAhead(o.ascii)
	// A path that has still to pay for a slot must not lend its savings to one that has
	// paid. Each slot that is kept apart doubles the paths, so only the last few are.
	for f.apart = undecided; f.apart.count() > maxApart; {
		f.apart &^= f.apart.first()
	}
}

// lookAhead works out roughly what is to come after each rung. Most paths can then be
// dropped at once, and not only when they get to the costly first number.
func (f *fitter) lookAhead(ascii slots) {
	for i := range f.rungs {
		r := &f.rungs[i]
		fewest, toCome := r.surely.count(), maxLabel
		if r.surely&^ascii == 0 {
			toCome = firstCost(int(r.value-punycode.InitialN)*(fewest+1), fewest)
		}
		for j := i - 1; j >= 0; j-- {
			f.steps++
			next := &f.rungs[j]
			cost := shortestSpelling(int(r.value-next.value-1)*(fewest+1)+1).digits - 1
			if toCome = min(toCome, cost+int(next.toCome)); cost >= toCome || r.surely&^next.maybe != 0 {
				break // lower rungs cost more, or leave a slot with nothing
			}
		}
		r.toCome = int16(toCome)
	}
}

// search follows all paths, and reports whether any fits.
func (f *fitter) search(ascii slots) (fits bool) {
	for i := range slices.Backward(f.rungs) {
		r := &f.rungs[i]
		if start := (path{easy: anyBias}); f.canFill(start, r.maybe|r.slots) {
			f.reach(0, r, r.entry, start)
		}
		f.repeat(r)
		for id := f.first[r.exit]; id != 0; id = f.paths[id].sibling {
			if p := &f.paths[id]; f.canFill(*p, ascii) && f.endsInRoom(r, *p) {
				p.fits, fits = true, true
			}
			f.descend(i, id)
		}
	}
	return fits
}

// canFill reports whether p leaves no slot without a code point, if it may yet fill some.
func (f *fitter) canFill(p path, some slots) bool { return f.filled&^p.used&^some == 0 }

// repeat leads the paths from the entry of a rung to its exit, through its slots.
func (f *fitter) repeat(r *rung) {
	use := r.entry
	for rest := r.slots; rest != 0; rest &^= rest.last() {
		at := rest.last()
		if use++; at&r.closes != 0 {
			f.carry(r, r.entry, use, at)
		}
		if at&r.opens != 0 {
			f.carry(r, use, r.exit, 0)
		}
		for id := f.first[use]; id != 0; id = f.paths[id].sibling {
			p, to := f.paths[id], use
			for earlier := rest &^ at; earlier != 0; earlier &^= earlier.last() {
				between := earlier.last().after() & at.before()
				if between&r.certain != 0 {
					break
				}
				to++
				f.write(id, r, to, p.using(earlier.last()), f.fewestBelow(r, between, p), (between & r.maybe).count(), f.fewestLower(r, p))
			}
		}
	}
}

// descend leads a path from the exit of rung i to the entry of each that can be the next lower.
func (f *fitter) descend(i int, id pathID) {
	r, p := &f.rungs[i], f.paths[id]
	fewest, most := f.fewestLower(r, p), r.maybe.count()
	leadLeast, leadMost := f.lead(r, p)
	for j := range slices.Backward(f.rungs[:i]) {
		next := &f.rungs[j]
		if !f.canFill(p, next.maybe|next.slots) {
			return
		}
		if !f.affords(p, next) {
			continue
		}
		// Each value between the two takes a scan of the label. So does the rest of the
		// scan for the lower one, with the start of that for the higher.
		scans := int(r.value - next.value - 1)
		least := f.fewestBelow(next, next.closes.last().after(), p) + 1 + scans*(fewest+1) + leadLeast
		greatest := (next.closes.first().after() & next.maybe).count() + 1 + scans*(most+1) + leadMost
		f.write(id, next, next.entry, p, least, greatest, fewest)
	}
}

// endsInRoom reports whether a path can fit if r is its lowest code point outside ASCII.
func (f *fitter) endsInRoom(r *rung, p path) bool {
	fewest, scans := f.fewestLower(r, p), int(r.value-punycode.InitialN)
	leadLeast, leadMost := f.lead(r, p)
	least, greatest := scans*(fewest+1)+leadLeast, scans*(r.maybe.count()+1)+leadMost
	cost := p.cost + p.surcharge(least/punycode.Damp, greatest/punycode.Damp, fewest)
	return int(cost)+firstCost(least, fewest) <= f.spare
}

// firstCost returns the cost of a label's first number, and of the hyphen if it follows some ASCII.
func firstCost(number, ascii int) int { return firstDigits(number) - 1 + min(ascii, len("-")) }

// affords reports false only if a path that has got to a rung cannot fit.
func (f *fitter) affords(p path, r *rung) bool { return int(p.cost+r.toCome) <= f.spare }

// fewestLower returns how many code points at least come before the latest of p in Punycode's order.
func (f *fitter) fewestLower(r *rung, p path) int {
	return max(r.surely.count(), f.length-int(p.taken))
}

// fewestBelow returns how many slots at least, of some, hold a code point below r.
func (f *fitter) fewestBelow(r *rung, among slots, p path) int {
	return max((among & r.surely).count(), (among&f.filled).count()-int(p.taken))
}

// lead bounds the number of lower code points before the first use of r.
func (f *fitter) lead(r *rung, p path) (least, most int) {
	return f.fewestBelow(r, r.opens.first().before(), p), (r.opens.last().before() & r.maybe).count()
}

// write extends a path by a number from least to greatest, which Punycode writes after
// it has placed at least so many code points.
func (f *fitter) write(from pathID, r *rung, to stop, p path, least, greatest, placed int) {
	f.steps++
	best := shortestSpelling(least)
	if p.cost += int16(best.digits - 1); f.affords(p, r) {
		p.cost, p.easy = p.cost+p.surcharge(least/2, greatest/2, placed), best.biases
		f.reach(from, r, to, p)
	}
}

// surcharge returns 1 if the latest number of p needs another digit when it follows a
// number that is damped to between least and greatest.
func (p path) surcharge(least, greatest, placed int) int16 {
	if p.easy == anyBias || p.easy.meets(biases{uint8(punycode.Bias(uint32(least), maxLabel+1)), uint8(punycode.Bias(uint32(greatest), uint32(placed+1)))}) {
		return 0
	}
	return 1
}

// carry leads every path of one stop to another at no cost, using a slot or none.
func (f *fitter) carry(r *rung, from, to stop, at slots) {
	for id := f.first[from]; id != 0; id = f.paths[id].sibling {
		f.reach(id, r, to, f.paths[id].using(at))
	}
}

// reach adds a path to a stop of rung r.
func (f *fitter) reach(from pathID, r *rung, to stop, p path) {
	if f.steps++; !f.affords(p, r) {
		return
	}
	id, passed := f.first[to], 0
	for id != 0 && (f.paths[id].cost != p.cost || (f.paths[id].used^p.used)&f.apart != 0) {
		id, passed = f.paths[id].sibling, passed+1
	}
	f.steps += passed / 4
	if id == 0 {
		id, p.sibling, p.fits = pathID(len(f.paths)), f.first[to], false
		f.paths, f.first[to] = append(f.paths, p), id
	}
	merged := &f.paths[id]
	merged.used, merged.taken, merged.easy = merged.used|p.used, max(merged.taken, p.taken), merged.easy.with(p.easy)
	f.links = append(f.links, link{from, id})
}

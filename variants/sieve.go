package variants

// Near 63 octets, nearly all of a set can be too long. A listing that keeps meeting such
// candidates starts to sift: it finds what can still fit after a prefix, and enters
// nothing else. That only spares it candidates, so their order stays the same.

import "unicode/utf8"

// Sifting a prefix costs as much as dozens of candidates, so it waits until steps are wasted.
const (
	wasteAtFirst    = 2000 // before the first sifting
	wastePerVariant = 100  // forgiven for each variant that is found
	siftingPerWaste = 6    // steps that a wasted one pays for
)

// With no more octets than this beyond one for each code point, most choices cannot fit at all.
const littleToSpare = 8

// A sieve serves one listing.
type sieve struct {
	sketcher
	fitter fitter
	layers []layer // for ever longer prefixes of the candidate
}

// A layer is what may fit after a prefix.
type layer struct {
	outline
	length int
}

// outline returns what may fit after the longest prefix that has been sifted, or nil if none has.
func (s *sieve) outline() *outline {
	if len(s.layers) == 0 {
		return nil
	}
	return &s.layers[len(s.layers)-1].outline
}

// backTo forgets the prefixes that are longer than length.
func (s *sieve) backTo(length int) {
	for len(s.layers) > 0 && s.layers[len(s.layers)-1].length > length {
		s.layers = s.layers[:len(s.layers)-1]
	}
}

// mayTake reports false only if no wanted variant that fits goes on from a state along e.
func (l *lister) mayTake(from stateID, e edge) bool {
	return l.distance[e.to] != unreachable && l.sieve.outline().allows(e.writes, l.sieve.slotOf[from])
}

// tooLong notes that a prefix was of no use for want of room. It returns the length of the
// one to abandon, which is shorter if sifting shows that.
func (l *lister) tooLong(length, steps int) (abandon int) {
	if l.patience -= steps; l.patience > 0 {
		return length
	}
	if l.sieve == nil {
		l.sieve = &sieve{sketcher: newSketcher(l.dag, l.distance), layers: make([]layer, 0, maxLabel+1)}
	}
	next := l.nextToSift(length)
	if next >= length || l.sieve.tooLong {
		return length
	}
	if !l.sift(next) {
		return next
	}
	for next < length && l.mayTake(l.states[next], edge{l.prefix[next], l.states[next+1]}) {
		next++
	}
	return min(next+1, length)
}

// nextToSift returns the length of the next prefix that is worth sifting, or limit if none is.
//
// A short prefix can rule out the most, but not if the latest name begins with it too. So it
// starts where the two part, unless there is so little room that even the empty prefix rules
// out many choices. From there it goes to each choice of a code point outside ASCII.
func (l *lister) nextToSift(limit int) int {
	shared := 0
	if l.room-acePrefix-limit > littleToSpare {
		for _, r := range l.latest.Label() {
			if shared >= limit-1 || r != l.prefix[shared] {
				break
			}
			shared++
		}
	}
	layers := l.sieve.layers
	if len(layers) == 0 || layers[len(layers)-1].length < shared {
		return shared
	}
	for i := layers[len(layers)-1].length; i < limit; i++ {
		for _, e := range l.dag.from(l.states[i]) {
			if l.prefix[i] >= utf8.RuneSelf && e.writes != l.prefix[i] && l.mayTake(l.states[i], e) {
				return i + 1
			}
		}
	}
	return limit
}

// sift adds the layer for the prefix of a length. It reports false if nothing fits after it.
func (l *lister) sift(length int) (fits bool) {
	s := l.sieve
	within := s.outline()
	s.layers = s.layers[:len(s.layers)+1] // which has the memory of an earlier one
	s.layers[len(s.layers)-1].length = length
	s.steps, s.fitter.steps = 0, 0

	o := s.outline()
	if shortest := s.draw(o, l.states[length], within); shortest != unreachable {
		for i, r := range l.prefix[:length] {
			o.place(r, s.slotOf[l.states[i]])
		}
		fits = s.fitter.narrow(o, length+int(shortest), l.room)
	}
	steps := s.steps + s.fitter.steps + length
	l.steps, l.patience = l.steps+steps, steps/siftingPerWaste
	return fits
}

package variants

// Near 63 octets, nearly all of a set can be too long. A listing that keeps meeting such
// candidates starts to sift: it finds what can still fit after each prefix, and enters
// nothing else. That only spares it candidates, so what it lists stays the same.

// Sifting a prefix costs as much as dozens of candidates, so it waits until they are
// wasted. It may take this many steps, and more for each variant that is found.
const (
	wasteBeforeSifting = 64
	wastePerVariant    = 2
	initialSifting     = 50_000_000
	siftingPerVariant  = 20_000
)

// A sieve serves one listing.
type sieve struct {
	fitter
	whole    outline
	slotOf   []slots               // by state; nil if the words are too long to outline
	narrowed [maxLabel + 1]outline // by the length of the prefix
}

func (l *lister) wasteful() bool { return l.refused > wasteBeforeSifting+wastePerVariant*l.found }

// sift returns the part of an outline that begins with the listing's prefix of a length,
// and may fit. A nil outline allows everything. It reports false if nothing fits.
func (l *lister) sift(within *outline, length int) (*outline, bool) {
	if l.sieve == nil {
		l.sieve = &sieve{}
		l.sieve.whole, l.sieve.slotOf = drawOutline(l.dag, l.distance)
	}
	s := l.sieve
	if s.slotOf == nil || s.steps > initialSifting+siftingPerVariant*l.found {
		return within, true
	}
	if within == nil {
		within = &s.whole
	}
	o, at := &s.narrowed[length], l.states[length]
	o.reset(within, s.slotOf[at])
	for i, r := range l.prefix[:length] {
		o.place(r, s.slotOf[l.states[i]])
	}
	return o, s.narrow(o, length+int(l.distance[at]), l.room)
}

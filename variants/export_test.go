package variants

// Steps returns the work that has been done for the set, in the steps of a listing.
func (s *Set) Steps() int {
	const perWalkStep = 2
	steps := s.listingSteps
	for i := range s.members {
		m := s.members[i]
		if m.w == nil && s.dag != nil { // a pooled walk built it, and has kept no count
			_, _ = m.walk().finish()
		}
		if m.w != nil {
			steps += perWalkStep * (m.w.steps + m.w.eligible.steps)
		}
	}
	return steps
}

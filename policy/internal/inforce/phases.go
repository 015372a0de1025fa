package inforce

// New tables may relate names that have different keys today, so they cannot come into
// force yet. A reindex first moves every name to wider keys, which suit the old tables and
// the new together, while servers go on by the old. Then the new policy comes into force.
// Last, it moves the names to the new tables' own keys.
//
// At every step, each key function in use suits the policy in force. And a parent's phase
// follows from its stored state alone, so any run can go on from where another stopped.

import (
	"cmp"
	"fmt"
)

// A phase is how far one parent has come in a reindex.
type phase string

const (
	unsuited  phase = "unsuited"  // its keys could miss names that the new tables relate
	rekeying  phase = "rekeying"  // a pass is moving its names from one key function to the next
	abandoned phase = "abandoned" // a pass is moving them away from the very keys that are wanted
	rekeyed   phase = "rekeyed"   // the pass has reached the last name
	waiting   phase = "waiting"   // its keys suit the new tables, which are not yet in force
	wide      phase = "wide"      // they are in force, and its keys are wider than they need
	done      phase = "done"
)

// A move changes a parent's state, under a brief lock of the whole zone.
type move func(*Policy, Notes, *State) error

// moves has the move out of each phase. With none, the parent stays until something else happens.
var moves = map[phase]move{
	unsuited:  (*Policy).beginWidening,  // to rekeying
	rekeying:  nil,                      // to rekeyed, a page at a time and without the lock
	abandoned: (*Policy).turnBack,       // to rekeying
	rekeyed:   (*Policy).endPass,        // to unsuited, waiting, wide or done
	waiting:   nil,                      // to wide or done, once the keys of every parent suit
	wide:      (*Policy).beginNarrowing, // to rekeying
	done:      nil,
}

// PassEnded is the After of a pass that has ended. It sorts after every name.
const PassEnded = "~"

// phaseOf also reports whether the parent's keys suit the policy.
func (p *Policy) phaseOf(notes Notes, s State) (_ phase, suits bool, _ error) {
	suits = true
	for _, id := range p.functions(s) {
		keyer, err := p.suitable(notes, id, nil)
		if err != nil {
			return "", false, err
		}
		suits = suits && keyer != nil
	}
	switch passing, own := s.Next != "", s.Keyer == p.Keyer().ID(); {
	case passing && s.After == PassEnded:
		return rekeyed, suits, nil
	case passing && own:
		return abandoned, suits, nil
	case passing:
		return rekeying, suits, nil
	case !suits:
		return unsuited, suits, nil
	case s.Policy != p.Digest:
		return waiting, suits, nil
	case !own:
		return wide, suits, nil
	}
	return done, suits, nil
}

// Advance takes the states as far as they can go without rekeying. The first step of a
// reindex takes over from any other, and a later one fails if another has done so.
func (p *Policy) Advance(notes Notes, states []State, first bool) error {
	for i, s := range states {
		if s.Reindexing || s.Target != p.Digest && !first {
			return p.TakenOver()
		}
		states[i].Target, states[i].Fenced, states[i].Keyer = p.Digest, true, p.functions(s)[0]
	}
	suited, err := p.moveAll(notes, states)
	if !suited || err != nil {
		return err
	}
	if err := cmp.Or(p.setGuard(notes), p.enforce(notes, states)); err != nil {
		return err
	}
	_, err = p.moveAll(notes, states)
	return err
}

// moveAll makes every move that it can, and reports whether the keys of all the parents then suit.
func (p *Policy) moveAll(notes Notes, states []State) (suited bool, _ error) {
	suited = true
	for i := 0; i < len(states); {
		now, suits, err := p.phaseOf(notes, states[i])
		if err != nil {
			return false, err
		}
		if next := moves[now]; next == nil {
			suited, i = suited && suits, i+1
		} else if err := next(p, notes, &states[i]); err != nil {
			return false, err
		}
	}
	return suited, nil
}

func (p *Policy) beginWidening(notes Notes, s *State) error {
	keyer, err := p.Function(notes, s.Keyer)
	if keyer == nil {
		return cmp.Or(err, p.TakenOver())
	}
	keyer = keyer.Widen(p.Relating...)
	s.Next = keyer.ID()
	return storeFunction(notes, keyer)
}

func (p *Policy) turnBack(_ Notes, s *State) error {
	s.Keyer, s.Next, s.After = s.Next, s.Keyer, ""
	return nil
}

func (p *Policy) endPass(_ Notes, s *State) error {
	s.Keyer, s.Next, s.After = s.Next, "", ""
	return nil
}

func (p *Policy) beginNarrowing(_ Notes, s *State) error {
	s.Next = p.Keyer().ID()
	return nil
}

// TakenOver is the error of a reindex that another has replaced.
func (p *Policy) TakenOver() error {
	return fmt.Errorf("%w: another change of zone %s, to other tables, has taken over", ErrReindex, p.Parents[0])
}

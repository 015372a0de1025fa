package inforce

// A store has one policy in force under each parent. A server that starts with another
// puts its own in force, if the stored keys suit it and the store has never met it. A
// policy that the store has met is most likely that of a server whose files are out of date.

import (
	"errors"
	"fmt"
	"strings"

	"github.com/idnvar/idnvar/charprep"
)

// TakeOver puts the policy in force in states, or fails with [ErrReindex].
func (p *Policy) TakeOver(notes Notes, states []State) error {
	if _, err := p.Resolve(notes, states, p.OwnKeying()); err != nil {
		return err
	}
	if p.Guarded { // a server whose file lacks the setting must not undo it
		if err := p.setGuard(notes); err != nil {
			return err
		}
	}
	return p.enforce(notes, states)
}

// guards has an entry for each time that a policy's guard has been put up or taken down.
func guards(id Digest) Journal { return Journal("guard/" + id) }

// IsGuarded reports whether only a reindex may replace a policy.
func IsGuarded(notes Notes, id Digest) (bool, error) {
	n, err := guards(id).Len(notes)
	return n%2 == 1, err
}

func (p *Policy) setGuard(notes Notes) error {
	if guarded, err := IsGuarded(notes, p.Digest); guarded == p.Guarded || err != nil {
		return err
	}
	return guards(p.Digest).Append(notes, nil)
}

// TurnAway records that the policy has been refused. Suppose that a server starts with
// tables that need other keys, and waits. A reindex to some third tables may leave keys
// that suit it, and without this record it would then take over from them.
func (p *Policy) TurnAway(notes Notes) error { return notes.Add(turnedAwayNote(p.Digest), nil) }

// enforce puts the policy in force in states, whose key functions suit it.
func (p *Policy) enforce(notes Notes, states []State) error {
	for i := range states {
		s := &states[i]
		if s.Policy == p.Digest {
			continue
		}
		if err := notes.Add(seenNote(p.Parents[i], p.Digest), nil); err != nil {
			return err
		}
		// Servers of the first release may go on under a zone's first policy, which is
		// taken to be theirs too. They cannot notice a second, so that shuts them out.
		s.Fenced = s.Fenced || s.Policy != "" || p.TooNew
		s.Policy, s.Previous, s.Target = p.Digest, s.Policy, p.Digest
		s.Keyer = p.functions(*s)[0]
	}
	return nil
}

// mayReplace says why the policy may not take over from the one that s has in force.
func (p *Policy) mayReplace(notes Notes, parent charprep.Name, s State) error {
	if s.Policy == "" {
		return nil
	}
	if s.Target == p.Digest {
		return partlyReindexed(parent)
	}
	err := p.mayFollow(notes, parent, s.Policy)
	if errors.Is(err, ErrReindex) {
		if differences := p.Differences(notes, s.Policy); differences != nil {
			err = fmt.Errorf("%w. What differs here: %s", err, strings.Join(differences, "; "))
		}
	}
	return err
}

func (p *Policy) mayFollow(notes Notes, parent charprep.Name, inForce Digest) error {
	guarded, err := IsGuarded(notes, inForce)
	if err != nil {
		return err
	}
	if guarded {
		return fmt.Errorf("%w: zone %s has other tables or settings in force, with takeover = false; load those, or reindex the zone to put these in force", ErrReindex, parent)
	}
	_, seen, err := notes.Get(seenNote(parent, p.Digest))
	if err != nil {
		return err
	}
	if seen {
		return fmt.Errorf("%w: the tables or settings loaded here for zone %s have been replaced; load those that are in force, or reindex the zone to go back to these", ErrReindex, parent)
	}
	_, turnedAway, err := notes.Get(turnedAwayNote(p.Digest))
	if err != nil {
		return err
	}
	if turnedAway {
		return otherKeys(parent)
	}
	// A file with only some of the parents in force would give out the others' labels again.
	names, _, err := notes.Get(parentsNote(inForce))
	for name := range strings.FieldsSeq(string(names)) {
		if p.Place(name) < 0 {
			return fmt.Errorf("%w: zone %s shares its names with %s, which the zone loaded here lacks; load the whole zone, or reindex to part them", ErrReindex, parent, name)
		}
	}
	return err
}

func parentsNote(id Digest) string { return "parents/" + string(id) }

func turnedAwayNote(id Digest) string { return "turned-away/" + string(id) }

func seenNote(parent charprep.Name, id Digest) string {
	return "seen/" + parent.ASCII() + "/" + string(id)
}

package inforce

// The keys in a store need not be the zone's own. Any function will do that gives related
// names one key: such a function suits the zone. During a reindex there are two.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// A Keying is how a store keys the names of a zone at one time.
type Keying struct {
	InForce bool              // the zone's policy is, under every parent
	Writing []*variants.Keyer // by parent, in the order of locking
	Reading []*variants.Keyer // every function that some record may have its key from
}

// OwnKeying is that of a store which has the zone's own keys.
func (p *Policy) OwnKeying() Keying {
	own := []*variants.Keyer{p.Keyer()}
	return Keying{Writing: slices.Repeat(own, len(p.Parents)), Reading: own}
}

// Keys returns, in the order of locking, all the keys that a relative of the names may have.
func (k *Keying) Keys(names ...charprep.Name) []variants.Key {
	keys := make([]variants.Key, 0, len(k.Reading)*len(names))
	for _, keyer := range k.Reading {
		for _, name := range names {
			keys = append(keys, keyer.Key(name))
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// Resolve returns the keying that states stand for, or why the zone cannot use it. The
// functions of known are taken to suit the zone.
func (p *Policy) Resolve(notes Notes, states []State, known Keying) (Keying, error) {
	k := Keying{InForce: true}
	for i, s := range states {
		parent := p.Parents[i]
		if s.Reindexing {
			return k, partlyReindexed(parent)
		}
		if s.Policy != p.Digest {
			k.InForce = false
			if err := p.mayReplace(notes, parent, s); err != nil {
				return k, err
			}
		}
		var keyer *variants.Keyer
		for _, id := range p.functions(s) {
			var err error
			if keyer, err = p.suitable(notes, id, slices.Concat(k.Reading, known.Reading)); err != nil {
				return k, err
			}
			if keyer == nil {
				return k, otherKeys(parent)
			}
			if !slices.Contains(k.Reading, keyer) {
				k.Reading = append(k.Reading, keyer)
			}
		}
		k.Writing = append(k.Writing, keyer)
	}
	return k, nil
}

// functions returns those that a parent's records have their keys from. New records take the last.
func (p *Policy) functions(s State) []variants.KeyerID {
	switch {
	case s.Keyer == "": // it has no records yet
		return []variants.KeyerID{p.Keyer().ID()}
	case s.Next == "":
		return []variants.KeyerID{s.Keyer}
	}
	return []variants.KeyerID{s.Keyer, s.Next}
}

// suitable returns a key function if it suits the zone, and otherwise nil.
func (p *Policy) suitable(notes Notes, id variants.KeyerID, known []*variants.Keyer) (*variants.Keyer, error) {
	if i := slices.IndexFunc(known, func(k *variants.Keyer) bool { return k.ID() == id }); i >= 0 {
		return known[i], nil
	}
	keyer, err := p.Function(notes, id)
	if keyer == nil || keyer != p.Keyer() && !keyer.Equates(p.Relating...) {
		return nil, err
	}
	return keyer, nil
}

// Function returns a key function, or nil if the store has only its ID.
func (p *Policy) Function(notes Notes, id variants.KeyerID) (*variants.Keyer, error) {
	if id == p.Keyer().ID() {
		return p.Keyer(), nil
	}
	body, found, err := notes.Get(keyerNote(id))
	if !found || err != nil {
		return nil, err
	}
	keyer, err := variants.ParseKeyer(body)
	if err == nil && keyer.ID() != id {
		err = errors.New("it is not the function of that name")
	}
	if err != nil {
		return nil, fmt.Errorf("the stored note %s is damaged: %w", keyerNote(id), err)
	}
	return keyer, nil
}

func storeFunction(notes Notes, keyer *variants.Keyer) error {
	body, err := keyer.MarshalBinary()
	if err != nil {
		return err
	}
	return notes.Add(keyerNote(keyer.ID()), body)
}

func keyerNote(id variants.KeyerID) string { return "keyer/" + string(id) }

func otherKeys(zone charprep.Name) error {
	return fmt.Errorf("%w: the stored keys of zone %s come from other tables than those loaded here; reindex the zone, or load the tables that it was last reindexed with", ErrReindex, zone)
}

func partlyReindexed(zone charprep.Name) error {
	return fmt.Errorf("%w: zone %s is partly reindexed; wait for the reindex to finish, or run it again if it was stopped", ErrReindex, zone)
}

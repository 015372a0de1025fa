package policy

// The keys in a live store need not be the zone's own: any function that equates
// all of the zone's mappings finds every related name. During a reindex there are two.
// A ledger guesses that the functions are those that it saw last, and the states that
// come back with each read show whether it was right.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// A keying is how a store keys the names of a zone at one time.
type keying struct {
	states  []State           // by parent, in the order of locking
	writing []*variants.Keyer // likewise
	reading []*variants.Keyer // every function that some record may have its key from
	inForce bool              // the zone's policy is, under every parent
}

// ownKeying is the only one for a store that is not live, and the first guess for one that is.
func (z *Zone) ownKeying() *keying {
	own := []*variants.Keyer{z.keyer()}
	return &keying{writing: slices.Repeat(own, len(z.locking)), reading: own}
}

// describes disregards how far a reindex has got.
func (k *keying) describes(states []State) bool {
	return slices.EqualFunc(k.states, states, func(a, b State) bool {
		a.After = b.After
		return a == b
	})
}

// keys returns, in the order of locking, all the keys that a name related to name may have.
func (k *keying) keys(name charprep.Name) []variants.Key {
	keys := make([]variants.Key, len(k.reading))
	for i, keyer := range k.reading {
		keys[i] = keyer.Key(name)
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// resolve returns the keying that states stand for, or why the zone cannot use it. The
// functions of known are taken to suit the zone.
func (z *Zone) resolve(ctx context.Context, from LiveReader, states []State, known *keying) (*keying, error) {
	k := &keying{states: states, inForce: true}
	for i, s := range states {
		parent := z.locking[i]
		if s.Reindexing {
			return nil, partlyReindexed(parent)
		}
		if s.Policy != z.policy {
			k.inForce = false
			if err := z.refuseSuperseded(ctx, from, parent, s); err != nil {
				return nil, err
			}
		}
		var keyer *variants.Keyer
		for _, id := range s.functions(z.KeyerID()) {
			var err error
			if keyer, err = z.suitable(ctx, from, id, slices.Concat(k.reading, known.reading)); err != nil {
				return nil, err
			}
			if keyer == nil {
				return nil, otherKeys(parent)
			}
			if !slices.Contains(k.reading, keyer) {
				k.reading = append(k.reading, keyer)
			}
		}
		k.writing = append(k.writing, keyer)
	}
	return k, nil
}

// functions returns those that records have their keys from. New records take the last.
func (s State) functions(ifUnwritten variants.KeyerID) []variants.KeyerID {
	switch {
	case s.Keyer == "":
		return []variants.KeyerID{ifUnwritten}
	case s.Next == "":
		return []variants.KeyerID{s.Keyer}
	}
	return []variants.KeyerID{s.Keyer, s.Next}
}

// suitable returns a key function if it equates all the zone's mappings, and otherwise nil.
func (z *Zone) suitable(ctx context.Context, from LiveReader, id variants.KeyerID, known []*variants.Keyer) (*variants.Keyer, error) {
	if i := slices.IndexFunc(known, func(k *variants.Keyer) bool { return k.ID() == id }); i >= 0 {
		return known[i], nil
	}
	keyer, err := z.function(ctx, from, id)
	if keyer == nil || keyer != z.keyer() && !keyer.Equates(z.relating...) {
		return nil, err
	}
	return keyer, nil
}

// function returns a key function, or nil if the store has only its ID.
func (z *Zone) function(ctx context.Context, from LiveReader, id variants.KeyerID) (*variants.Keyer, error) {
	if id == z.KeyerID() {
		return z.keyer(), nil
	}
	body, found, err := from.Note(ctx, keyerNote(id))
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

func storeFunction(ctx context.Context, tx LiveTx, keyer *variants.Keyer) error {
	body, err := keyer.MarshalBinary()
	if err != nil {
		return err
	}
	return tx.AddNote(ctx, keyerNote(keyer.ID()), body)
}

func keyerNote(id variants.KeyerID) NoteName { return NoteName("keyer/" + id) }

func otherKeys(zone charprep.Name) error {
	return fmt.Errorf("%w: the stored keys of zone %s come from other tables than those loaded here; reindex the zone, or load the tables that it was last reindexed with", ErrReindex, zone)
}

func partlyReindexed(zone charprep.Name) error {
	return fmt.Errorf("%w: zone %s is partly reindexed; wait for the reindex to finish, or run it again if it was stopped", ErrReindex, zone)
}

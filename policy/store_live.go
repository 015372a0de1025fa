package policy

import (
	"context"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// A LiveReader is a [Reader] that also keeps which policy is in force. A [Store] that
// is one, and whose transactions are each a [LiveTx], lets a zone's tables change
// while it serves, and knows the ages of names across variant zones. Package
// sqlstore's is.
//
// A wrapper around a store hides these methods unless it passes them on. The ledger is
// then as safe as with any other store: a reindex stops the zone.
type LiveReader interface {
	// Gather is Sharing for several zones and keys at one moment. It returns a state
	// for each zone, and the records in the order of their insertion. If there are
	// more than s.Limit, any s.Limit of them will do.
	Gather(ctx context.Context, s Span) ([]State, []Record, error)

	// Note returns what was stored under a name, if anything was.
	Note(ctx context.Context, name NoteName) (body []byte, found bool, err error)
}

// A LiveTx is the [Tx] of a store that is a [LiveReader].
type LiveTx interface {
	Tx
	LiveReader

	// LockSpan takes each key under each zone as Lock does, zone by zone and in the
	// order given, and then does as Gather does.
	LockSpan(ctx context.Context, s Span) ([]State, []Record, error)

	// SetState replaces a zone's state. SetIndex replaces it too, by one that has only
	// an Index. While the state has a Next, the index that Sharing, Lock and LockZone
	// return must have Reindexing set, and no Keyer.
	SetState(ctx context.Context, zone charprep.Name, s State) error

	// AddNote stores body under a name for good, unless that name has a note.
	AddNote(ctx context.Context, name NoteName, body []byte) error

	// Rekey sets the Key, and nothing else, of the records with the same names. It
	// does not wait for a record that another writer has changed, but passes over it,
	// and reports whether it found and set them all.
	Rekey(ctx context.Context, records ...Record) (all bool, err error)
}

// A Span asks for the records under any of some zones that have any of some keys.
type Span struct {
	Zones []charprep.Name
	Keys  []variants.Key
	Limit int // with 0, or no keys, it asks for the states alone
}

// A NoteName is the name, in ASCII, under which a ledger stores a key function, a
// policy, or the fact that a policy has been in force.
type NoteName string

// A Digest identifies all that decides who may have which name in a zone: its
// parents, the meaning of their tables and of the related ones, its profile, its
// conflict policy and what counts as a holder.
type Digest string

// A State is what a [LiveReader] keeps for one zone. It is zero until the zone is
// first written to.
type State struct {
	Index
	// While Next is set, each record has its key from Keyer or from Next, and those
	// of the bundles up to the primary After have it from Next.
	Next variants.KeyerID

	Policy   Digest // in force
	Previous Digest // in force before that
	Target   Digest // what the latest reindex is to put in force

	// Fenced says that a program which knows nothing of policies may no longer use
	// the zone. It matters only to a store that such a program can still reach.
	Fenced bool
}

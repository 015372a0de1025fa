package policy

import (
	"context"
	"errors"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// A Store keeps the records of any number of zones for a [Ledger]. A record's
// zone is the parent of its name. Names are compared by their ASCII form, and
// come back under the profile that they were stored with.
//
// Package sqlstore has one for SQLite and PostgreSQL, and package storetest
// checks any other.
type Store interface {
	Reader

	// Write runs do, and keeps all that it wrote or, if it fails, nothing. It may
	// run do again after a failure that was no fault of do's, such as a deadlock.
	Write(ctx context.Context, do func(Tx) error) error
}

// A Reader reads a [Store]. Each call sees the store as it was at one moment.
type Reader interface {
	// Sharing returns the zone's index, and the first q.Limit records that have
	// q.Key, in the order of their insertion.
	Sharing(ctx context.Context, q Query) (Index, []Record, error)

	// Holding returns every record of each bundle that holds one of the names.
	// The records of a bundle come once each, in the order of their insertion.
	Holding(ctx context.Context, names ...charprep.Name) ([]Record, error)

	// Page returns every record of the zone's first limit bundles whose primaries
	// follow after, by the bytes of their ASCII forms and then as Holding does.
	Page(ctx context.Context, zone charprep.Name, after string, limit int) ([]Record, error)

	// SharedKeys returns, in byte order, the zone's first limit keys that are not
	// before from and that the records of more than one bundle have.
	SharedKeys(ctx context.Context, zone charprep.Name, from variants.Key, limit int) ([]variants.Key, error)
}

// A Tx reads and writes a [Store] within one call of Write. Its locks last at
// least until that call returns.
type Tx interface {
	Reader

	// Lock waits until no other writer holds q.Key or the whole zone, takes the
	// key, and then does as Sharing does. From then on, reads see all that the
	// earlier holders of the lock wrote.
	Lock(ctx context.Context, q Query) (Index, []Record, error)

	// LockZone is like a Lock of every key in the zone.
	LockZone(ctx context.Context, zone charprep.Name) (Index, error)

	// InitIndex gives the zone an index with that keyer unless it has one, and
	// returns the index that it then has. Of two writers, the first wins.
	InitIndex(ctx context.Context, zone charprep.Name, keyer variants.KeyerID) (Index, error)

	// SetIndex replaces the zone's index. The caller has locked the zone.
	SetIndex(ctx context.Context, zone charprep.Name, index Index) error

	// Insert adds records. If a name has one already, then Insert, a later call or
	// Write itself fails with [ErrDuplicate].
	Insert(ctx context.Context, records ...Record) error

	// Update sets the Key, Status, Holder and Apart of the records with the same names.
	// They keep their places in the order of insertion. A store need not keep Apart: the
	// ledger then refuses whatever needs a mark, with [CodeNoMark].
	Update(ctx context.Context, records ...Record) error

	// Delete removes the records of those names.
	Delete(ctx context.Context, names ...charprep.Name) error
}

// A Query asks for the records that share a key.
type Query struct {
	Zone  charprep.Name
	Key   variants.Key
	Limit int // 0 asks for the index alone
}

// An Index says how the keys of a zone's records were built. It is zero until
// the zone is first written to.
type Index struct {
	Keyer variants.KeyerID
	// While Reindexing is set, only the bundles up to the primary After have keys
	// from Keyer.
	Reindexing bool
	After      string
}

// ErrDuplicate is what a [Store] returns for a name that already has a record.
var ErrDuplicate = errors.New("a name is already provisioned")

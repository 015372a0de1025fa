// Package inforce decides which policy is in force in a store, and how one takes the place of
// another while servers go on. It works on the stored states and notes alone. Package policy
// does the locking, and reads and rekeys the records.
package inforce

import (
	"errors"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// ErrReindex is policy.ErrReindex.
var ErrReindex = errors.New("reindex needed")

// A Digest is a policy.Digest.
type Digest string

// A State is a policy.State.
type State struct {
	Keyer, Next              variants.KeyerID
	Reindexing, Fenced       bool
	After                    string
	Policy, Previous, Target Digest
}

// Notes are what a store keeps for good, each under a name.
type Notes interface {
	Get(name string) (body []byte, found bool, err error)
	Add(name string, body []byte) error
}

// A Policy is the part of a zone that all its servers must agree on.
type Policy struct {
	Digest   Digest
	Parents  []charprep.Name // in the order in which they are locked
	Keyer    func() *variants.Keyer
	Relating []*variants.Table
	// TooNew says that the first release, which knows nothing of policies, cannot read its zone file.
	TooNew bool
	// Guarded is takeover = false: while the policy is in force, only a reindex replaces it.
	Guarded bool
	// Differences says how it differs from a stored policy, or is empty if that is not known.
	Differences func(Notes, Digest) []string
}

// Place finds a parent by its ASCII form, or returns -1.
func (p *Policy) Place(parent string) int {
	return slices.IndexFunc(p.Parents, func(own charprep.Name) bool { return own.ASCII() == parent })
}

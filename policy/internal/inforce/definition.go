package inforce

// A store keeps the tables of each policy that has been in force. Whoever changes
// them has only the new ones at hand, and a report needs the old ones to tell which
// groups are new.

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/idnvar/idnvar/charprep"
)

// A Definition is the stored form of a policy, as far as it relates names and finds
// conflicts between them. It is kept as JSON, compressed.
type Definition struct {
	Parents           []charprep.Name  `json:"parents"`
	Profile           charprep.Profile `json:"profile"`
	Conflicts         string           `json:"conflicts"`
	HolderIsRegistrar bool             `json:"holder_is_registrar"`
	Tables            []Table          `json:"tables"`
}

// A Table is one of those that relate names.
type Table struct {
	TOML    string `json:"toml"`
	Related bool   `json:"related"`
}

// Described reports whether the store has what [Policy.Describe] gives it.
func (p *Policy) Described(notes Notes) (bool, error) {
	_, found, err := notes.Get(policyNote(p.Digest))
	return found, err
}

// Describe returns what stores the policy and its key function. They may be large, so this
// is to be called before any transaction.
func (p *Policy) Describe(d *Definition) func(Notes) error {
	var body, parents bytes.Buffer
	w := gzip.NewWriter(&body)
	if d == nil || errors.Join(json.NewEncoder(w).Encode(d), w.Close()) != nil {
		body.Reset() // a report will not know what is new, which is no reason to stop a zone
	}
	for _, parent := range p.Parents {
		fmt.Fprintln(&parents, parent.ASCII())
	}
	return func(notes Notes) error {
		return cmp.Or(storeFunction(notes, p.Keyer()), notes.Add(parentsNote(p.Digest), parents.Bytes()), notes.Add(policyNote(p.Digest), body.Bytes()))
	}
}

// Recall returns a stored policy, or nil if the store does not have it.
func Recall(notes Notes, id Digest) (d *Definition, _ error) {
	body, _, err := notes.Get(policyNote(id))
	if len(body) == 0 || err != nil {
		return nil, err
	}
	r, err := gzip.NewReader(bytes.NewReader(body))
	if err == nil {
		err = json.NewDecoder(r).Decode(&d)
	}
	if err == nil && (d == nil || len(d.Parents) == 0) {
		err = errors.New("it names no zone")
	}
	if err != nil {
		return nil, fmt.Errorf("the stored note %s is damaged: %w", policyNote(id), err)
	}
	return d, nil
}

func policyNote(id Digest) string { return "policy/" + string(id) }

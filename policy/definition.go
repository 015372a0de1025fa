package policy

// A live store keeps the tables of each policy that has been in force. Whoever changes
// them has only the new ones at hand, and a report needs the old ones to tell which
// groups are new.

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// stored is what a zone needs to work with stores.
type stored struct {
	locking    []charprep.Name // the parents, in the order in which they are locked
	policy     Digest
	definition func() ([]byte, error)
	lastKeying atomic.Pointer[keying] // only ever a guess
}

func newStored(c Config, sources []source, compiled compiler) *stored {
	s := &stored{}
	// Stores keep the ID, so what goes into it cannot change.
	lines := []string{fmt.Sprintf("settings %s %s %t", c.Name.Profile(), c.Conflicts, c.HolderIsRegistrar)}
	for _, p := range c.parents() {
		s.locking = append(s.locking, p.Name)
		for _, t := range p.Tables {
			lines = append(lines, fmt.Sprintf("table %s %q %s %t", p.Name.ASCII(), t.Name(), compiled[source{Table: t}].digest, p.blocks(t)))
		}
	}
	for _, t := range c.Related {
		lines = append(lines, fmt.Sprintf("related %s", compiled[source{t, true}].digest))
	}
	slices.Sort(lines)
	sum := sha256.Sum256([]byte(strings.Join(slices.Compact(lines), "\n")))
	s.policy = Digest(hex.EncodeToString(sum[:16]))
	slices.SortFunc(s.locking, func(a, b charprep.Name) int { return cmp.Compare(a.ASCII(), b.ASCII()) })
	s.definition = sync.OnceValues(func() ([]byte, error) { return define(c, sources, compiled) })
	return s
}

// A definition is the stored form of a policy, as far as it relates names and finds
// conflicts between them. It is kept as JSON, compressed.
type definition struct {
	Parents           []string         `json:"parents"`
	Profile           charprep.Profile `json:"profile"`
	Conflicts         Conflicts        `json:"conflicts"`
	HolderIsRegistrar bool             `json:"holder_is_registrar"`
	Tables            []definedTable   `json:"tables"`
}

type definedTable struct {
	TOML    string `json:"toml"`
	Related bool   `json:"related"`
}

func define(c Config, sources []source, compiled compiler) ([]byte, error) {
	d := definition{Profile: c.Name.Profile(), Conflicts: c.Conflicts, HolderIsRegistrar: c.HolderIsRegistrar}
	for _, p := range c.parents() {
		d.Parents = append(d.Parents, p.Name.ASCII())
	}
	for _, s := range sources {
		var text strings.Builder
		if err := compiled.whole(s).WriteTOML(&text); err != nil {
			return nil, fmt.Errorf("table %s: %w", s.Name(), err)
		}
		d.Tables = append(d.Tables, definedTable{text.String(), s.related})
	}
	var body bytes.Buffer
	w := gzip.NewWriter(&body)
	err := errors.Join(json.NewEncoder(w).Encode(d), w.Close())
	return body.Bytes(), err
}

// describe stores the zone's key function and policy, unless they are there. They may be
// large, so they are made before any transaction, and go in before the zone is locked.
func (l *Ledger) describe(ctx context.Context) error {
	z := l.zone
	live, ok := l.store.(LiveReader)
	if !ok {
		return nil
	}
	if _, found, err := live.Note(ctx, policyNote(z.policy)); found || err != nil {
		return err
	}
	body, err := z.definition()
	if err != nil {
		body = nil // a report will not know what is new, which is no reason to stop a zone
	}
	var parents []byte
	for _, parent := range z.locking {
		parents = fmt.Appendln(parents, parent.ASCII())
	}
	return l.writeLive(ctx, func(tx LiveTx) error {
		return cmp.Or(storeFunction(ctx, tx, z.keyer()), tx.AddNote(ctx, parentsNote(z.policy), parents), tx.AddNote(ctx, policyNote(z.policy), body))
	})
}

// recall returns what use makes of a stored policy, or zero if the store does not have it.
func recall[T any](ctx context.Context, from LiveReader, id Digest, use func(definition) (T, error)) (result T, _ error) {
	body, _, err := from.Note(ctx, policyNote(id))
	if len(body) == 0 || err != nil {
		return result, err
	}
	d, err := parseDefinition(body)
	if err == nil {
		result, err = use(d)
	}
	if err != nil {
		return result, fmt.Errorf("the stored note %s is damaged: %w", policyNote(id), err)
	}
	return result, nil
}

func parseDefinition(body []byte) (d definition, _ error) {
	r, err := gzip.NewReader(bytes.NewReader(body))
	if err == nil {
		err = json.NewDecoder(r).Decode(&d)
	}
	if err == nil && len(d.Parents) == 0 {
		err = errors.New("it names no zone")
	}
	return d, err
}

func (d definition) parents() (names []charprep.Name, _ error) {
	for _, text := range d.Parents {
		name, err := d.Profile.Prepare(text)
		if err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

// zone returns one that relates names as the policy did, and can do nothing else.
func (d definition) zone() (*Zone, error) {
	parents, err := d.parents()
	if err != nil {
		return nil, err
	}
	c := Config{Name: parents[0], Conflicts: d.Conflicts, HolderIsRegistrar: d.HolderIsRegistrar}
	for _, name := range parents[1:] {
		c.VariantZones = append(c.VariantZones, VariantZone{Name: name})
	}
	for _, defined := range d.Tables {
		t, err := tables.Parse("stored.toml", []byte(defined.TOML))
		switch {
		case err != nil:
			return nil, err
		case defined.Related:
			c.Related = append(c.Related, t)
		default:
			c.Tables = append(c.Tables, t)
		}
	}
	return newZone(c, compiler{})
}

func policyNote(id Digest) NoteName { return NoteName("policy/" + id) }

package policy

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy/internal/inforce"
	"github.com/idnvar/idnvar/tables"
)

// This file gives a zone and a store the forms that package inforce works on.

// A storedPolicy is what a zone needs to work with stores.
type storedPolicy struct {
	inforce.Policy
	describe   func() func(inforce.Notes) error
	lastKeying atomic.Pointer[keying]
}

// newPolicy takes the tables that relate the zone's names.
func (ns namespace) newPolicy(sources []source) *storedPolicy {
	c, p := ns.config, &storedPolicy{}
	p.Keyer, p.Relating, p.TooNew = ns.keyer, ns.relating, len(c.Related)+len(c.VariantZones)+len(c.BlockVariants) > 0
	// Stores keep the digest, so what goes into it cannot change.
	lines := []string{fmt.Sprintf("settings %s %s %t", c.Name.Profile(), c.Conflicts, c.HolderIsRegistrar)}
	for _, v := range c.parents() {
		p.Parents = append(p.Parents, v.Name)
		for _, t := range v.Tables {
			lines = append(lines, fmt.Sprintf("table %s %q %s %t", v.Name.ASCII(), t.Name(), ns.compiler[source{Table: t}].digest, v.blocks(t)))
		}
	}
	for _, t := range c.Related {
		lines = append(lines, fmt.Sprintf("related %s", ns.compiler[source{t, true}].digest))
	}
	slices.Sort(lines)
	sum := sha256.Sum256([]byte(strings.Join(slices.Compact(lines), "\n")))
	p.Digest = inforce.Digest(hex.EncodeToString(sum[:16]))
	slices.SortFunc(p.Parents, func(a, b charprep.Name) int { return cmp.Compare(a.ASCII(), b.ASCII()) })
	p.describe = sync.OnceValue(func() func(inforce.Notes) error { return p.Describe(ns.definition(sources)) })
	// A stale server asks at every command, and a large policy takes long to compare.
	var compared sync.Map
	p.Guarded, p.Differences = c.NoTakeover, func(from inforce.Notes, id inforce.Digest) []string {
		if known, ok := compared.Load(id); ok {
			return known.([]string)
		}
		stored, err := inforce.Recall(from, id)
		if err != nil { // then there is only less to say
			return nil
		}
		found := ns.definition(sources).Since(stored)
		compared.Store(id, found)
		return found
	}
	return p
}

// definition returns nil if a table cannot be written.
func (ns namespace) definition(sources []source) *inforce.Definition {
	c := ns.config
	d := &inforce.Definition{Profile: c.Name.Profile(), Conflicts: string(c.Conflicts), HolderIsRegistrar: c.HolderIsRegistrar}
	for _, p := range c.parents() {
		d.Parents = append(d.Parents, p.Name)
	}
	for _, s := range sources {
		var text strings.Builder
		if ns.compiler.whole(s).WriteTOML(&text) != nil {
			return nil
		}
		d.Tables = append(d.Tables, inforce.Table{TOML: text.String(), Related: s.related})
	}
	return d
}

// recall returns a zone that relates names as a stored policy did, and can do nothing else.
// It is nil if the store does not have the policy.
func recall(from notes, id Digest) (*Zone, error) {
	d, err := inforce.Recall(from, inforce.Digest(id))
	if d == nil {
		return nil, err
	}
	c := Config{Conflicts: Conflicts(d.Conflicts), HolderIsRegistrar: d.HolderIsRegistrar}
	for _, name := range d.Parents[1:] {
		c.VariantZones = append(c.VariantZones, VariantZone{Name: name})
	}
	if c.Name, err = d.Profile.Prepare(d.Parents[0].ASCII()); err != nil {
		return nil, err
	}
	for _, defined := range d.Tables {
		t, err := tables.Parse("the stored policy "+string(id), []byte(defined.TOML))
		switch {
		case err != nil:
			return nil, err
		case defined.Related:
			c.Related = append(c.Related, t)
		default:
			c.Tables = append(c.Tables, t)
		}
	}
	return newZone(c, compiler{}, nil)
}

// notes are those of a store during one operation. Only a transaction can add any.
type notes struct {
	ctx  context.Context
	from LiveReader
}

func (n notes) Get(name string) ([]byte, bool, error) { return n.from.Note(n.ctx, NoteName(name)) }

func (n notes) Add(name string, body []byte) error {
	return n.from.(LiveTx).AddNote(n.ctx, NoteName(name), body)
}

func toInforce(states []State) []inforce.State {
	all := make([]inforce.State, len(states))
	for i, s := range states {
		all[i] = inforce.State{
			Keyer: s.Keyer, Next: s.Next, Reindexing: s.Reindexing, Fenced: s.Fenced, After: s.After,
			Policy: inforce.Digest(s.Policy), Previous: inforce.Digest(s.Previous), Target: inforce.Digest(s.Target),
		}
	}
	return all
}

func fromInforce(s inforce.State) State {
	return State{Index{s.Keyer, s.Reindexing, s.After}, s.Next, Digest(s.Policy), Digest(s.Previous), Digest(s.Target), s.Fenced}
}

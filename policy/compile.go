package policy

// A zone keeps the tables that it was made from, for lint, diffs and the store's record
// of a policy. The entries of the large ones would take twice the memory of the compiled
// tables, and are seldom wanted, so they are kept packed.

import (
	"bytes"
	"compress/flate"
	"encoding/gob"
	"errors"
	"slices"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// manyEntries is where a table is worth packing.
const manyEntries = 2000

// A source is a table in one of its two roles.
type source struct {
	*tables.Table
	related bool
}

func (s source) compile() (*variants.Table, error) {
	if !s.related {
		return variants.Compile(s.Table)
	}
	t := *s.Table
	if len(t.Meta.Languages) > 1 && t.File != "" {
		t.Meta.Languages = nil // so that it is known by its file: the first tag of ICANN's Common LGR is th
	}
	return variants.CompileMappings(&t)
}

type compiled struct {
	*variants.Table
	digest  tables.Digest
	outline *tables.Table // the source, without its entries if they are packed
	packed  []byte
}

// A compiler compiles each table once, however many parents have it. It knows a table by
// its outline too.
type compiler map[source]compiled

func (c compiler) compile(s source) (compiled, error) {
	if t, ok := c[s]; ok {
		return t, nil
	}
	table, err := s.compile()
	if err != nil {
		return compiled{}, err
	}
	t := compiled{Table: table, digest: s.Digest(), outline: s.Table}
	if packed, ok := pack(s.Entries); ok {
		outline := *s.Table
		outline.Entries, t.outline, t.packed = nil, &outline, packed
	}
	c[source{t.outline, s.related}] = t
	return t, nil
}

func pack(entries []tables.Entry) (_ []byte, worthwhile bool) {
	if len(entries) < manyEntries {
		return nil, false
	}
	var packed bytes.Buffer
	w, err := flate.NewWriter(&packed, flate.BestSpeed)
	if err != nil {
		return nil, false
	}
	encoder := gob.NewEncoder(w)
	for some := range slices.Chunk(entries, manyEntries) { // an encoder holds all of one value
		err = errors.Join(err, encoder.Encode(some))
	}
	err = errors.Join(err, w.Close())
	return packed.Bytes(), err == nil
}

// whole returns the table that an outline stands for.
func (c compiler) whole(outline source) *tables.Table {
	packed := c[outline].packed
	if packed == nil {
		return outline.Table
	}
	t := *outline.Table
	for decoder := gob.NewDecoder(flate.NewReader(bytes.NewReader(packed))); ; {
		var some []tables.Entry
		if decoder.Decode(&some) != nil { // what pack wrote can only come to its end
			return &t
		}
		t.Entries = append(t.Entries, some...)
	}
}

// replaceTables returns the settings with what f gives in place of each table. It calls f
// once for each table and role.
func (c Config) replaceTables(f func(source) *tables.Table) Config {
	c = c.settled()
	done := map[source]*tables.Table{}
	replace := func(list []*tables.Table, related bool) {
		for i, t := range list {
			s := source{t, related}
			if done[s] == nil {
				done[s] = f(s)
			}
			list[i] = done[s]
		}
	}
	for _, p := range c.parents() {
		replace(p.Tables, false)
	}
	replace(c.Related, true)
	return c
}

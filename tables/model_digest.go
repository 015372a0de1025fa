package tables

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"slices"
)

// A Digest identifies what a table does: 64 hexadecimal digits.
type Digest string

// Digest returns a hash of the table's meaning. Two tables with the same digest
// give the same results. It ignores metadata, notes, examples, the order of
// entries and mappings, how code points are grouped into ranges, and what
// classes, rules and tags are called or whether unused ones exist.
//
// Registries store it, so it will stay the same in later versions. The table
// must have passed [Table.Check].
func (t *Table) Digest() Digest {
	d := digester{named: map[Identifier]string{}, tagged: map[Tag][]Range{}, tags: map[Tag]string{}}
	entries := inOrder(t.Entries)
	for _, e := range entries {
		for _, tag := range e.Tags {
			span, _ := e.span()
			d.tagged[tag] = append(d.tagged[tag], span)
		}
	}
	for _, definition := range slices.Concat(t.Classes, t.Rules) {
		d.named[definition.Name] = d.expr(&definition.Expr)
	}

	var out record
	d.repertoire(&out, entries)
	for _, e := range entries {
		d.mappings(&out, e)
	}
	for _, a := range t.Actions {
		out.add("action", string(a.Disposition), d.condition(a.Match))
		types := slices.Compact(slices.Sorted(slices.Values(a.Types)))
		out.addInts(int(a.Trigger), len(types))
		for _, name := range types {
			out.add(string(name))
		}
	}
	return Digest(hex.EncodeToString([]byte(out.sum())))
}

// A digester stands each class, rule and tag for the hash of what it matches.
type digester struct {
	named  map[Identifier]string
	tagged map[Tag][]Range
	tags   map[Tag]string
}

func (d *digester) condition(c Condition) string {
	if c.Not {
		return "!" + d.named[c.Rule]
	}
	return d.named[c.Rule]
}

func (d *digester) repertoire(out *record, entries []*Entry) {
	byContext := map[string][]Range{}
	var contexts []string
	for _, e := range entries {
		context := d.condition(e.Context)
		span, single := e.span()
		if !single {
			out.add("sequence", string(e.Chars), context)
			continue
		}
		if byContext[context] == nil {
			contexts = append(contexts, context)
		}
		byContext[context] = append(byContext[context], span)
	}
	for _, context := range contexts {
		out.add("set", context, hashSet(byContext[context]))
	}
}

func (d *digester) mappings(out *record, e *Entry) {
	sorted := slices.SortedFunc(slices.Values(e.Mappings), func(a, b Mapping) int {
		if a.Target != b.Target {
			return cmp.Compare(a.Target, b.Target)
		}
		return cmp.Or(cmp.Compare(d.condition(a.Context), d.condition(b.Context)), cmp.Compare(a.Type, b.Type))
	})
	for _, m := range sorted {
		out.add("mapping", string(e.Chars), string(m.Target), string(m.Type), d.condition(m.Context))
	}
}

func (d *digester) expr(e *Expr) string {
	var out record
	switch e.Op {
	case OpSet:
		out = record(hashSet(e.Ranges))
	case OpTag:
		if d.tags[e.Tag] == "" {
			d.tags[e.Tag] = hashSet(d.tagged[e.Tag])
		}
		out = record(d.tags[e.Tag])
	case OpClassRef, OpRuleRef:
		out = record(d.named[e.Name])
	default:
		out.add("operator", string(e.Chars), e.Property.Name, e.Property.Value)
		out.addInts(int(e.Op))
		for i := range e.Sub {
			out.add(d.expr(&e.Sub[i]))
		}
		out = record(out.sum())
	}
	if e.Count == nil || *e.Count == (Count{1, 1}) {
		return string(out)
	}
	out.addInts(e.Count.Min, e.Count.Max)
	return out.sum()
}

func hashSet(ranges []Range) string {
	var out record
	out.add("set")
	for _, r := range merged(ranges) {
		out.addInts(int(r.First), int(r.Last))
	}
	return out.sum()
}

// A record is a run of fields that can be split in only one way.
type record []byte

func (r *record) add(fields ...string) {
	for _, field := range fields {
		r.addInts(len(field))
		*r = append(*r, field...)
	}
}

func (r *record) addInts(fields ...int) {
	for _, field := range fields {
		*r = binary.AppendVarint(*r, int64(field))
	}
}

func (r *record) sum() string {
	sum := sha256.Sum256(*r)
	return string(sum[:])
}

// Package zonediff finds what changes from one zone file to another.
package zonediff

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/impact"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

// The subjects that a zone has, beside those of its tables.
const (
	Setting     diff.Subject = "setting"
	VariantZone diff.Subject = "variant-zone"
	Table       diff.Subject = "table"
	Related     diff.Subject = "related"
)

// A Change is one difference.
type Change struct {
	diff.Change
	Parent string `json:"parent,omitempty"` // of a Table, in a zone with variant zones
	Table  string `json:"table,omitempty"`  // set if the change lies within that table
}

// A Report is what differs between two zones.
type Report struct {
	Identical  bool           `json:"identical"` // the results are certainly the same
	KeysChange bool           `json:"keys_change"`
	Changes    []Change       `json:"changes"`
	Metadata   []Change       `json:"metadata,omitempty"` // as in a [diff.Report], each with its Table
	Impact     *impact.Impact `json:"impact,omitempty"`   // set by a caller that has registered names
}

// Quiet is as [diff.Report.Quiet].
func (r Report) Quiet() bool { return len(r.Changes) == 0 && !r.KeysChange && r.Impact.Quiet() }

type differ struct {
	changes, within, metadata []Change
	compared                  map[comparison]bool
}

// A comparison is one table before and after. Several parents may share it.
type comparison struct {
	table         string
	before, after tables.Digest
}

// Zones returns the changes from one zone to another.
func Zones(before, after *policy.Zone) Report {
	x, y := before.Config(), after.Config()
	d := differ{changes: Settings(before, after), compared: map[comparison]bool{}}
	d.labels(x.Lists, y.Lists)

	was, is := workbench.Parents(x), workbench.Parents(y)
	several := len(was) > 1 || len(is) > 1
	for i, p := range is {
		j := slices.IndexFunc(was, named(p))
		if j < 0 && i == 0 && !slices.ContainsFunc(is, named(was[0])) {
			j, was[0].Name = 0, p.Name // renamed, which is among the settings
		}
		parent := ""
		if several {
			parent = p.Name.Unicode()
		}
		if j < 0 {
			d.add(VariantZone, "", diff.Added, parent, "", "with "+namesOf(p.Tables))
			continue
		}
		d.tables(Table, parent, was[j], p)
	}
	for _, p := range was {
		if !slices.ContainsFunc(is, named(p)) {
			d.add(VariantZone, "", diff.Removed, p.Name.Unicode(), "with "+namesOf(p.Tables), "")
		}
	}
	d.tables(Related, "", policy.VariantZone{Tables: without(x.Related, y.Related)}, policy.VariantZone{Tables: without(y.Related, x.Related)})
	for _, t := range y.Related {
		if old := find(x.Related, t); old != nil && old.Digest() == t.Digest() {
			d.describe(old, t)
		}
	}

	d.changes = append(d.changes, d.within...)
	return Report{Identical: len(d.changes) == 0, KeysChange: before.KeyerID() != after.KeyerID(), Changes: d.changes, Metadata: d.metadata}
}

func named(p policy.VariantZone) func(policy.VariantZone) bool {
	return func(other policy.VariantZone) bool { return other.Name.ASCII() == p.Name.ASCII() }
}

// without returns the tables that mean what none of others does. The name of a related
// table has no effect, nor has its place.
func without(all, others []*tables.Table) []*tables.Table {
	known := map[tables.Digest]bool{}
	for _, t := range others {
		known[t.Digest()] = true
	}
	return slices.DeleteFunc(slices.Clone(all), func(t *tables.Table) bool { return known[t.Digest()] })
}

func (d *differ) add(subject diff.Subject, parent string, verb diff.Verb, what, was, is string) {
	d.changes = append(d.changes, Change{Change: diff.Change{Subject: subject, Verb: verb, What: what, Old: was, New: is}, Parent: parent})
}

// tables compares two lists, in which a table is known by its name.
func (d *differ) tables(subject diff.Subject, parent string, before, after policy.VariantZone) {
	var oldOrder, newOrder []*tables.Table
	for _, t := range before.Tables {
		if find(after.Tables, t) == nil {
			d.add(subject, parent, diff.Removed, t.Name(), "", "")
		} else {
			oldOrder = append(oldOrder, t)
		}
	}
	for _, t := range after.Tables {
		old := find(before.Tables, t)
		if old == nil {
			d.add(subject, parent, diff.Added, t.Name(), "", strings.TrimPrefix(variantsOf(after, t), allowed))
			continue
		}
		newOrder = append(newOrder, t)
		if was, is := variantsOf(before, old), variantsOf(after, t); was != is {
			d.add(subject, parent, diff.Changed, t.Name(), was, is)
		}
		d.describe(old, t)
		if d.contents(old, t) {
			d.add(subject, parent, diff.Changed, t.Name(), "", "its contents differ")
		}
	}
	if subject == Table && !strings.EqualFold(namesOf(oldOrder), namesOf(newOrder)) {
		d.add(subject, parent, diff.Changed, "order", namesOf(before.Tables), namesOf(after.Tables))
	}
}

// contents reports whether two tables differ, and lists how, once for all the parents.
func (d *differ) contents(before, after *tables.Table) bool {
	pair := comparison{after.Name(), before.Digest(), after.Digest()}
	if pair.before == pair.after && slices.Equal(before.Meta.Languages, after.Meta.Languages) {
		return false
	}
	if !d.compared[pair] {
		d.compared[pair] = true
		for _, c := range diff.Tables(before, after).Changes {
			d.within = append(d.within, Change{Change: c, Table: after.Name()})
		}
	}
	return true
}

// describe notes the changes in what a table says of itself, once for all the parents.
func (d *differ) describe(before, after *tables.Table) {
	for _, c := range diff.MetadataOf(before, after) {
		if change := (Change{Change: c, Table: after.Name()}); !slices.Contains(d.metadata, change) {
			d.metadata = append(d.metadata, change)
		}
	}
}

func find(in []*tables.Table, t *tables.Table) *tables.Table {
	if i := slices.IndexFunc(in, func(other *tables.Table) bool { return strings.EqualFold(other.Name(), t.Name()) }); i >= 0 {
		return in[i]
	}
	return nil
}

const allowed = `variants = "allow"`

func variantsOf(p policy.VariantZone, t *tables.Table) string {
	if workbench.Blocks(p, policy.Language(t.Name())) {
		return `variants = "block"`
	}
	return allowed
}

func namesOf(in []*tables.Table) string {
	names := make([]string, len(in))
	for i, t := range in {
		names[i] = t.Name()
	}
	return strings.Join(names, ", ")
}

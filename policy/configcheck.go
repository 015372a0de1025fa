package policy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy/internal/zonefile"
	"github.com/idnvar/idnvar/tables"
)

type badSettings []zonefile.Mistake

func (b *badSettings) add(key string, index int, fix, format string, args ...any) {
	*b = append(*b, zonefile.Mistake{Key: key, Index: index, Problem: fmt.Sprintf(format, args...), Fix: fix})
}

// checkTables checks the tables of a parent, or the related ones.
func (b *badSettings) checkTables(key string, v VariantZone, languages bool) {
	named := map[string]bool{}
	for i, t := range v.Tables {
		if t == nil {
			b.add(key, i, "Remove it.", "table %d is nil", i+1)
			continue
		}
		name := strings.ToLower(t.Name())
		if named[name] && languages {
			b.add(key, i, "Remove one, or give each a language of its own.", "two tables are both called %q", t.Name())
		}
		named[name] = true
	}
	for _, l := range v.BlockVariants {
		if !named[strings.ToLower(string(l))] {
			b.add(key, -1, "Use the name of one of its tables.", "zone %s has no table %q whose variants could be blocked", v.Name, l)
		}
	}
}

func (b *badSettings) checkVariantZones(c Config) {
	if len(c.VariantZones) > mostVariantZones {
		b.add("variant_zone", mostVariantZones, fmt.Sprintf("List at most %d.", mostVariantZones), "there are %d variant zones", len(c.VariantZones))
		return
	}
	for i, v := range c.VariantZones {
		switch {
		case v.Name.IsZero():
			b.add("variant_zone", i, "Give it one.", "variant zone %d has no name", i+1)
		case slices.ContainsFunc(c.parents()[:i+1], func(other VariantZone) bool { return same(v.Name, other.Name) }):
			b.add("variant_zone", i, "Remove one.", "zone %s is named twice", v.Name)
		case !c.Name.IsZero() && v.Name.Profile() != c.Name.Profile():
			b.add("variant_zone", i, "Prepare both names with one profile.", "variant zone %s has another profile than %s", v.Name, c.Name)
		}
		if len(v.Tables) == 0 && len(v.BlockVariants) > 0 {
			v.Tables = c.Tables
		}
		b.checkTables(zonefile.VariantTables(i), v, true)
	}
}

// mistakes returns everything that is wrong with the settings.
func (c Config) mistakes() badSettings {
	var found badSettings
	add := found.add
	within := func(key string, n *int, most int) bool {
		ok := n == nil || 0 <= *n && *n <= most
		if !ok {
			add(key, -1, fmt.Sprintf("Use a number from 0 to %d.", most), "%s cannot be %d", key, *n)
		}
		return ok
	}

	if c.Name.IsZero() {
		add("name", -1, `Write the parent domain, as in name = "example".`, "the zone has no name")
	}
	if c.Name.Profile() == charprep.Legacy {
		add("profile", -1, "Prepare the zone's name with another.", "the profile legacy is not for registration")
	}
	if len(c.Tables) == 0 {
		add("tables", -1, `List at least one, as in tables = ["de"].`, "the zone has no tables")
	}
	found.checkTables("tables", c.parents()[0], true)
	found.checkTables("related", VariantZone{Tables: c.Related}, false)
	found.checkVariantZones(c)
	found.checkTableInfo(c)
	found.checkLists(c)
	if c.RecommendNothing && c.RecommendAllocatable {
		add("recommend_allocatable", -1, "Remove one of the two.", "recommend_allocatable recommends variants, and recommend = false says that none is")
	}
	switch c.Conflicts {
	case "", SameHolder, Block, FirstCome:
	default:
		add("conflicts", -1, "Use one of: same-holder, block, first-come.", "%q is not a conflict policy", c.Conflicts)
	}

	minOK, maxOK := within("min_length", &c.MinLength, longestLabel), within("max_length", &c.MaxLength, longestLabel)
	if minOK && maxOK && c.MaxLength != 0 && c.MinLength > c.MaxLength {
		add("min_length", -1, "Lower it, or raise max_length.", "min_length is %d, more than max_length, %d", c.MinLength, c.MaxLength)
	}
	activeOK, variantsOK := within("max_active", c.MaxActive, mostVariants), within("max_variants", c.MaxVariants, mostVariants)
	if activeOK && variantsOK && c.maxActive() > c.maxVariants() {
		add("max_active", -1, "Lower it, or raise max_variants.", "max_active is %d, more than max_variants, %d", c.maxActive(), c.maxVariants())
	}
	for i, name := range c.Withheld {
		above := func(v VariantZone) bool { return parentOf(name) == v.Name.ASCII() }
		if !c.Name.IsZero() && !slices.ContainsFunc(c.parents(), above) {
			add("withheld", i, "Write one label, or a name directly under the zone.", "the withheld name %q is not in zone %s", name.Unicode(), c.Name.Unicode())
		}
	}
	return found
}

func (c Config) check() error {
	var all tables.Mistakes
	for _, m := range c.mistakes() {
		all = append(all, tables.Mistake{Problem: m.Problem, Fix: m.Fix})
	}
	if all == nil {
		return nil
	}
	return all
}

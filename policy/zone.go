package policy

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A Zone is a parent domain with its tables and its rules. It is immutable, and
// safe for use by many goroutines.
//
// With variant zones, several parents share one namespace. A method that takes a name
// then serves all of them, each under its own tables. Only [Zone.Name], [Zone.Tables]
// and [Zone.Compiled] speak of one parent; [Zone.Parents] gives the others.
//
// The zero Zone has no parent, so every name is outside it.
type Zone struct {
	*namespace
	*parent
}

// usable returns z, or what stands for the zero Zone. Exported methods begin with it.
func (z *Zone) usable() *Zone {
	if z.namespace == nil {
		return noZone
	}
	return z
}

var noZone = &Zone{&namespace{keyer: keyerOf(nil)}, &parent{}}

// A namespace is what the parents of a zone share.
type namespace struct {
	config                 Config // with the outlines of its tables
	compiler               compiler
	maxVariants, maxActive int

	zones          []*Zone           // one for each parent, in the order of config
	relating       []*variants.Table // of all the parents, once each, and then the related ones
	languageTables int               // in relating, before the related ones
	keyer          func() *variants.Keyer
	lists          []keyedList // the withheld names, if there are any, and then config.Lists
	withholding    []keyedList // those of lists that withhold
	warnings       []string
	inner          []innerZone   // see [NewZones]
	preview        bool          // it comes from [ForTables]
	policy         *storedPolicy // nil if it cannot have a ledger
}

// A parent is what each parent has for itself.
type parent struct {
	name      charprep.Name
	tables    []*variants.Table
	refs      []TableRef  // one for each table
	info      []TableInfo // likewise
	languages languageIndex
}

// NewZone checks the settings and compiles the tables. Mistakes in either come as
// [tables.Mistakes].
func NewZone(c Config) (*Zone, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	return newZone(c, compiler{}, nil)
}

func newZone(c Config, compiler compiler, warnings []string) (*Zone, error) {
	var failed error
	c = c.replaceTables(func(s source) *tables.Table {
		t, err := compiler.compile(s)
		if err != nil && failed == nil {
			failed = fmt.Errorf("table %s: %w", s.Name(), err)
		}
		return t.outline
	})
	if failed != nil {
		return nil, failed
	}
	ns := namespace{config: c, compiler: compiler, maxVariants: *c.MaxVariants, maxActive: *c.MaxActive, warnings: warnings}
	var sources []source
	relate := func(s source) compiled {
		t := compiler[s]
		twin := func(other source) bool {
			return other.related == s.related && compiler[other].digest == t.digest
		}
		if !slices.ContainsFunc(sources, twin) {
			sources, ns.relating = append(sources, s), append(ns.relating, t.Table)
		}
		return t
	}
	for _, v := range c.parents() {
		p := &parent{name: v.Name, languages: c.indexLanguages(v, new(badSettings))}
		for _, outline := range v.Tables {
			t := relate(source{Table: outline})
			if v.blocks(outline) {
				t.Table = t.Blocking()
			}
			info, _ := c.infoFor(v.Name, outline)
			p.info = append(p.info, info)
			p.tables, p.refs = append(p.tables, t.Table), append(p.refs, TableRef{Language(t.Name()), outline.Meta.Version, t.digest})
		}
		ns.zones = append(ns.zones, &Zone{parent: p})
	}
	ns.languageTables = len(ns.relating)
	for _, outline := range c.Related {
		relate(source{outline, true})
	}
	ns.keyer = keyerOf(ns.relating)
	ns.policy = ns.newPolicy(sources)
	if ns.lists, failed = (&Zone{namespace: &ns}).keyLists(c.Lists); failed != nil {
		return nil, failed
	}
	return ns.zones[0].with(ns), nil
}

func keyerOf(in []*variants.Table) func() *variants.Keyer {
	return sync.OnceValue(func() *variants.Keyer { return variants.NewKeyer(in...) })
}

// ForTables returns a zone for previewing tables. It has no name and no rules:
// every table applies to the first label of every name, whatever its parent,
// profile or language, and a blocked primary is shown as such, not refused. It
// cannot have a [Ledger].
func ForTables(in ...*variants.Table) *Zone {
	in, c := slices.Clone(in), Config{}.settled()
	z := &Zone{
		&namespace{config: c, maxVariants: *c.MaxVariants, maxActive: *c.MaxActive, relating: in, languageTables: len(in), keyer: keyerOf(in), preview: true},
		&parent{tables: in},
	}
	for _, t := range in {
		z.refs, z.info = append(z.refs, TableRef{Name: Language(t.Name())}), append(z.info, TableInfo{Table: Language(t.Name())})
	}
	z.zones = []*Zone{z}
	return z
}

// Withholding returns a copy of the zone that also withholds names, and all that is
// related to them. It passes over those that are not in the zone.
func (z *Zone) Withholding(names ...charprep.Name) *Zone {
	z = z.usable()
	ns := *z.namespace
	ns.config.Withheld = slices.Concat(ns.config.Withheld, names)
	return z.with(ns)
}

// with returns the zone that has the parent of z and another namespace.
func (z *Zone) with(ns namespace) *Zone {
	whole, withheld := &Zone{namespace: new(ns)}, ns.config.Withheld
	ns.zones, ns.config.Withheld = make([]*Zone, len(ns.zones)), nil
	seen := map[string]bool{}
	for _, name := range withheld {
		if whole.Contains(name) && !seen[name.ASCII()] {
			seen[name.ASCII()], ns.config.Withheld = true, append(ns.config.Withheld, whole.adopt(name))
		}
	}
	ns.lists = ns.lists[len(ns.lists)-len(ns.config.Lists):] // without the old withheld names
	if len(ns.config.Withheld) > 0 {
		own, _ := whole.keyList(NewList("withheld", Withhold, slices.Values(ns.config.Withheld)))
		ns.lists = append([]keyedList{own}, ns.lists...)
	}
	ns.withholding = slices.DeleteFunc(slices.Clone(ns.lists), func(l keyedList) bool { return l.effect != Withhold })
	for i, other := range whole.zones {
		if ns.zones[i] = (&Zone{&ns, other.parent}); other.parent == z.parent {
			z = ns.zones[i]
		}
	}
	return z
}

// Name returns the parent domain, which is zero for a zone from [ForTables].
func (z *Zone) Name() charprep.Name { return z.usable().name }

// Parents returns the zone as each of its parents sees it: the first, and then the
// variant zones.
func (z *Zone) Parents() []*Zone { return slices.Clone(z.usable().zones) }

// For returns the zone as the parent of name sees it, or z if name is not in the zone.
func (z *Zone) For(name charprep.Name) *Zone { return cmp.Or(z.usable().above(name), z.usable()) }

// above returns the zone that name lies directly under, or nil.
func (z *Zone) above(name charprep.Name) *Zone {
	parent := parentOf(name)
	for _, other := range z.zones {
		if other.name.ASCII() == parent {
			return other
		}
	}
	return nil
}

// Contains reports whether name lies directly under one of the zone's parents.
func (z *Zone) Contains(name charprep.Name) bool {
	return !name.IsZero() && (z.usable().preview || z.usable().above(name) != nil)
}

// Config returns the settings, with their defaults filled in. The tables in it must not
// be changed. A zone from [ForTables] has none. Large tables are unpacked for each call.
func (z *Zone) Config() Config { return z.usable().config.replaceTables(z.usable().compiler.whole) }

// Outline is a quick [Zone.Config] whose tables may lack their Entries.
func (z *Zone) Outline() Config { return z.usable().config.settled() }

// Profile returns the IDNA profile that names in the zone must pass.
func (z *Zone) Profile() charprep.Profile { return z.usable().config.Name.Profile() }

// Conflicts returns the conflict policy.
func (z *Zone) Conflicts() Conflicts { return z.usable().config.Conflicts }

// Review reports whether creates need offline review. The ledger takes no notice:
// a name under review is held like any other, and a rejected one is deleted.
func (z *Zone) Review() bool { return z.usable().config.Review }

// Tables identifies the parent's tables, in order of preference.
func (z *Zone) Tables() []TableRef { return slices.Clone(z.usable().refs) }

// Compiled returns the parent's tables, in the order of [Zone.Tables].
func (z *Zone) Compiled() []*variants.Table { return slices.Clone(z.usable().tables) }

// Warnings returns what [ReadZone] noticed in the files and went past.
func (z *Zone) Warnings() []string { return slices.Clone(z.usable().warnings) }

// Key returns a string that is equal for any two related names in the zone.
func (z *Zone) Key(name charprep.Name) variants.Key { return z.usable().keyer().Key(name) }

// KeyerID identifies the function behind [Zone.Key]. Stored keys are of no use
// to a zone with another ID.
func (z *Zone) KeyerID() variants.KeyerID { return z.usable().keyer().ID() }

// Digest identifies the zone's policy. It can change while [Zone.KeyerID] does not. It
// is empty for a zone from [ForTables].
func (z *Zone) Digest() Digest {
	if z.usable().policy == nil {
		return ""
	}
	return Digest(z.policy.Digest)
}

// adopt returns name under the zone's profile. A name that the profile refuses
// stays as it is, because it may have been registered under another.
func (z *Zone) adopt(name charprep.Name) charprep.Name {
	if z.preview || name.IsZero() || name.Profile() == z.Profile() {
		return name
	}
	if own, err := z.Profile().Prepare(name.ASCII()); err == nil && same(own, name) {
		return own
	}
	return name
}

// same compares names whatever profiles prepared them.
func same(a, b charprep.Name) bool { return a.ASCII() == b.ASCII() }

func contains(names []charprep.Name, name charprep.Name) bool {
	return slices.ContainsFunc(names, func(other charprep.Name) bool { return same(other, name) })
}

func parentOf(name charprep.Name) string {
	ascii := name.ASCII()
	if dot := strings.IndexByte(ascii, '.'); dot >= 0 {
		return ascii[dot+1:]
	}
	return ""
}

package policy

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// A Zone is a parent domain with its tables and its rules. It is immutable, and
// safe for use by many goroutines.
type Zone struct {
	config                 Config // without Tables, Withheld and the two pointers
	maxVariants, maxActive int

	tables    []*variants.Table
	refs      []TableRef // one for each table
	languages languageIndex
	keyer     func() *variants.Keyer
	withheld  map[variants.Key][]charprep.Name
	warnings  []string
}

// NewZone checks the settings and compiles the tables. Mistakes in either come as
// [tables.Mistakes].
func NewZone(c Config) (*Zone, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	compiled := make([]*variants.Table, len(c.Tables))
	for i, t := range c.Tables {
		var err error
		if compiled[i], err = variants.Compile(t); err != nil {
			return nil, fmt.Errorf("table %s: %w", t.Name(), err)
		}
	}
	return newZone(c, compiled), nil
}

func newZone(c Config, compiled []*variants.Table) *Zone {
	z := ForTables(compiled...)
	z.maxVariants, z.maxActive = c.maxVariants(), c.maxActive()
	for i, t := range c.Tables {
		z.refs[i].Version, z.refs[i].Digest = t.Meta.Version, t.Digest()
		z.languages.add(i, t.Meta.Languages)
	}
	z.config = c
	z.config.Conflicts = cmp.Or(c.Conflicts, SameHolder)
	z.config.Tables, z.config.Withheld, z.config.MaxActive, z.config.MaxVariants = nil, nil, nil, nil

	return z.Withholding(c.Withheld...)
}

// Withholding returns a copy of the zone that also withholds names, and all that is
// related to them. It passes over those that are not in the zone.
func (z *Zone) Withholding(names ...charprep.Name) *Zone {
	with := *z
	with.withheld = make(map[variants.Key][]charprep.Name, len(z.withheld)+len(names))
	for key, names := range z.withheld {
		with.withheld[key] = slices.Clip(names)
	}
	for _, name := range names {
		if z.Contains(name) {
			key := z.Key(name)
			with.withheld[key] = append(with.withheld[key], z.adopt(name))
		}
	}
	return &with
}

// ForTables returns a zone for previewing tables. It has no name and no rules:
// every table applies to the first label of every name, whatever its parent,
// profile or language, and a blocked primary is shown as such, not refused. It
// cannot have a [Ledger].
func ForTables(in ...*variants.Table) *Zone {
	z := &Zone{
		config:      Config{Conflicts: SameHolder},
		maxVariants: defaultMaxVariants,
		maxActive:   defaultMaxVariants,
		tables:      slices.Clone(in),
	}
	for _, t := range in {
		z.refs = append(z.refs, TableRef{Name: Language(t.Name())})
	}
	z.keyer = sync.OnceValue(func() *variants.Keyer { return variants.NewKeyer(z.tables...) })
	return z
}

// Name returns the parent domain, which is zero for a zone from [ForTables].
func (z *Zone) Name() charprep.Name { return z.config.Name }

// Profile returns the IDNA profile that names in the zone must pass.
func (z *Zone) Profile() charprep.Profile { return z.config.Name.Profile() }

// Conflicts returns the conflict policy.
func (z *Zone) Conflicts() Conflicts { return z.config.Conflicts }

// Review reports whether creates need offline review. The ledger takes no notice:
// a name under review is held like any other, and a rejected one is deleted.
func (z *Zone) Review() bool { return z.config.Review }

// Tables identifies the zone's tables, in order of preference.
func (z *Zone) Tables() []TableRef { return slices.Clone(z.refs) }

// Compiled returns the zone's tables, in the order of [Zone.Tables].
func (z *Zone) Compiled() []*variants.Table { return slices.Clone(z.tables) }

// Warnings returns what [ReadZone] noticed in the table files and went past.
func (z *Zone) Warnings() []string { return slices.Clone(z.warnings) }

// Key returns a string that is equal for any two related names in the zone.
func (z *Zone) Key(name charprep.Name) variants.Key { return z.keyer().Key(name) }

// KeyerID identifies the function behind [Zone.Key]. Stored keys are of no use
// to a zone with another ID.
func (z *Zone) KeyerID() variants.KeyerID { return z.keyer().ID() }

// Contains reports whether name lies directly under the zone.
func (z *Zone) Contains(name charprep.Name) bool {
	return !name.IsZero() && (z.preview() || under(name, z.config.Name))
}

// SameHolder reports whether the zone counts a and b as one holder.
func (z *Zone) SameHolder(a, b Holder) bool {
	return a.Registrar == b.Registrar && (z.config.HolderIsRegistrar || a.Registrant == b.Registrant)
}

// Related reports whether the sets of two names overlap. A name's set is taken
// over every table of the zone that accepts it, so that the choice of a language
// escapes nothing. A name that no table accepts stands for itself alone. It is an
// error to compare a zero name, or a bare label with a name in the zone.
func (z *Zone) Related(a, b charprep.Name) (bool, error) {
	for _, pair := range [][2]charprep.Name{{a, b}, {b, a}} {
		if pair[0].IsZero() || !z.preview() && parentOf(pair[0]) == "" && z.Contains(pair[1]) {
			return false, z.outside(pair[0])
		}
	}
	if parentOf(a) != parentOf(b) || z.Key(a) != z.Key(b) {
		return false, nil
	}
	return overlap(z.reach(a), z.reach(b))
}

func (z *Zone) preview() bool { return z.config.Name.IsZero() }

// adopt returns name under the zone's profile. A name that the profile refuses
// stays as it is, because it may have been registered under another.
func (z *Zone) adopt(name charprep.Name) charprep.Name {
	if z.preview() || name.IsZero() || name.Profile() == z.Profile() {
		return name
	}
	if own, err := z.Profile().Prepare(name.ASCII()); err == nil && same(own, name) {
		return own
	}
	return name
}

// A lazySet is a name's set under some tables, built when it is first needed.
type lazySet func() (*variants.Set, error)

// setOf returns the set of name under those of the tables that accept it.
func setOf(name charprep.Name, in []*variants.Table) (*variants.Set, error) {
	return variants.Of(name, accepting(name, in)...)
}

// reach returns the set by which name conflicts with others.
func (z *Zone) reach(name charprep.Name) lazySet {
	var set *variants.Set
	return func() (_ *variants.Set, err error) {
		if set == nil {
			set, err = setOf(z.adopt(name), z.tables)
		}
		return set, err
	}
}

func overlap(a, b lazySet) (bool, error) {
	first, err := a()
	if err != nil {
		return false, err
	}
	second, err := b()
	if err != nil {
		return false, err
	}
	return first.Overlap(second)
}

// mayOverlap takes two sets that are too complex to compare to overlap.
func mayOverlap(a, b lazySet) bool {
	related, err := overlap(a, b)
	return related || err != nil
}

func accepting(name charprep.Name, in []*variants.Table) []*variants.Table {
	var found []*variants.Table
	for _, t := range in {
		if t.Accepts(name) {
			found = append(found, t)
		}
	}
	return found
}

// same compares names whatever profiles prepared them.
func same(a, b charprep.Name) bool { return a.ASCII() == b.ASCII() }

func parentOf(name charprep.Name) string {
	_, parent, _ := strings.Cut(name.ASCII(), ".")
	return parent
}

func under(name, parent charprep.Name) bool { return parentOf(name) == parent.ASCII() }

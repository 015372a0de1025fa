package policy

import (
	"cmp"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// Conflicts says who may have a name that is related to a registered one.
type Conflicts string

// The conflict policies. Under each, a name is provisioned in at most one bundle.
const (
	SameHolder Conflicts = "same-holder" // only that name's holder, and only if it is allocatable
	Block      Conflicts = "block"       // nobody, as a domain of its own
	FirstCome  Conflicts = "first-come"  // anybody
)

const (
	longestLabel       = 63 // RFC 1035, section 2.3.4
	defaultMaxVariants = 100
	mostVariants       = 1000
	mostVariantZones   = 32
)

// A Config holds the settings of a zone. Name and Tables are needed; the zero
// value of every other field is its default.
type Config struct {
	// Name is the parent of every name in the zone. The profile that prepared it
	// is the zone's IDNA profile.
	Name charprep.Name
	// Tables are in order of preference, for an IDN that comes with no language.
	Tables []*tables.Table
	// BlockVariants names those of Tables whose variants are all blocked.
	BlockVariants []Language
	// Related tables relate names and do nothing else: they admit no name, offer no
	// variant and are no language. Their mappings apply to any name.
	Related []*tables.Table
	// VariantZones are further parents, at most 32, that share one namespace with Name.
	VariantZones []VariantZone

	Conflicts Conflicts // SameHolder if empty

	RequireLanguage bool // refuse an IDN that comes with no language
	RefuseASCII     bool // refuse a primary that is not an IDN

	// MinLength and MaxLength bound the code points in the label of a primary
	// or a variant. Zero sets no bound.
	MinLength, MaxLength int

	HolderIsRegistrar    bool // ignore registrants when holders are compared
	RecommendAllocatable bool // allocatable variants count as recommended
	StartReserved        bool // variants are provisioned reserved, not active
	RequireRecommended   bool // an unavailable recommended variant refuses the primary

	// MaxVariants is the most variants in a bundle: 100 if nil, and at most
	// 1,000. MaxActive is the most that are active: all of them if nil. Neither
	// counts the primary.
	MaxVariants, MaxActive *int

	Withheld []charprep.Name // never provisioned, nor is any name related to them
	Review   bool            // creates need offline review; see [Zone.Review]

	// NoTakeover is takeover = false. Once this policy is in force in a store, another server's
	// cannot take its place unasked: only [Ledger.Reindex] replaces it, or takes the setting away.
	NoTakeover bool

	// RecommendNothing is recommend = false: no variant is provisioned unless it is asked for.
	RecommendNothing bool

	TableInfo []TableInfo // the aliases and addresses of those tables that have any
	Lists     []*List     // are searched after Withheld, in this order
}

// A VariantZone is a parent that shares its labels with another, as variant TLDs do.
// It has every setting of the [Config] but these.
type VariantZone struct {
	Name          charprep.Name
	Tables        []*tables.Table // if empty, the Config's own, with its BlockVariants
	BlockVariants []Language
}

func (v VariantZone) blocks(t *tables.Table) bool {
	return slices.ContainsFunc(v.BlockVariants, func(l Language) bool { return strings.EqualFold(string(l), t.Name()) })
}

// parents returns the first parent and then the variant zones.
func (c Config) parents() []VariantZone {
	return append([]VariantZone{{c.Name, c.Tables, c.BlockVariants}}, c.VariantZones...)
}

// settled returns the settings with their defaults filled in. The result shares no
// list with c.
func (c Config) settled() Config {
	c.Conflicts, c.MaxActive, c.MaxVariants = cmp.Or(c.Conflicts, SameHolder), new(c.maxActive()), new(c.maxVariants())
	c.Tables, c.BlockVariants, c.Related = slices.Clone(c.Tables), slices.Clone(c.BlockVariants), slices.Clone(c.Related)
	c.VariantZones, c.Withheld = slices.Clone(c.VariantZones), slices.Clone(c.Withheld)
	c.TableInfo, c.Lists = cloneInfo(c.TableInfo), slices.Clone(c.Lists)
	for i := range c.VariantZones {
		v := &c.VariantZones[i]
		if len(v.Tables) == 0 {
			v.Tables, v.BlockVariants = c.Tables, slices.Concat(c.BlockVariants, v.BlockVariants)
		}
		v.Tables, v.BlockVariants = slices.Clone(v.Tables), slices.Clone(v.BlockVariants)
	}
	return c
}

func (c Config) maxVariants() int {
	if c.MaxVariants == nil {
		return defaultMaxVariants
	}
	return *c.MaxVariants
}

func (c Config) maxActive() int {
	if c.MaxActive == nil {
		return c.maxVariants()
	}
	return *c.MaxActive
}

package policy

import (
	"fmt"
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
)

// A Config holds the settings of a zone. Name and Tables are needed; the zero
// value of every other field is its default.
type Config struct {
	// Name is the parent of every name in the zone. The profile that prepared it
	// is the zone's IDNA profile.
	Name charprep.Name
	// Tables are in order of preference, for an IDN that comes with no language.
	Tables    []*tables.Table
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
}

// A badSetting is a mistake in a [Config]. It names the setting as the zone
// file does, so that the file's reader can find the line.
type badSetting struct {
	key          string
	index        int // in a list, or -1
	problem, fix string
}

// mistakes returns everything that is wrong with the settings.
func (c *Config) mistakes() []badSetting {
	var found []badSetting
	add := func(key string, index int, fix, format string, args ...any) {
		found = append(found, badSetting{key, index, fmt.Sprintf(format, args...), fix})
	}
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
	named := map[string]bool{}
	for i, t := range c.Tables {
		if t == nil {
			add("tables", i, "Remove it.", "table %d is nil", i+1)
			continue
		}
		name := strings.ToLower(t.Name())
		if named[name] {
			add("tables", i, "Remove one, or give each a language of its own.", "two tables are both called %q", t.Name())
		}
		named[name] = true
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
		if !c.Name.IsZero() && !under(name, c.Name) {
			add("withheld", i, "Write one label, or a name directly under the zone.", "the withheld name %q is not in zone %s", name.Unicode(), c.Name.Unicode())
		}
	}
	return found
}

func (c *Config) check() error {
	var all tables.Mistakes
	for _, m := range c.mistakes() {
		all = append(all, tables.Mistake{Problem: m.problem, Fix: m.fix})
	}
	if all == nil {
		return nil
	}
	return all
}

func (c *Config) maxVariants() int {
	if c.MaxVariants == nil {
		return defaultMaxVariants
	}
	return *c.MaxVariants
}

func (c *Config) maxActive() int {
	if c.MaxActive == nil {
		return c.maxVariants()
	}
	return *c.MaxActive
}

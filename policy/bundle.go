package policy

import (
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// A Status says whether a provisioned variant is published.
type Status string

// The statuses of draft-chung-idnop-epp-idn-02, section 3.1.2.
const (
	Active   Status = "active"   // published in the DNS
	Reserved Status = "reserved" // held, and not published
)

// A Variant is a variant that is provisioned in a bundle.
type Variant struct {
	Name   charprep.Name
	Status Status
}

// A Bundle is a primary and the variants provisioned under it.
type Bundle struct {
	Primary  charprep.Name
	Holder   Holder
	Tables   []TableRef // as they were when it was created; empty if there was no language
	Variants []Variant  // in the order in which they were provisioned
	Apart    Mark
}

// A Mark keeps apart related domains that have one holder and did not always.
//
// straße and strasse went to two people before the tables related them. Both then move to
// their registrar's privacy service. If that made them one group, whoever moved back first
// would take both. So the one that arrives second gets a mark, and domains belong together
// only if their marks are equal. Most domains have none, which is 0.
type Mark uint32

// Status returns the status of a name in the bundle. The primary is [Active].
func (b Bundle) Status(name charprep.Name) (Status, bool) {
	if same(name, b.Primary) {
		return Active, true
	}
	if i := b.index(name); i >= 0 {
		return b.Variants[i].Status, true
	}
	return "", false
}

func (b Bundle) index(name charprep.Name) int {
	return slices.IndexFunc(b.Variants, func(v Variant) bool { return same(v.Name, name) })
}

func (b Bundle) names() []charprep.Name {
	names := []charprep.Name{b.Primary}
	for _, v := range b.Variants {
		names = append(names, v.Name)
	}
	return names
}

func (b Bundle) languages() []Language {
	var languages []Language
	for _, ref := range b.Tables {
		languages = append(languages, ref.Name)
	}
	return languages
}

func (b Bundle) active() int {
	n := 0
	for _, v := range b.Variants {
		if v.Status == Active {
			n++
		}
	}
	return n
}

// A Record is one provisioned name: a bundle has one for its primary and one for
// each variant. Each has its own key, because a variant that the tables no longer
// generate is still held.
type Record struct {
	Name    charprep.Name
	Primary charprep.Name // of its bundle; zero means Name
	Key     variants.Key
	Status  Status
	Holder  Holder
	Tables  []TableRef // on a primary only
	Apart   Mark       // of its bundle
}

func (r Record) primary() charprep.Name {
	if r.Primary.IsZero() {
		return r.Name
	}
	return r.Primary
}

func (r Record) isPrimary() bool { return same(r.Name, r.primary()) }

func namesOf(records []Record) []charprep.Name {
	names := make([]charprep.Name, len(records))
	for i, r := range records {
		names[i] = r.Name
	}
	return names
}

// Records returns what a registry must store of a bundle, the primary first.
// The zero Bundle, which a refusal has, gives nothing.
func (z *Zone) Records(b Bundle) []Record {
	z = z.usable()
	if b.Primary.IsZero() {
		return nil
	}
	records := make([]Record, 0, 1+len(b.Variants))
	records = append(records, z.record(b, Variant{b.Primary, Active}))
	records[0].Tables = b.Tables
	for _, v := range b.Variants {
		records = append(records, z.record(b, v))
	}
	return records
}

func (z *Zone) record(b Bundle, v Variant) Record {
	return Record{Name: v.Name, Primary: b.Primary, Key: z.Key(v.Name), Status: v.Status, Holder: b.Holder, Apart: b.Apart}
}

// bundles puts records together again, in the order of their first records.
func (z *Zone) bundles(records []Record) []Bundle {
	var all []Bundle
	places := map[string]int{}
	for _, r := range records {
		i, ok := places[r.primary().ASCII()]
		if !ok {
			i = len(all)
			places[r.primary().ASCII()] = i
			all = append(all, Bundle{Primary: z.adopt(r.primary()), Holder: r.Holder, Apart: r.Apart})
		}
		if r.isPrimary() {
			all[i].Tables = r.Tables
		} else {
			all[i].Variants = append(all[i].Variants, Variant{z.adopt(r.Name), r.Status})
		}
	}
	return all
}

// roomIn refuses a variant that a bundle has no room for.
func (z *Zone) roomIn(b Bundle, name charprep.Name) *Error {
	if len(b.Variants) < z.maxVariants {
		return nil
	}
	return refuse(CodeTooManyVariants, name, "a bundle may hold at most %s", count(z.maxVariants, "variant"))
}

// provision adds a variant to b with the zone's starting status, or reserved if
// no more may be active.
func (z *Zone) provision(b *Bundle, name charprep.Name) Variant {
	v := Variant{name, Active}
	if z.config.StartReserved || b.active() >= z.maxActive {
		v.Status = Reserved
	}
	b.Variants = append(b.Variants, v)
	return v
}

package policy

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// A Holder is a registrar and a registrant, by the registry's own identifiers.
// They are compared exactly.
//
// In a zone where the registrant matters, an applicant or a domain with no Registrant
// is a stranger to every other domain, since it could be any customer of that registrar.
type Holder struct {
	Registrar  string
	Registrant string
}

const longestIdentifier = 255

// Check refuses, as a [Ledger] does, a holder that a store could not keep and give back
// unchanged. The error is an [*Error] about name.
func (h Holder) Check(name charprep.Name) error { return h.check(name).orNil() }

func (h Holder) check(name charprep.Name) *Error {
	if h.Registrar == "" {
		return refuse(CodeNoHolder, name, "the holder has no registrar")
	}
	for _, id := range []string{h.Registrar, h.Registrant} {
		if len(id) > longestIdentifier || !utf8.ValidString(id) || strings.ContainsFunc(id, unicode.IsControl) {
			return refuse(CodeNoHolder, name, "%.40q cannot identify a holder: it must be at most %d bytes of UTF-8, with no control characters", id, longestIdentifier)
		}
	}
	return nil
}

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
}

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
}

func (r Record) primary() charprep.Name {
	if r.Primary.IsZero() {
		return r.Name
	}
	return r.Primary
}

func (r Record) isPrimary() bool { return same(r.Name, r.primary()) }

// Records returns what a registry must store of a bundle, the primary first.
// The zero Bundle, which a refusal has, gives nothing.
func (z *Zone) Records(b Bundle) []Record {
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
	return Record{Name: v.Name, Primary: b.Primary, Key: z.Key(v.Name), Status: v.Status, Holder: b.Holder}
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
			all = append(all, Bundle{Primary: z.adopt(r.primary()), Holder: r.Holder})
		}
		if r.isPrimary() {
			all[i].Tables = r.Tables
		} else {
			all[i].Variants = append(all[i].Variants, Variant{z.adopt(r.Name), r.Status})
		}
	}
	return all
}

// provision adds a variant to b with the zone's starting status, or reserved if
// no more may be active.
func (z *Zone) provision(b *Bundle, name charprep.Name) *Error {
	if len(b.Variants) >= z.maxVariants {
		return z.full(name)
	}
	status := Active
	if z.config.StartReserved || b.active() >= z.maxActive {
		status = Reserved
	}
	b.Variants = append(b.Variants, Variant{name, status})
	return nil
}

func (z *Zone) full(name charprep.Name) *Error {
	return refuse(CodeTooManyVariants, name, "a bundle may hold at most %s", count(z.maxVariants, "variant"))
}

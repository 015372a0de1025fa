// Package zonetest builds the small zones and names that tests of policy and its
// stores share. The zone is always "example".
package zonetest

import (
	"iter"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

// Holders for tests. Ann and Bob have one registrar.
var (
	Ann = policy.Holder{Registrar: "north", Registrant: "ann"}
	Bob = policy.Holder{Registrar: "north", Registrant: "bob"}
	Cem = policy.Holder{Registrar: "south", Registrant: "cem"}
)

// Table returns a table of the ASCII letters, digits and hyphen, and of whatever
// the mappings name. A mapping is "source type target", or a lone character to
// admit it. The default actions of RFC 7940 decide.
func Table(tag string, mappings ...string) *tables.Table {
	t := &tables.Table{Meta: tables.Meta{Languages: []language.Tag{language.MustParse(tag)}, Version: "1"}}
	entry := func(chars string) *tables.Entry {
		i := slices.IndexFunc(t.Entries, func(e tables.Entry) bool { return string(e.Chars) == chars })
		if i < 0 {
			i, t.Entries = len(t.Entries), append(t.Entries, tables.Entry{Chars: tables.Sequence(chars)})
		}
		return &t.Entries[i]
	}
	for _, r := range "abcdefghijklmnopqrstuvwxyz0123456789-" {
		entry(string(r))
	}
	for _, m := range mappings {
		words := strings.Fields(m)
		entry(words[len(words)-1])
		if e := entry(words[0]); len(words) == 3 {
			e.Mappings = append(e.Mappings, tables.Mapping{Type: tables.VariantType(words[1]), Target: tables.Sequence(words[2])})
		}
	}
	return t
}

// German recommends ue for ü and ss for ß, and lets the holder have the reverse.
func German() *tables.Table {
	return Table("de", "ü activated ue", "ue allocatable ü", "ß activated ss", "ss allocatable ß")
}

// French has ü with no variants, é as an allocatable variant of e, and è as a
// blocked variant of é alone.
func French() *tables.Table {
	return Table("fr", "ü", "é allocatable e", "e allocatable é", "é blocked è", "è blocked é")
}

// Zone returns the zone of c. Unless c says otherwise, it is "example" with the
// German and French tables.
func Zone(tb testing.TB, c policy.Config) *policy.Zone {
	tb.Helper()
	if c.Name.IsZero() {
		c.Name = Name("x").Parent()
	}
	if c.Tables == nil {
		c.Tables = []*tables.Table{German(), French()}
	}
	zone, err := policy.NewZone(c)
	if err != nil {
		tb.Fatal(err)
	}
	return zone
}

// Name returns a label under "example". It panics if IDNA2008 refuses it.
func Name(label string) charprep.Name {
	name, err := charprep.IDNA2008.Prepare(label + ".example")
	if err != nil {
		panic(err)
	}
	return name
}

// Apply returns an application for a label.
func Apply(holder policy.Holder, label string, languages ...policy.Language) policy.Application {
	return policy.Application{Name: Name(label), Languages: languages, Holder: holder}
}

// Describe writes a bundle's labels, the primary first and reserved ones in brackets.
func Describe(b policy.Bundle) string {
	text := b.Primary.Label()
	for _, v := range b.Variants {
		if v.Status == policy.Active {
			text += " " + v.Name.Label()
		} else {
			text += " [" + v.Name.Label() + "]"
		}
	}
	return text
}

// Collect returns all of a sequence, and fails the test at an error.
func Collect[T any](tb testing.TB, seq iter.Seq2[T, error]) []T {
	tb.Helper()
	var all []T
	for item, err := range seq {
		if err != nil {
			tb.Fatal(err)
		}
		all = append(all, item)
	}
	return all
}

// Portfolio returns n domains to import.
func Portfolio(n int, domain func(i int) policy.Existing) iter.Seq2[policy.Existing, error] {
	return func(yield func(policy.Existing, error) bool) {
		for i := 0; i < n && yield(domain(i), nil); {
			i++
		}
	}
}

// Erasing returns a table under which the key erases e, since ü is both u and ue.
// The labels of [Crowd] then all have one key.
func Erasing() *tables.Table {
	return Table("de", "ü activated ue", "ue allocatable ü", "ü allocatable u", "u allocatable ü")
}

// Crowd returns the ith of 2^21 labels that differ only in where they have an e.
// Under [Erasing] no two are related.
func Crowd(i int) string {
	var label []byte
	for bit := range 21 {
		if label = append(label, 'x'); i>>bit&1 == 1 {
			label = append(label, 'e')
		}
	}
	return string(label)
}

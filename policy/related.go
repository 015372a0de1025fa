package policy

// This file says when two names are related. Everything that compares names, from a
// check to a report, comes through a reach.

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// Related reports whether the sets of two names overlap. A name's set is taken over
// every table that accepts it, so that the choice of a language
// or of a parent escapes nothing; see [Zone.RelatingTo].
//
// Two plain ASCII names are related only if one is in the set of the other: gust and
// guest are different words, though both have güst as a variant.
//
// It is an error to compare a zero name, or a bare label with a name in the zone.
func (z *Zone) Related(a, b charprep.Name) (bool, error) {
	z = z.usable()
	for _, pair := range [][2]charprep.Name{{a, b}, {b, a}} {
		if pair[0].IsZero() || !z.preview && parentOf(pair[0]) == "" && z.Contains(pair[1]) {
			return false, z.outside(pair[0])
		}
	}
	if z.Key(a) != z.Key(b) {
		return false, nil
	}
	return z.reach(a).meets(z.reach(b))
}

// Relating returns the tables that relate names: those of every parent, and then the
// related ones, which accept any name. Tables that mean the same come once.
func (z *Zone) Relating() []*variants.Table { return slices.Clone(z.usable().relating) }

// RelatingTo returns the tables that a name's set is taken over: those of [Zone.Relating]
// that accept it.
//
// An old domain may have a name that no language accepts today, and must still keep its
// look-alikes from strangers. For such a name the languages act as related tables do: their
// mappings apply, and their repertoires and their rules on whole labels have no say.
func (z *Zone) RelatingTo(name charprep.Name) []*variants.Table {
	z = z.usable()
	languages, related := z.relating[:z.languageTables], z.relating[z.languageTables:]
	found := accepting(name, languages)
	if found == nil {
		for _, t := range languages {
			if mappings := t.MappingsFor(name); mappings != nil {
				found = append(found, mappings)
			}
		}
	}
	return append(found, accepting(name, related)...)
}

// space is equal for two names that can be related: those under one parent, and those
// under any of the zone's.
func (z *Zone) space(name charprep.Name) string {
	if len(z.zones) > 1 && z.Contains(name) {
		return z.config.Name.ASCII()
	}
	return parentOf(name)
}

// A reach is the set by which a name conflicts with others. It is built when it is
// first needed.
type reach struct {
	zone  *Zone
	name  charprep.Name
	space string
	set   *variants.Set
}

func (z *Zone) reach(name charprep.Name) *reach {
	return &reach{zone: z, name: name, space: z.space(name)}
}

func (r *reach) build() (_ *variants.Set, err error) {
	if r.set != nil {
		return r.set, nil
	}
	name := r.zone.adopt(r.name)
	if len(r.zone.zones) > 1 && r.zone.Contains(name) { // the parents share their labels
		label, _, _ := strings.Cut(name.ASCII(), ".")
		if name, err = name.Profile().Prepare(label); err != nil {
			return nil, err
		}
	}
	r.set, err = variants.Of(name, r.zone.RelatingTo(name)...)
	return r.set, err
}

// meets reports whether two names are related.
func (r *reach) meets(other *reach) (bool, error) {
	if r.space != other.space || r.name.Label() == other.name.Label() {
		return r.space == other.space, nil
	}
	a, err := r.build()
	if err != nil {
		return false, err
	}
	b, err := other.build()
	if err != nil {
		return false, err
	}
	if isIDN(r.name) || isIDN(other.name) {
		return a.Overlap(b)
	}
	if _, found, err := a.Match(b.Primary().Name); found || err != nil {
		return found, err
	}
	_, found, err := b.Match(a.Primary().Name)
	return found, err
}

// mayMeet takes two names that are too complex to compare to be related.
func (r *reach) mayMeet(other *reach) bool {
	related, err := r.meets(other)
	return related || err != nil
}

// A circle is the names that must have one holder if they are related.
type circle string

// circle puts all names in one, except under [FirstCome]. There a stranger may have a
// related name, but not your very label under another parent, so each label is a circle.
func (z *Zone) circle(name charprep.Name) circle {
	if z.Conflicts() == FirstCome {
		return circle(name.Label())
	}
	return ""
}

// binds reports whether two names must have one holder.
func (r *reach) binds(other *reach) bool {
	return r.zone.circle(r.name) == r.zone.circle(other.name) && r.mayMeet(other)
}

// Binds reports whether a name would change holder together with a bundle, if it were
// another domain of the same holder.
func (z *Zone) Binds(name charprep.Name, b Bundle) bool {
	z = z.usable()
	reach := z.reach(name)
	return slices.ContainsFunc(b.names(), func(other charprep.Name) bool { return reach.binds(z.reach(other)) })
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

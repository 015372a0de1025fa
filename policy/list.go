package policy

// A list is matched as registered names are: by key, and then by comparing sets. If casino is
// a premium name, whoever registers casinò keeps it from everybody else, so casinò is listed too.

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy/internal/packed"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// An Effect is what a list does to its names, and to all that are related to them.
type Effect string

// The effects.
const (
	Flag     Effect = "flag"     // they are only reported, by [Zone.Listed]
	Withhold Effect = "withhold" // they are also refused, with [CodeWithheld]
)

// A List is a set of labels, such as trademarks or premium names. It is immutable, and several
// zones may share it. It does not go into [Zone.Digest], so a change needs no reindex.
type List struct {
	name   string
	effect Effect
	names  packed.Names // as textOf gives them
}

// NewList makes a list of bare labels, or of names directly under any parent of the zone that
// is to have it. Each counts under every parent.
func NewList(name string, effect Effect, names iter.Seq[charprep.Name]) *List {
	l := &List{name: name, effect: cmp.Or(effect, Flag)}
	for name := range names {
		l.names.Add(textOf(name))
	}
	return l
}

// textOf returns the Unicode form, which is the quicker to read again, unless IDNA2008 would
// refuse it or take it for another name.
func textOf(name charprep.Name) string {
	if p := name.Profile(); p != charprep.IDNA2008 && p != charprep.UTS46 {
		if again, err := charprep.IDNA2008.Prepare(name.Unicode()); err != nil || !same(again, name) {
			return name.ASCII()
		}
	}
	return name.Unicode()
}

// nameIn reads a text of a list. It returns zero for one that is no name at all.
func nameIn(text string) charprep.Name {
	name, err := charprep.IDNA2008.Prepare(text)
	if err != nil {
		name, _ = charprep.Legacy.Prepare(text)
	}
	return name
}

// Name returns the name of the list.
func (l *List) Name() string { return l.name }

// Effect returns what the list does.
func (l *List) Effect() Effect { return l.effect }

// Len counts the labels as they were given, with any that are repeated.
func (l *List) Len() int { return l.names.Len() }

// Labels returns the labels as they were given, in Unicode form if IDNA2008 accepts them.
func (l *List) Labels() iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := range l.Len() {
			if label, _, _ := strings.Cut(l.names.At(i), "."); !yield(label) {
				return
			}
		}
	}
}

func (b *badSettings) checkLists(c Config) {
	named := map[string]bool{}
	for i, l := range c.Lists {
		switch {
		case l == nil:
			b.add("list", i, "Remove it.", "list %d is nil", i+1)
			continue
		case l.name == "" || !storable(l.name) || strings.ContainsFunc(l.name, func(r rune) bool { return !unicode.IsGraphic(r) }):
			b.add("list", i, `Use a short word, as in name = "premium".`, "%.40q cannot be the name of a list", l.name)
		case named[strings.ToLower(l.name)]:
			b.add("list", i, "Give each a name of its own.", "two lists are both called %q", l.name)
		case l.effect != Flag && l.effect != Withhold:
			b.add("list", i, "Use flag or withhold.", "%.40q is not an effect of a list", l.effect)
		}
		named[strings.ToLower(l.name)] = true
		if stray, found := c.stray(l); found && !c.Name.IsZero() {
			b.add("list", i, "Write each as one label, or as a name directly under the zone.", "list %s has %q, which cannot be a name in zone %s", l.name, stray, c.Name.Unicode())
		}
	}
}

// stray finds an entry that is under none of the parents, or too long to be put under the first.
func (c Config) stray(l *List) (_ string, found bool) {
	const longestName = 253 // RFC 1035, section 2.3.4
	parents := map[string]bool{}
	for _, p := range c.parents() {
		parents[p.Name.ASCII()], parents[p.Name.Unicode()] = true, true
	}
	cramped := longestLabel+1+len(c.Name.ASCII()) > longestName
	for i := range l.Len() {
		text := l.names.At(i)
		_, parent, whole := strings.Cut(text, ".")
		if text == "" || whole && !parents[parent] || !whole && cramped && nameIn(text+"."+c.Name.ASCII()).IsZero() {
			return text, true
		}
	}
	return "", false
}

// A keyedList is a list as one zone searches it. Its index has each label once.
type keyedList struct {
	*List
	index *packed.Index
}

// keyList also returns the most labels that share a key.
func (z *Zone) keyList(l *List) (_ keyedList, crowd int) {
	key := func(place int) string { return string(z.Key(z.listed(l, place))) }
	sift := func(places []int) []int {
		seen := map[[2]string]bool{}
		places = slices.DeleteFunc(places, func(place int) (again bool) {
			name := z.listed(l, place)
			id := [2]string{name.Label(), z.space(name)}
			again, seen[id] = seen[id], true
			return again
		})
		crowd = max(crowd, len(places))
		return places
	}
	index := packed.NewIndex(l.Len(), key, sift)
	return keyedList{l, index}, crowd
}

// keyLists refuses a list that would make the check of one name take long.
func (z *Zone) keyLists(lists []*List) (keyed []keyedList, _ error) {
	for _, l := range lists {
		k, crowd := z.keyList(l)
		if crowd > MaxSharing {
			problem := fmt.Sprintf("list %s has %d labels that share one key, and the limit is %d", l.name, crowd, MaxSharing)
			return nil, tables.Mistakes{{Problem: problem, Fix: "Leave out variants: a list matches them anyway."}}
		}
		keyed = append(keyed, k)
	}
	return keyed, nil
}

func (z *Zone) listed(l *List, place int) charprep.Name { return z.inZone(l.names.At(place)) }

// inZone reads a text of a list. A bare label is under the first parent.
func (z *Zone) inZone(text string) charprep.Name {
	if !z.preview && !strings.Contains(text, ".") {
		text += "." + z.config.Name.ASCII()
	}
	return nameIn(text)
}

// near returns the names of a list that may be related to those with a key.
func (z *Zone) near(l keyedList, key variants.Key) (names []charprep.Name) {
	for _, place := range l.index.Find(string(key)) {
		if name := z.listed(l.List, place); z.Key(name) == key {
			names = append(names, z.adopt(name))
		}
	}
	return names
}

// A Listing is an entry of a list.
type Listing struct {
	List string // "withheld" for the zone's own withheld names
	Name charprep.Name
}

// Listed returns the entries of the zone's lists that name is, or is related to. For a create
// or an update, also pass the variants of the bundle: one may be related to an entry when its
// primary is not. Names that are too complex to compare count as related. A bare label stands
// for that name under the first parent.
func (z *Zone) Listed(name charprep.Name, provisioned ...Variant) (found []Listing) {
	if z = z.usable(); len(z.lists) == 0 || name.IsZero() {
		return nil
	}
	found = z.appendListed(nil, name)
	for _, v := range provisioned {
		found = z.appendListed(found, v.Name)
	}
	return found
}

func (z *Zone) appendListed(found []Listing, name charprep.Name) []Listing {
	if !strings.Contains(name.ASCII(), ".") {
		name = z.inZone(name.ASCII())
	}
	key := z.Key(name)
	for _, l := range z.lists {
		near := z.near(l, key)
		if near == nil { // as for most names
			continue
		}
		reach, known := z.reach(name), map[Listing]bool{}
		for _, listing := range found {
			known[listing] = true
		}
		for _, entry := range near {
			if listing := (Listing{l.name, entry}); !known[listing] && reach.mayMeet(z.reach(entry)) {
				found = append(found, listing)
			}
		}
	}
	return found
}

// withholds refuses a name that is on a withholding list, or related to one that is.
func (z *Zone) withholds(name charprep.Name, x *exemption) *Error {
	if len(z.withholding) == 0 {
		return nil
	}
	key := z.Key(name)
	for _, l := range z.withholding {
		for _, withheld := range z.near(l, key) {
			if x.passes(z, withheld) {
				continue
			}
			if same(name, withheld) {
				return conflict(CodeWithheld, name, withheld, "%s is withheld from registration")
			}
			switch related, err := z.reach(name).meets(z.reach(withheld)); {
			case err != nil:
				return tooComplex(name, err)
			case related:
				return conflict(CodeWithheld, name, withheld, "it is related to %s, which is withheld from registration")
			}
		}
	}
	return nil
}

// Withheld returns each label that the zone or a list withholds, once, as a name under the
// parent of z. It does not give the names that are related to them.
func (z *Zone) Withheld() iter.Seq[charprep.Name] {
	z = z.usable()
	return func(yield func(charprep.Name) bool) {
		for i, l := range z.withholding {
			for place := range l.Len() {
				name := z.listed(l.List, place)
				key := z.Key(name)
				earlier := func(other keyedList) bool {
					return slices.ContainsFunc(z.near(other, key), func(n charprep.Name) bool { return n.Label() == name.Label() })
				}
				if !slices.Contains(l.index.Find(string(key)), place) || slices.ContainsFunc(z.withholding[:i], earlier) {
					continue
				}
				if !z.preview && parentOf(name) != z.name.ASCII() {
					label, _, _ := strings.Cut(name.ASCII(), ".")
					name = nameIn(label + "." + z.name.ASCII())
				}
				if !name.IsZero() && !yield(z.adopt(name)) {
					return
				}
			}
		}
	}
}

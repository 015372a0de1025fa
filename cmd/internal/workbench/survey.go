package workbench

import (
	"slices"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/variants"
)

// Survey is [Source.List] for the Source of [ForBuiltins]. It lists the name under each
// built-in table that accepts it. Tables that give it the very same variants share one
// listing, and are its Accepting. A name that none accepts has one listing, which says so.
func (s *Source) Survey(text string, limit int) []Listing {
	v := s.Judge(text)
	if v.Err != nil {
		return []Listing{{Verdict: v}}
	}
	var (
		listings []Listing
		sets     []*variants.Set // of the first table of each listing
	)
	for _, t := range v.Accepting {
		set, _ := variants.Of(v.Name, t) // a nil one agrees with none, and its listing has the error
		if i := slices.IndexFunc(sets, func(other *variants.Set) bool { return agree(set, other) }); i >= 0 {
			listings[i].Accepting = append(listings[i].Accepting, t)
			continue
		}
		l := ForTables(s.profile, Table{Compiled: t}).List(text, limit)
		l.source, l.Accepting = s, []*variants.Table{t}
		listings, sets = append(listings, l), append(sets, set)
	}
	return listings
}

// agree reports whether two sets of one name are known to be the same.
func agree(a, b *variants.Set) bool {
	if a == nil || b == nil || a.Primary() != b.Primary() {
		return false
	}
	changes, err := a.Changes(b)
	return err == nil && len(changes) == 0
}

// Under returns the tables that a listing holds for.
func (l *Listing) Under() []*variants.Table {
	if len(l.Accepting) > 0 {
		return l.Accepting
	}
	return l.Tables()
}

// Language returns the one in which to show the names of a listing.
func (l *Listing) Language() language.Tag {
	if len(l.Accepting) > 0 {
		return language.Make(l.Accepting[0].Name()) // a built-in table is named by its tag
	}
	return l.source.Language(l.Tables())
}

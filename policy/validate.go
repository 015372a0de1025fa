package policy

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// Validate reports whether name could be a primary in the zone, under the given
// languages, and returns it with its disposition. The error is an [*Error]. It
// does not look at what is registered: for that see [Evaluation.Decide].
func (z *Zone) Validate(name charprep.Name, languages ...Language) (variants.Variant, error) {
	var room [4]int
	z = z.For(name)
	name, applied, refusal := z.apply(name, languages, room[:0])
	if refusal != nil {
		return variants.Variant{}, refusal
	}
	disposition, refusal := z.disposition(name, applied, nil)
	if refusal == nil {
		refusal = z.permits(name, nil)
	}
	if refusal != nil {
		return variants.Variant{}, refusal
	}
	return variants.Variant{Name: name, Disposition: disposition}, nil
}

// apply admits name, and appends to applied the places of the tables that are to
// judge it. Here and below, z is the zone for name.
func (z *Zone) apply(name charprep.Name, languages []Language, applied []int) (charprep.Name, []int, *Error) {
	name, refusal := z.admit(name)
	if refusal != nil {
		return name, nil, refusal
	}
	if z.config.RefuseASCII && !isIDN(name) {
		return name, nil, refuse(CodeASCII, name, "zone %s takes only names with a character outside ASCII", z.Name().Unicode())
	}
	if applied, refusal = z.choose(name, languages, applied); refusal != nil {
		return name, nil, refusal
	}
	if len(applied) == 0 && isIDN(name) && !z.preview {
		if z.config.RequireLanguage {
			return name, nil, refuse(CodeLanguageRequired, name, "a language is required: one of %s", joinNames(z.refs))
		}
		i, refusal := z.firstTable(name)
		if refusal != nil {
			return name, nil, refusal
		}
		applied = append(applied, i)
	}
	return name, applied, nil
}

// admit returns name under the zone's profile, if it belongs in the zone.
func (z *Zone) admit(name charprep.Name) (charprep.Name, *Error) {
	if !z.Contains(name) {
		return name, z.outside(name)
	}
	if name = z.adopt(name); !z.preview && name.Profile() != z.Profile() {
		_, cause := z.Profile().Prepare(name.ASCII())
		return name, &Error{Code: CodeInvalid, Name: name, Err: cause}
	}
	return name, nil
}

func (z *Zone) outside(name charprep.Name) *Error {
	if len(z.zones) == 0 {
		return refuse(CodeOutsideZone, name, "the zone is empty: make one with NewZone or ReadZone")
	}
	parents := make([]string, len(z.zones))
	for i, parent := range z.zones {
		parents[i] = parent.name.Unicode()
	}
	return refuse(CodeOutsideZone, name, "the name is not directly under %s", strings.Join(parents, " or "))
}

// choose appends the places of the tables that the languages pick.
func (z *Zone) choose(name charprep.Name, languages []Language, applied []int) ([]int, *Error) {
	if z.preview {
		for i := range z.tables {
			applied = append(applied, i)
		}
		return applied, nil
	}
	for _, l := range languages {
		if l.undefined() {
			continue
		}
		i := z.tableFor(l)
		if i < 0 {
			return nil, refuse(CodeUnknownLanguage, name, "zone %s has no table for %.40q: it has %s", z.Name().Unicode(), string(l), joinNames(z.refs))
		}
		if !slices.Contains(applied, i) {
			applied = append(applied, i)
		}
	}
	return applied, nil
}

// firstTable returns the place of the first table that accepts name. One that
// blocks it comes last, and only so that the refusal can say why.
func (z *Zone) firstTable(name charprep.Name) (int, *Error) {
	if len(z.tables) == 1 {
		return 0, nil // the caller is about to ask it
	}
	blocking := -1
	for i, t := range z.tables {
		if !t.Accepts(name) {
			continue
		}
		if d, _ := t.Validate(name); d != tables.Blocked {
			return i, nil
		}
		if blocking < 0 {
			blocking = i
		}
	}
	if blocking >= 0 {
		return blocking, nil
	}
	return 0, z.invalid(name, z.nearestMiss(name))
}

// nearestMiss returns the error of the table that reads furthest into the name,
// which is most likely the one that the applicant had in mind.
func (z *Zone) nearestMiss(name charprep.Name) error {
	var nearest error
	furthest := -1
	for _, t := range z.tables {
		_, err := t.Validate(name)
		reached := longestLabel + 1 // a rule on the whole label has no position
		if e, ok := errors.AsType[*variants.Error](err); ok && e.Position > 0 {
			reached = e.Position
		}
		if reached > furthest {
			nearest, furthest = err, reached
		}
	}
	return nearest
}

// disposition requires name to be valid in each table (RFC 3743, section 3.2.3).
func (z *Zone) disposition(name charprep.Name, applied []int, x *exemption) (tables.Disposition, *Error) {
	disposition, agreed := tables.Valid, true
	for n, i := range applied {
		d, err := z.tables[i].Validate(name)
		if err != nil {
			return "", z.invalid(name, err)
		}
		if z.refuses(d, x) {
			return "", blocked(name, z.refs[i].Name)
		}
		disposition, agreed = d, agreed && (n == 0 || d == disposition)
	}
	if agreed {
		return disposition, nil
	}
	set, err := variants.Of(name, pick(z.tables, applied)...)
	if err != nil {
		return "", z.invalid(name, err)
	}
	return set.Primary().Disposition, nil
}

// refuses reports whether a table that gives a name disposition d keeps it out of the zone.
func (z *Zone) refuses(d tables.Disposition, x *exemption) bool {
	return d == tables.Blocked && !z.preview && (x == nil || !x.override)
}

func blocked(name charprep.Name, table Language) *Error {
	return refuse(CodeBlocked, name, "table %s blocks this label, so nobody may have it", table)
}

func (z *Zone) invalid(name charprep.Name, cause error) *Error {
	if errors.Is(cause, variants.ErrTooComplex) {
		return tooComplex(name, cause)
	}
	e := &Error{Code: CodeInvalid, Name: name, Err: cause}
	for i, t := range z.tables {
		if t.Accepts(name) {
			e.Accepting = append(e.Accepting, z.refs[i].Name)
		}
	}
	return e
}

// permits applies the rules that hold for primaries and variants alike.
func (z *Zone) permits(name charprep.Name, x *exemption) *Error {
	if least, most := z.config.MinLength, z.config.MaxLength; least > 0 || most > 0 {
		switch n := utf8.RuneCountInString(name.Label()); {
		case n < least:
			return refuse(CodeTooShort, name, "the label has %s, and the zone needs at least %d", count(n, "character"), least)
		case most > 0 && n > most:
			return refuse(CodeTooLong, name, "the label has %s, and the zone allows at most %d", count(n, "character"), most)
		}
	}
	return z.withholds(name, x)
}

// isIDN looks at the first label alone: the zone itself may be an IDN.
func isIDN(name charprep.Name) bool {
	label := name.Label()
	return utf8.RuneCountInString(label) != len(label)
}

// borrow is pick for a caller that neither changes the result nor hands it on.
func borrow[T any](from []T, places []int) []T {
	if len(places) == 1 {
		return from[places[0]:][:1:1]
	}
	return pick(from, places)
}

func pick[T any](from []T, places []int) []T {
	var picked []T
	for _, i := range places {
		picked = append(picked, from[i])
	}
	return picked
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

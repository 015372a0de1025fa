package impact

// This file compares what one name has before and after.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// maxListed is the most variants of one name that are listed for one purpose. It is the
// most that any bundle can hold.
const maxListed = 1000

// A reading is a name under one stage, with the tables that it may have been registered under.
type reading struct {
	evaluation *policy.Evaluation // nil if it has none of its own
	tables     []*variants.Table
	set        *variants.Set
}

func newReading(name charprep.Name, in []*variants.Table) reading {
	set, _ := variants.Of(name, in...) // each accepts it
	return reading{tables: in, set: set}
}

func readingOf(e *policy.Evaluation) reading {
	r := newReading(e.Primary().Name, e.Compiled())
	r.evaluation = e
	return r
}

func (r reading) recommends(d tables.Disposition) bool {
	return r.evaluation != nil && r.evaluation.Recommends(d)
}

// A view is a name before and after, as if it had been registered with one language, or none.
type view struct {
	language      policy.Language
	before, after reading
}

func (s *stage) isZone() bool { return !s.zone.Name().IsZero() }

// refusal says why no language lets the name be registered, and is nil if one does.
func (s *stage) refusal(name charprep.Name) error {
	primary, err := s.zone.Validate(name)
	if err == nil && primary.Disposition == tables.Blocked {
		return fmt.Errorf("table %s blocks it", s.relating[0].Name())
	}
	if policy.CodeOf(err) != policy.CodeLanguageRequired {
		return err
	}
	for i, t := range s.zone.For(name).Compiled() {
		if i == 0 || t.Accepts(name) {
			if _, err = s.zone.Validate(name, policy.Language(t.Name())); err == nil {
				break
			}
		}
	}
	return err
}

// kept returns the set that the name keeps from others; see [policy.Zone.Related].
func (s *stage) kept(name charprep.Name) reading {
	if !s.zone.Contains(name) {
		return newReading(name, nil)
	}
	if s.isZone() {
		name = s.adopt(name)
	}
	in := s.zone.RelatingTo(name)
	for i, t := range in {
		in[i] = t.Blocking()
	}
	return newReading(name, in)
}

// adopt returns name under the zone's profile, if that takes it.
func (s *stage) adopt(name charprep.Name) charprep.Name {
	if own, err := s.zone.Profile().Prepare(name.ASCII()); err == nil {
		return own
	}
	return name
}

// plain returns the reading of a name that comes with no language.
func (s *stage) plain(name charprep.Name) reading {
	if e, err := s.zone.Evaluate(name); err == nil {
		return readingOf(e)
	}
	return newReading(name, nil)
}

func (a *assessment) views(name charprep.Name) []view {
	var views []view
	before, after := a.before.plain(name), a.after.plain(name)
	// Where only one stage requires a language, the views by language say all there is.
	if before.evaluation != nil && after.evaluation != nil || a.before.refusal(name) != nil {
		views = append(views, view{"", before, after})
	}
	if !a.before.isZone() || !a.before.zone.Contains(name) {
		return views
	}
	for _, t := range a.before.zone.For(name).Compiled() {
		if !t.Accepts(name) {
			continue
		}
		language := policy.Language(t.Name())
		bundle := policy.Bundle{Primary: name, Tables: []policy.TableRef{{Name: language}}}
		v := view{language, readingOf(a.before.zone.Reevaluate(bundle)), readingOf(a.after.zone.Reevaluate(bundle))}
		if len(views) == 0 || !views[0].before.sameAs(v.before) || !views[0].after.sameAs(v.after) {
			views = append(views, v)
		}
	}
	return views
}

func (r reading) sameAs(other reading) bool {
	return slices.Equal(r.tables, other.tables) && r.recommends(tables.Activated) == other.recommends(tables.Activated)
}

// unchanged reports true only if the two readings come from tables that mean the same.
func (a *assessment) unchanged(v view) bool {
	return slices.EqualFunc(v.before.tables, v.after.tables, func(x, y *variants.Table) bool {
		return a.before.meaning[x.Name()] == a.after.meaning[y.Name()] && (x.Name() == y.Name() || !a.before.isZone())
	})
}

// A subject is the name being judged, and where its part of each report begins.
type subject struct {
	*assessment
	name                charprep.Name
	shifts, recommended int
}

func (a *assessment) judge(name charprep.Name) {
	was, is := a.before.refusal(name), a.after.refusal(name)
	for _, err := range []error{was, is} {
		if errors.Is(err, variants.ErrTooComplex) {
			a.unjudged(name, err)
			return
		}
	}
	switch {
	case was != nil && is != nil:
		a.impact.Foreign++
	case is != nil:
		a.note(&a.impact.Invalid, name, workbench.RefusalOf(is).Message)
		return
	case was != nil:
		a.note(&a.impact.Valid, name, workbench.RefusalOf(was).Message)
	}

	s := subject{a, name, len(a.impact.Dispositions), len(a.impact.Recommended)}
	views := a.views(name)
	for _, v := range views {
		changes := s.compare(v, Variants)
		s.comparePrimary(v)
		s.compareRecommended(v, changes)
		s.compareOffers(v)
	}
	if !a.before.isZone() {
		return
	}
	kept := view{"", a.before.kept(name), a.after.kept(name)}
	// With one table, a view that has it wherever it applies has shown the same.
	shown := func(v view) bool {
		return len(v.before.tables) == len(kept.before.tables) && len(v.after.tables) == len(kept.after.tables)
	}
	if len(a.before.relating) > 1 || len(a.after.relating) > 1 || !slices.ContainsFunc(views, shown) {
		s.compare(kept, Kept)
	}
	s.compareRights(kept)
}

func (s subject) compare(v view, scope Scope) []variants.Change {
	if s.unchanged(v) {
		return nil
	}
	changes, err := v.before.set.Changes(v.after.set)
	s.unjudged(s.name, err)
	for _, c := range changes {
		count, exact := c.Count()
		s.addShift(Shift{Scope: scope, Language: v.language, From: c.From, To: c.To, Count: Count(count.String()), Exact: exact, First: workbench.NameOf(c.First)})
	}
	return changes
}

func (s subject) comparePrimary(v view) {
	if len(v.before.tables) == 0 || len(v.after.tables) == 0 {
		return
	}
	if from, to := v.before.evaluation.Primary().Disposition, v.after.evaluation.Primary().Disposition; from != to {
		s.addShift(Shift{Scope: Primary, Language: v.language, From: from, To: to, Count: "1", Exact: true, First: s.listed(s.name).Name})
	}
}

// addShift passes over what an earlier view of the name has shown.
func (s subject) addShift(shift Shift) {
	for _, known := range s.impact.Dispositions[s.shifts:] {
		alike := known.From == shift.From && known.To == shift.To
		if shift.Scope == Kept {
			alike = known.From == tables.Invalid && shift.From == tables.Invalid || known.To == tables.Invalid && shift.To == tables.Invalid
		}
		if alike && known.First == shift.First && known.Count == shift.Count {
			return
		}
	}
	shift.Name = s.affect(s.name)
	s.impact.Dispositions = append(s.impact.Dispositions, shift)
}

func (s subject) compareRecommended(v view, changes []variants.Change) {
	r := Recommendation{Language: v.language, Added: []workbench.Name{}, Removed: []workbench.Name{}}
	// add reports whether there is room for more.
	add := func(name charprep.Name, gained bool) bool {
		names := &r.Removed
		if gained {
			names = &r.Added
		}
		if len(*names) == maxListed {
			r.Truncated = true
			return false
		}
		*names = append(*names, workbench.NameOf(name))
		return true
	}
	for _, c := range changes {
		if is := v.after.recommends(c.To); is != v.before.recommends(c.From) {
			for name := range c.List() {
				if !add(name, is) {
					break
				}
			}
			r.Truncated = r.Truncated || c.Err() != nil
		}
	}
	// A setting can recommend a variant whose disposition stays.
	for _, d := range []tables.Disposition{tables.Activated, tables.Allocatable} {
		is := v.after.recommends(d)
		if is == v.before.recommends(d) || len(v.before.tables) == 0 {
			continue
		}
		tried := 0
		for variant := range v.after.set.List(d) {
			was, _, err := v.before.set.Match(variant.Name)
			if tried++; tried > maxListed || err != nil || was == d && !add(variant.Name, is) {
				r.Truncated = true
				break
			}
		}
		r.Truncated = r.Truncated || v.after.set.Err() != nil
	}

	known := slices.ContainsFunc(s.impact.Recommended[s.recommended:], func(other Recommendation) bool {
		return slices.Equal(r.Added, other.Added) && slices.Equal(r.Removed, other.Removed)
	})
	if !known && (len(r.Added)+len(r.Removed) > 0 || r.Truncated) {
		r.Name = s.affect(s.name)
		s.impact.Recommended = append(s.impact.Recommended, r)
	}
}

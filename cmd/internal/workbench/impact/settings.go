package impact

// This file finds what a zone's settings change for a name whose sets may stay as they are.
// The zone itself decides what a holder gets, in a registry that is otherwise empty.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

var errTooMany = fmt.Errorf("it has more than %d variants, which the new settings would have to be tried on one by one", maxListed)

// settings says which kinds of setting differ.
type settings struct {
	bundles, lengths, profile bool
	withheld                  bool     // the names, or the tables that relate others to them
	rights                    []string // what changes for any name that has a variant
}

func compareSettings(before, after *stage) settings {
	x, y := before.config, after.config
	s := settings{
		bundles: *x.MaxVariants != *y.MaxVariants || *x.MaxActive != *y.MaxActive || x.StartReserved != y.StartReserved ||
			x.RequireRecommended != y.RequireRecommended,
		withheld: !slices.Equal(slices.Collect(before.zone.Withheld()), slices.Collect(after.zone.Withheld())) || !maps.Equal(before.meaning, after.meaning),
		lengths:  x.MinLength != y.MinLength || x.MaxLength != y.MaxLength,
		profile:  before.zone.Profile() != after.zone.Profile(),
	}
	if x.Conflicts != y.Conflicts {
		s.rights = append(s.rights, fmt.Sprintf("who may have its variants was decided by %s, and now by %s", x.Conflicts, y.Conflicts))
	}
	if x.HolderIsRegistrar != y.HolderIsRegistrar && y.Conflicts != policy.Block {
		who := "only its registrant"
		if y.HolderIsRegistrar {
			who = "any customer of its registrar"
		}
		s.rights = append(s.rights, who+" now counts as its holder")
	}
	return s
}

// An offer is what becomes of a variant when its primary is created.
type offer string

const (
	leftOut     offer = "left out"
	available   offer = "available"
	unavailable offer = "unavailable"
)

func (o offer) provisioned() bool { return o == offer(policy.Active) || o == offer(policy.Reserved) }

// offers returns what becomes of each recommended variant, and, if all is set, of each
// allocatable one. The refusal is that of the primary.
func (r reading) offers(all bool) (_ map[string]offer, refusal *policy.Error, err error) {
	holder, found := policy.Holder{Registrar: "holder", Registrant: "holder"}, map[string]offer{}
	if all {
		var names []charprep.Name
		for _, d := range []tables.Disposition{tables.Activated, tables.Allocatable} {
			for v := range r.set.List(d) {
				if len(names) == maxListed {
					err = errTooMany
					break
				}
				names = append(names, v.Name)
			}
		}
		err = cmp.Or(err, r.set.Err())
		for _, o := range r.evaluation.Decide(holder, nil, names...).Offers {
			found[o.Name.Unicode()] = available
			if o.Refusal != nil && slices.Contains([]policy.Code{policy.CodeTooShort, policy.CodeTooLong, policy.CodeWithheld}, o.Refusal.Code) {
				found[o.Name.Unicode()] = unavailable
			}
		}
	}
	listed := 0
	for v := range r.evaluation.Recommended() {
		if found[v.Name.Unicode()] != unavailable {
			found[v.Name.Unicode()] = leftOut
		}
		if listed++; listed == maxListed {
			break
		}
	}
	decision := r.evaluation.Decide(holder, nil)
	for _, v := range decision.Bundle.Variants {
		found[v.Name.Unicode()] = offer(v.Status)
	}
	return found, decision.Refusal, cmp.Or(err, r.evaluation.Err())
}

// compareOffers reports the variants that the holder has, or may have, on other terms.
func (s subject) compareOffers(v view) {
	if v.before.evaluation == nil || v.after.evaluation == nil {
		return
	}
	barring := s.settings.lengths || s.settings.withheld && (s.before.nearWithheld(s.name) || s.after.nearWithheld(s.name))
	mayRefuse := s.after.config.RequireRecommended && len(s.impact.Recommended) > s.recommended
	if !barring && !s.settings.bundles && !mayRefuse {
		return
	}
	before, was, err := v.before.offers(barring)
	s.unjudged(s.name, err)
	after, is, err := v.after.offers(barring)
	s.unjudged(s.name, err)
	switch {
	case was == nil && is != nil:
		s.note(&s.impact.Settings, s.name, "a create would now be refused: "+is.Reason())
	case was != nil && is == nil:
		s.note(&s.impact.Settings, s.name, "a create would no longer be refused")
	}
	if was != nil || is != nil {
		return
	}
	changed, lost := map[string][]string{}, []workbench.Name{}
	for _, variant := range slices.Sorted(maps.Keys(before)) {
		if from, to := before[variant], after[variant]; to != "" && to != from {
			how := fmt.Sprintf("from %s to %s", from, to)
			changed[how] = append(changed[how], variant)
			if name, err := s.name.Profile().Prepare(variant); err == nil && from.provisioned() && !to.provisioned() {
				lost = append(lost, workbench.NameOf(name))
			}
		}
	}
	if len(lost) > 0 {
		s.lost = append(s.lost, Recommendation{Name: s.affect(s.name), Language: v.language, Added: []workbench.Name{}, Removed: lost})
	}
	for _, how := range slices.Sorted(maps.Keys(changed)) {
		which := display.Name(changed[how][0]) + " goes "
		if more := len(changed[how]) - 1; more > 0 {
			which = display.Name(changed[how][0]) + " and " + display.Count(more, "more variant") + " go "
		}
		s.note(&s.impact.Settings, s.name, which+how)
	}
}

// nearWithheld reports false only if no variant of name is related to a withheld name.
func (s *stage) nearWithheld(name charprep.Name) bool {
	return len(s.withheld) > 0 && s.withheld[s.zone.Key(name)]
}

// compareRights reports changes in who may have the names that are related to this one.
func (s subject) compareRights(kept view) {
	twins := s.compareParents()
	if s.settings.profile {
		s.compareProfiles(kept.before.set, s.after.zone.Profile())
		s.compareProfiles(kept.after.set, s.before.zone.Profile())
	}
	if len(s.settings.rights) == 0 {
		return
	}
	varies := twins
	for range kept.after.set.List(tables.Blocked) {
		varies = true
		break
	}
	if s.unjudged(s.name, kept.after.set.Err()); varies {
		for _, reason := range s.settings.rights {
			s.note(&s.impact.Settings, s.name, reason)
		}
	}
}

// compareProfiles finds a variant that is no name under the other profile.
func (s subject) compareProfiles(set *variants.Set, other charprep.Profile) {
	tried := 0
	for v := range set.List(tables.Blocked) {
		if _, err := other.Prepare(v.Name.ASCII()); err != nil {
			s.note(&s.impact.Settings, s.name, fmt.Sprintf("its variant %s is no name under %s", display.Name(v.Name.Unicode()), other))
			return
		}
		if tried++; tried > maxListed {
			s.unjudged(s.name, errTooMany)
			return
		}
	}
	s.unjudged(s.name, set.Err())
}

// compareParents looks at the name's label under the other parents, and reports whether
// there now are any.
func (s subject) compareParents() bool {
	before, after := s.before.twins(s.name), s.after.twins(s.name)
	for _, twin := range slices.Sorted(maps.Keys(before)) {
		shown := display.Name(twin)
		switch is, tied := after[twin]; {
		case !tied:
			s.note(&s.impact.Settings, s.name, shown+" is no longer tied to it")
		case is && !before[twin]:
			s.note(&s.impact.Settings, s.name, shown+" becomes valid")
		case !is && before[twin]:
			s.note(&s.impact.Settings, s.name, shown+" becomes invalid")
		}
	}
	for _, twin := range slices.Sorted(maps.Keys(after)) {
		if _, tied := before[twin]; !tied {
			s.note(&s.impact.Settings, s.name, display.Name(twin)+" is now tied to it")
		}
	}
	return len(after) > 0
}

// twins returns the name's label under each other parent, and whether it is valid there.
func (s *stage) twins(name charprep.Name) map[string]bool {
	if len(s.config.VariantZones) == 0 || !s.zone.Contains(name) {
		return nil
	}
	found := map[string]bool{}
	label, own, _ := strings.Cut(name.ASCII(), ".")
	for _, parent := range s.zone.Parents() {
		if under := parent.Name(); under.ASCII() != own {
			twin, err := name.Profile().Prepare(label + "." + under.ASCII())
			found[name.Label()+"."+under.Unicode()] = err == nil && s.refusal(twin) == nil
		}
	}
	return found
}

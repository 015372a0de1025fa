package eppext

// This file foresees what a create would say. check.go reads and writes the frames.

import (
	"cmp"
	"context"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A forecast is the policy's decision on a create, and any status in its way.
type forecast struct {
	policy.Decision
	obstacle obstacle
}

// reason says why the create would be refused, or "".
func (f forecast) reason() string { return cmp.Or(reason(f.Refusal), f.obstacle.reason()) }

// A detail says whether an answer will show the recommended variants.
type detail int

const (
	brief detail = iota
	full
)

// application is that of a check, which names no registrant. In a zone that tells
// registrants apart, it therefore asks as a stranger.
func (r *request) application(name charprep.Name, d detail, languages ...policy.Language) policy.Application {
	return policy.Application{Name: name, Languages: languages, Holder: policy.Holder{Registrar: string(r.client.ID)}, Brief: d == brief}
}

// foresee asks whether a create would succeed.
func (r *request) foresee(ctx context.Context, zone *policy.Zone, a policy.Application) (f forecast, err error) {
	ledger := r.ledger(zone)
	f.Decision, err = ledger.Check(ctx, a)
	if err == nil && f.Refusal == nil && !f.Alone {
		f.obstacle, err = r.obstacle(ctx, ledger, arrivalOf(zone, f.Bundle))
	}
	return f, Refusal(err, nil)
}

// foreseeAny is foresee for a client that has yet to choose a language. It returns
// the forecast that comes nearest to success, and among equals the zone's own choice.
func (r *request) foreseeAny(ctx context.Context, zone *policy.Zone, a policy.Application) (forecast, error) {
	best, err := r.foresee(ctx, zone, a)
	if err != nil || best.progress() == settled {
		return best, err
	}
	parent := zone.For(a.Name)
	compiled := parent.Compiled()
	for i, table := range parent.Tables() {
		if best.progress() >= primaryInvalid && !compiled[i].Accepts(a.Name) {
			continue
		}
		a.Languages = []policy.Language{table.Name}
		var f forecast
		if f, err = r.foresee(ctx, zone, a); f.progress() > best.progress() {
			best = f
		}
		if err != nil || best.progress() == settled {
			break
		}
	}
	return best, err
}

// progress says how far a create would get.
type progress int

const (
	needsLanguage   progress = iota
	primaryInvalid           // in this language
	notVariants              // in this language
	variantsRefused          // another language may bring others
	settled                  // it succeeds, or no language would help
)

// final are the refusals of a primary that are the same in every language.
var final = []policy.Code{
	policy.CodeASCII, policy.CodeTooShort, policy.CodeTooLong, policy.CodeWithheld,
	policy.CodeTaken, policy.CodeRelated, policy.CodeNotAllocatable, policy.CodeCrowded,
}

func (f forecast) progress() progress {
	switch refusal := f.Refusal; {
	case f.reason() == "":
		return settled
	case refusal == nil:
		return variantsRefused
	case refusal.Code == policy.CodeLanguageRequired:
		return needsLanguage
	case slices.ContainsFunc(f.Offers, func(o policy.Offer) bool { return isNoVariant(o.Refusal) }):
		return notVariants
	case slices.Contains(final, refusal.Code) && (f.Evaluation == nil || same(refusal.Name, f.Evaluation.Primary().Name)):
		return settled
	case f.Evaluation == nil:
		return primaryInvalid
	}
	return variantsRefused
}

func isNoVariant(refusal *policy.Error) bool {
	return refusal != nil && (refusal.Code == policy.CodeNotVariant || refusal.Code == policy.CodeOutsideZone)
}

// available checks a name as it came. The decision is empty if no zone takes it.
func (r *request) available(ctx context.Context, s subject, selected selection, d detail) (a epp.Availability, _ policy.Decision, err error) {
	a.Name = s.text
	if r.leaves(s.text) {
		a.Reason, err = r.Others.Check(ctx, r.client.ID, s.text)
		return a, policy.Decision{}, err
	}
	if o, refused := outcomeOf(s.err); refused {
		_, found, err := r.registered(ctx, s.text)
		if found {
			o = outcomes[policy.CodeTaken]
		}
		a.Reason = o.reason
		return a, policy.Decision{}, err
	}
	application := r.application(s.name, d, selected.languages...)
	application.Variants, application.Activate = selected.active.names, true
	foresee := r.foresee
	if selected.none() {
		foresee = r.foreseeAny
	}
	f, err := foresee(ctx, s.zone, application)
	a.Reason = f.reason()
	return a, f.Decision, err
}

// registered returns the bundle that holds a name as it came, if any does.
func (r *request) registered(ctx context.Context, text epp.Name) (b policy.Bundle, found bool, err error) {
	zone, name, _ := r.Zones.Existing(text)
	if zone == nil {
		return b, false, nil
	}
	if b, err = r.ledger(zone).Info(ctx, name); policy.CodeOf(err) == policy.CodeNotFound {
		return b, false, nil
	}
	return b, err == nil, err
}

// A verdict says why a primary and its variants cannot be had.
type verdict struct {
	primary  string
	variants []string      // a reason for each, in order
	stray    *policy.Error // about the first name that is no variant, which ends the list
}

// add notes why the next variant is unavailable, and reports whether it is a variant at all.
func (v *verdict) add(refusal *policy.Error, otherwise string) bool {
	if isNoVariant(refusal) {
		v.stray = refusal
		return false
	}
	v.variants = append(v.variants, cmp.Or(reason(refusal), otherwise))
	return true
}

// judgeAdditions answers for a primary that exists. Its sponsor learns whether an update
// could add each variant. Anybody else learns whether they could create it as a domain.
//
// A variant under another parent can only be a domain. For that, the sponsor learns whether
// the primary's holder could create it.
func (r *request) judgeAdditions(ctx context.Context, zone *policy.Zone, b policy.Bundle, variants []charprep.Name) (verdict, error) {
	v := verdict{primary: outcomes[policy.CodeTaken].reason}
	local := make([]charprep.Name, len(variants))
	for i, name := range variants {
		local[i] = beside(zone, b.Primary, name)
	}
	offers, err := r.ledger(zone).CheckVariants(ctx, b.Primary, local...)
	if err != nil {
		return v, err
	}
	for i, offer := range offers {
		var hindrance string
		switch name, elsewhere := variants[i], !same(variants[i], local[i]); {
		case isNoVariant(offer.Refusal):
			offer.Refusal.Name = name
		case policy.CodeOf(offer.Refusal) == policy.CodeTaken && !elsewhere:
		case elsewhere || !r.sponsors(b):
			a := r.application(name, brief)
			if r.sponsors(b) {
				a.Holder = b.Holder
			}
			var f forecast
			f, err = r.foreseeAny(ctx, zone, a)
			offer.Refusal, hindrance = nil, f.reason()
		case offer.Refusal == nil:
			hindrance, err = r.foreseeAddition(ctx, zone, b, offer.Name)
		}
		if !v.add(offer.Refusal, hindrance) || err != nil {
			break
		}
	}
	return v, err
}

// beside moves a name from another of the zone's parents to that of a primary.
func beside(zone *policy.Zone, primary, name charprep.Name) charprep.Name {
	if zone.Contains(name) && zone.For(name) != zone.For(primary) {
		if moved, err := primary.WithLabel(name.Label()); err == nil {
			return moved
		}
	}
	return name
}

// foreseeAddition says which status would refuse a variant that the policy allows, or "".
func (r *request) foreseeAddition(ctx context.Context, zone *policy.Zone, b policy.Bundle, name charprep.Name) (string, error) {
	if status, err := r.firstStatus(ctx, b.Primary, slices.Concat(updateProhibited, pending)...); status != "" || err != nil {
		return "Status " + string(status), err
	}
	o, err := r.obstacle(ctx, r.ledger(zone), arrival{names: []charprep.Name{name}, own: []charprep.Name{b.Primary}})
	return o.reason(), err
}

// judgeApplication answers for a primary that does not exist: could one create
// have it together with each variant?
func (r *request) judgeApplication(ctx context.Context, zone *policy.Zone, primary charprep.Name, variants []charprep.Name) (verdict, error) {
	a := r.application(primary, brief)
	alone, err := r.foreseeAny(ctx, zone, a)
	if err != nil {
		return verdict{}, err
	}
	v := verdict{primary: alone.reason()}
	for _, name := range variants {
		a.Variants = []charprep.Name{name}
		f, err := r.foreseeAny(ctx, zone, a)
		if err != nil {
			return v, err
		}
		var refusal *policy.Error
		if len(f.Offers) > 0 { // the variant that was asked for comes first
			refusal = f.Offers[0].Refusal
		}
		hindrance := f.reason()
		if v.primary != "" {
			hindrance = "The primary is not available"
		}
		if !v.add(refusal, hindrance) {
			break
		}
	}
	return v, nil
}

package eppext

import (
	"cmp"
	"context"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

func (r *request) domainCheck(ctx context.Context) (*epp.Response, error) {
	names, namesErr := epp.ParseCheck(r.cmd.Body)
	selected, selectErr := r.selectExtensions()
	if err := cmp.Or(namesErr, selectErr, r.bound(len(names), "names"), r.bound(len(names)*len(r.wishes.add), "variants")); err != nil {
		return nil, err
	}
	subjects, store, err := r.readAhead(ctx, names)
	if err != nil {
		return nil, err
	}
	answers := make([]epp.Availability, len(names))
	for i, s := range subjects {
		r.memory = remembering(store)
		if answers[i], _, err = r.available(ctx, s, selected, brief); err != nil {
			return nil, err
		}
	}
	return success(epp.CheckData(epp.Domain, answers)), nil
}

// A subject is a name in a check, with what [Zones.Domain] says of it.
type subject struct {
	text epp.Name
	zone *policy.Zone
	name charprep.Name
	err  error
}

// readAhead prepares the names of a check, and returns a store that has read what they need.
func (r *request) readAhead(ctx context.Context, texts []epp.Name) ([]subject, policy.Store, error) {
	subjects := make([]subject, len(texts))
	var names []charprep.Name
	for i, text := range texts {
		s := subject{text: text}
		if s.zone, s.name, s.err = r.Zones.Domain(text); s.err == nil {
			names = append(names, s.name)
		}
		subjects[i] = s
	}
	if len(names) < 2 {
		return subjects, r.repo.Bundles(), nil
	}
	store, err := readAhead(ctx, r.repo.Bundles(), r.Zones.set.SpanOf(names...))
	return subjects, store, err
}

// idnCheck follows the draft, section 3.1.1.
func (r *request) idnCheck(ctx context.Context) (*epp.Response, error) {
	queries := r.cmd.Body.All("domain")
	names := len(queries)
	for _, q := range queries {
		names += len(q.All("var"))
	}
	if err := cmp.Or(r.cmd.Body.Expect("domain+"), r.bound(names, "names")); err != nil {
		return nil, err
	}
	primaries := make([]epp.Name, len(queries))
	for i, q := range queries {
		primaries[i], _ = q.Child("primary").Name() // a bad one is refused when its turn comes
	}
	subjects, store, err := r.readAhead(ctx, primaries)
	if err != nil {
		return nil, err
	}
	data := epp.IDN.Element("chkData")
	for i, q := range queries {
		r.memory = remembering(store)
		answer, err := r.checkQuery(ctx, q, subjects[i])
		if err != nil {
			return nil, err
		}
		data.Add(answer)
	}
	return success(data), nil
}

func (r *request) checkQuery(ctx context.Context, q *epp.Element, primary subject) (*epp.Element, error) {
	_, err := q.Child("primary").Name()
	if err := cmp.Or(q.Expect("primary", "lang*", "var*"), err); err != nil {
		return nil, err
	}
	switch lang, variant := q.Child("lang"), q.Child("var"); {
	case lang == nil && variant == nil:
		return nil, epp.Errorf(epp.ParameterMissing, q.Child("primary"), "<idn:domain> needs <idn:lang>, to check the primary, or <idn:var>, to check variants")
	case lang != nil && variant != nil:
		return nil, epp.Errorf(epp.SyntaxError, variant, "<idn:domain> may hold <idn:lang> or <idn:var>, not both")
	case lang != nil:
		return r.checkPrimary(ctx, q, primary)
	}
	return r.checkVariants(ctx, q, primary.text)
}

// checkPrimary is the draft's scenario 1.
func (r *request) checkPrimary(ctx context.Context, q *epp.Element, s subject) (*epp.Element, error) {
	selected, err := r.selectLangs(q)
	if err != nil {
		return nil, err
	}
	primary, d, err := r.available(ctx, s, selected, full)
	if err == nil && primary.Reason != "" && selected.none() {
		primary, d, err = r.recheckRegistered(ctx, primary, d)
	}
	if err != nil {
		return nil, err
	}
	answer := epp.IDN.Element("cd", primary.Elements(epp.IDN, "primary", "reason")...)
	for _, offer := range d.Offers {
		answer.Add(epp.IDN.Text("rvar", string(Spell(offer.Name, s.text))).WithBool("avail", offer.Refusal == nil))
	}
	if d.Evaluation != nil {
		err = addChars(answer, d.Evaluation)
	}
	return answer, Refusal(err, q.Child("primary"))
}

// recheckRegistered answers for a provisioned name under the languages that it has,
// not under one that would do for a new name. It leaves any other answer as it is.
func (r *request) recheckRegistered(ctx context.Context, a epp.Availability, d policy.Decision) (epp.Availability, policy.Decision, error) {
	b, found, err := r.registered(ctx, a.Name)
	if !found {
		return a, d, err
	}
	a.Reason = outcomes[policy.CodeTaken].reason
	zone, name, _ := r.Zones.Existing(a.Name)
	f, err := r.foresee(ctx, zone, r.application(name, full, languagesOf(b)...))
	if f.Evaluation == nil { // a variant need not be valid in every language of its bundle
		return a, d, err
	}
	return a, f.Decision, err
}

// checkVariants is the draft's scenario 2.
func (r *request) checkVariants(ctx context.Context, q *epp.Element, text epp.Name) (*epp.Element, error) {
	bundle, found, err := r.registered(ctx, text)
	if err != nil {
		return nil, err
	}
	zone, primary, err := r.Zones.member(text, bundle)
	if err != nil {
		return nil, Refusal(err, q.Child("primary"))
	}
	variants, err := r.named(q.All("var"), bundle)
	if err != nil {
		return nil, err
	}
	var v verdict
	if found && same(bundle.Primary, primary) {
		v, err = r.judgeAdditions(ctx, zone, bundle, variants.names)
	} else {
		v, err = r.judgeApplication(ctx, zone, primary, variants.names)
	}
	if err != nil {
		return nil, Refusal(err, q.Child("primary"))
	}
	if v.stray != nil {
		return nil, Refusal(v.stray, variants.elements[len(v.variants)])
	}
	answer := epp.IDN.Element("cd", epp.Availability{Name: text, Reason: v.primary}.Elements(epp.IDN, "primary", "reason")...)
	for i, element := range variants.elements {
		a := epp.Availability{Name: epp.Name(element.Token()), Reason: v.variants[i]}
		answer.Add(a.Elements(epp.IDN, "var", "varReason")...)
	}
	return answer, nil
}

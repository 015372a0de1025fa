package eppext

import (
	"cmp"
	"context"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// decide asks whether the client could create a name. A check has no registrant,
// so where holders are registrants it is a stranger's check.
func (r *request) decide(ctx context.Context, zone *policy.Zone, name charprep.Name, languages []policy.Language, variants ...charprep.Name) (policy.Decision, error) {
	d, err := r.ledger(zone).Check(ctx, policy.Application{
		Name: name, Languages: languages, Variants: variants,
		Holder: policy.Holder{Registrar: string(r.client.ID)},
	})
	return d, Refusal(err, nil)
}

// available checks a name as it came. The decision is empty if no zone takes it.
func (r *request) available(ctx context.Context, text epp.Name, languages []policy.Language) (epp.Availability, policy.Decision, error) {
	zone, name, err := r.Zones.Domain(text)
	if o, refused := outcomeOf(err); refused {
		return epp.Availability{Name: text, Reason: o.reason}, policy.Decision{}, nil
	}
	d, err := r.decide(ctx, zone, name, languages)
	a := epp.Availability{Name: text, Reason: reason(d.Refusal)}
	if err == nil && d.Refusal == nil {
		a.Reason, err = r.relatedInTransfer(ctx, zone, name, languages)
	}
	return a, d, err
}

// relatedInTransfer foresees refuseJoiningTransfer. Only where the holder is the
// registrar can a check find a name available that is related to a registered one.
func (r *request) relatedInTransfer(ctx context.Context, zone *policy.Zone, name charprep.Name, languages []policy.Language) (string, error) {
	id := string(r.client.ID)
	if zone.Conflicts() != policy.SameHolder || !zone.SameHolder(policy.Holder{Registrar: id, Registrant: "a"}, policy.Holder{Registrar: id, Registrant: "b"}) {
		return "", nil
	}
	stranger, err := r.ledger(zone).Check(ctx, policy.Application{Name: name, Languages: languages})
	if err != nil || stranger.Refusal == nil || stranger.Refusal.Code != policy.CodeRelated {
		return "", err
	}
	related, err := r.ledger(zone).Info(ctx, stranger.Refusal.Conflict)
	if err != nil {
		return "", Refusal(err, nil)
	}
	if status, err := r.firstStatus(ctx, related.Primary, epp.PendingTransfer); status == "" {
		return "", err
	}
	return "Related domain is in transfer", nil
}

func (r *request) domainCheck(ctx context.Context) (*epp.Response, error) {
	names, namesErr := epp.ParseCheck(r.cmd.Body)
	selected, selectErr := r.selectExtensions()
	if err := cmp.Or(namesErr, selectErr, r.bound(len(names), "names")); err != nil {
		return nil, err
	}
	answers := make([]epp.Availability, len(names))
	for i, text := range names {
		var err error
		if answers[i], _, err = r.available(ctx, text, selected.languages); err != nil {
			return nil, err
		}
	}
	return success(epp.CheckData(epp.Domain, answers)), nil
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
	data := epp.IDN.Element("chkData")
	for _, q := range queries {
		answer, err := r.checkQuery(ctx, q)
		if err != nil {
			return nil, err
		}
		data.Add(answer)
	}
	return success(data), nil
}

func (r *request) checkQuery(ctx context.Context, q *epp.Element) (*epp.Element, error) {
	primary, err := q.Child("primary").Name()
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
	return r.checkVariants(ctx, q, primary)
}

// checkPrimary is the draft's scenario 1.
func (r *request) checkPrimary(ctx context.Context, q *epp.Element, text epp.Name) (*epp.Element, error) {
	selected, err := r.selectLangs(q)
	if err != nil {
		return nil, err
	}
	primary, d, err := r.available(ctx, text, selected.languages)
	if err != nil {
		return nil, err
	}
	answer := epp.IDN.Element("cd", primary.Elements(epp.IDN, "primary", "reason")...)
	for _, offer := range d.Offers {
		answer.Add(epp.IDN.Text("rvar", string(Spell(offer.Name, text))).WithBool("avail", offer.Refusal == nil))
	}
	if d.Evaluation != nil {
		err = addChars(answer, d.Evaluation)
	}
	return answer, Refusal(err, q.Child("primary"))
}

// checkVariants is the draft's scenario 2.
func (r *request) checkVariants(ctx context.Context, q *epp.Element, text epp.Name) (*epp.Element, error) {
	zone, primary, err := r.Zones.Domain(text)
	if err != nil {
		return nil, Refusal(err, q.Child("primary"))
	}
	elements := q.All("var")
	variants, err := r.variantNames(elements)
	if err != nil {
		return nil, err
	}
	var v verdict
	switch bundle, infoErr := r.ledger(zone).Info(ctx, primary); {
	case infoErr == nil && bundle.Primary == primary:
		v, err = r.judgeAdditions(ctx, zone, bundle, variants)
	case infoErr == nil || policy.CodeOf(infoErr) == policy.CodeNotFound:
		v, err = r.judgeApplication(ctx, zone, primary, variants)
	default:
		err = infoErr
	}
	if err != nil {
		return nil, Refusal(err, q.Child("primary"))
	}
	answer := epp.IDN.Element("cd", epp.Availability{Name: text, Reason: v.primary}.Elements(epp.IDN, "primary", "reason")...)
	for i, element := range elements {
		refusal := v.variants[variants[i].ASCII()]
		if isNoVariant(refusal) {
			return nil, Refusal(refusal, element)
		}
		a := epp.Availability{Name: epp.Name(element.Token()), Reason: cmp.Or(reason(refusal), v.obstacle)}
		answer.Add(a.Elements(epp.IDN, "var", "varReason")...)
	}
	return answer, nil
}

// A verdict says why a primary and its variants cannot be had.
type verdict struct {
	primary  string
	variants map[string]*policy.Error // by A-labels, which no profile changes
	obstacle string                   // stands in the way of every variant
}

func isNoVariant(refusal *policy.Error) bool {
	return refusal != nil && (refusal.Code == policy.CodeNotVariant || refusal.Code == policy.CodeOutsideZone)
}

func refusalsOf(offers []policy.Offer) map[string]*policy.Error {
	refusals := make(map[string]*policy.Error, len(offers))
	for _, offer := range offers {
		refusals[offer.Name.ASCII()] = offer.Refusal
	}
	return refusals
}

// judgeAdditions tells a bundle's sponsor which variants an update could add,
// and anybody else which of them it could create as domains.
func (r *request) judgeAdditions(ctx context.Context, zone *policy.Zone, b policy.Bundle, variants []charprep.Name) (verdict, error) {
	offers, err := r.ledger(zone).CheckVariants(ctx, b.Primary, variants...)
	if err != nil {
		return verdict{}, err
	}
	v := verdict{primary: outcomes[policy.CodeTaken].reason, variants: refusalsOf(offers)}
	if r.sponsors(b) {
		status, err := r.firstStatus(ctx, b.Primary, slices.Concat(updateProhibited, pending)...)
		if status != "" {
			v.obstacle = "Status " + string(status)
		}
		return v, err
	}
	for _, offer := range offers {
		if !isNoVariant(offer.Refusal) {
			d, err := r.decide(ctx, zone, offer.Name, languagesOf(b))
			if err != nil {
				return v, err
			}
			v.variants[offer.Name.ASCII()] = d.Refusal
		}
	}
	return v, nil
}

// judgeApplication answers for a primary that does not exist: could one create
// have it together with each variant?
func (r *request) judgeApplication(ctx context.Context, zone *policy.Zone, primary charprep.Name, variants []charprep.Name) (verdict, error) {
	alone, err := r.decide(ctx, zone, primary, nil)
	if err != nil {
		return verdict{}, err
	}
	v := verdict{primary: reason(alone.Refusal), variants: make(map[string]*policy.Error)}
	if alone.Refusal != nil {
		v.obstacle = "The primary is not available"
	}
	for _, name := range variants {
		d, err := r.decide(ctx, zone, primary, nil, name)
		if err != nil {
			return v, err
		}
		refusal := refusalsOf(d.Offers)[name.ASCII()]
		if alone.Refusal == nil {
			refusal = cmp.Or(refusal, d.Refusal)
		}
		v.variants[name.ASCII()] = refusal
	}
	return v, nil
}

// variantNames prepares the names in some elements.
func (r *request) variantNames(elements []*epp.Element) ([]charprep.Name, error) {
	if err := r.bound(len(elements), "variants"); err != nil {
		return nil, err
	}
	names := make([]charprep.Name, len(elements))
	for i, element := range elements {
		text, err := element.Name()
		if err == nil {
			_, names[i], err = r.Zones.Domain(text)
		}
		if err != nil {
			return nil, Refusal(err, element)
		}
	}
	return names, nil
}

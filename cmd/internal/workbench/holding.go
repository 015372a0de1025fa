package workbench

// What a holder gets is never worked out here. The zone decides it, as it would for a
// registrar, in a registry that is empty but for the one domain.

import (
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
)

var (
	holder   = policy.Holder{Registrar: "holder", Registrant: "holder"}
	stranger = policy.Holder{Registrar: "stranger", Registrant: "stranger"}
)

// A Holding is an imagined domain, the only one in its zone.
type Holding struct {
	zone       *policy.Zone
	evaluation *policy.Evaluation
	decision   policy.Decision
}

// Hold imagines that a name has been created. The Source must be a zone.
func (s *Source) Hold(e *policy.Evaluation) *Holding {
	return &Holding{s.Zone, e, e.Decide(holder, nil)}
}

// A Create is what a zone with no names would do with an application.
type Create struct {
	Refusal   *Refusal         // nil if it would succeed
	Variants  []policy.Variant // provisioned with the primary
	LeftOut   []LeftOut
	Truncated bool // more are recommended than a bundle may hold, and those are left out too
	Review    bool // the create would wait for offline review
}

// A LeftOut is a recommended variant that is not provisioned.
type LeftOut struct {
	Name    charprep.Name
	Refusal *Refusal
}

func refusalOf(e *policy.Error) *Refusal {
	if e == nil {
		return nil
	}
	return RefusalOf(e)
}

func (h *Holding) create() *Create {
	d := h.decision
	c := &Create{Refusal: refusalOf(d.Refusal), Variants: d.Bundle.Variants, Truncated: d.Truncated, Review: h.zone.Review()}
	for _, offer := range d.Offers {
		if offer.Refusal != nil {
			c.LeftOut = append(c.LeftOut, LeftOut{offer.Name, refusalOf(offer.Refusal)})
		}
	}
	return c
}

// Outcome returns the status that a recommended variant gets or else, unless the create is
// refused or the bundle is full, why it is left out.
func (c *Create) Outcome(name charprep.Name) (policy.Status, *Refusal) {
	if i := slices.IndexFunc(c.Variants, func(v policy.Variant) bool { return v.Name.ASCII() == name.ASCII() }); i >= 0 {
		return c.Variants[i].Status, nil
	}
	if i := slices.IndexFunc(c.LeftOut, func(v LeftOut) bool { return v.Name.ASCII() == name.ASCII() }); i >= 0 {
		return "", c.LeftOut[i].Refusal
	}
	return "", nil
}

// A Way is how somebody can come by a name.
type Way string

// The ways, from the easiest.
const (
	Provisioned Way = "provisioned" // it comes with the domain
	AsVariant   Way = "variant"     // it can be added to the domain
	AsDomain    Way = "domain"      // it can be a domain of its own
)

// An Access says whether somebody may have a name.
type Access struct {
	Available bool     `json:"available"`
	As        Way      `json:"as,omitempty"`
	Error     *Refusal `json:"error,omitempty"`
}

// Creatable reports whether the zone would create the domain. If not, there is no holder to ask about.
func (h *Holding) Creatable() bool { return h.decision.Refusal == nil }

// Holder says whether the holder of the domain may have another name.
func (h *Holding) Holder(name charprep.Name) Access {
	if !h.Creatable() {
		return Access{Error: refusalOf(h.decision.Refusal)}
	}
	if _, ok := h.decision.Bundle.Status(name); ok {
		return Access{Available: true, As: Provisioned}
	}
	if h.evaluation.Decide(holder, nil, name).Refusal == nil {
		return Access{Available: true, As: AsVariant}
	}
	return h.apply(holder, name)
}

// Stranger says whether anybody else may have a name, once the domain exists.
func (h *Holding) Stranger(name charprep.Name) Access { return h.apply(stranger, name) }

// apply asks for a new domain, in every language that could serve.
func (h *Holding) apply(applicant policy.Holder, name charprep.Name) Access {
	var records []policy.Record
	if h.Creatable() {
		records = h.zone.Records(h.decision.Bundle)
	}
	languages := []policy.Language{""}
	for _, t := range h.zone.For(name).Compiled() {
		if t.Accepts(name) {
			languages = append(languages, policy.Language(t.Name()))
		}
	}
	var invalid, refused error
	for _, language := range languages {
		e, err := h.zone.Evaluate(name, language)
		if err != nil {
			invalid = err
			continue
		}
		refusal := e.Decide(applicant, records).Refusal
		if refusal == nil {
			return Access{Available: true, As: AsDomain}
		}
		refused = refusal
	}
	if refused == nil {
		refused = invalid
	}
	return Access{Error: RefusalOf(refused)}
}

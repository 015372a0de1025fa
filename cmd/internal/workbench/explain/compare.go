package explain

import (
	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// An Outcome says how a second label stands to a first.
type Outcome string

// The outcomes.
const (
	Same       Outcome = "same"
	Variant    Outcome = "variant"
	Related    Outcome = "related" // no variant, but their sets have a name in common
	Unrelated  Outcome = "unrelated"
	NotVariant Outcome = "not-variant" // and whether they are related is not known
	Unknown    Outcome = "unknown"
)

// A Comparison says how a second name stands to a first.
type Comparison struct {
	Inputs  [2]string `json:"inputs"`
	Variant bool      `json:"variant"` // the second is the first, or one of its variants
	// Refused explains the first if it is refused, or else the second if it is no name.
	// Nothing is compared then.
	Refused *Explanation   `json:"refused,omitempty"`
	First   workbench.Name `json:"first,omitzero"`
	Second  workbench.Name `json:"second,omitzero"`
	// ParentsDiffer rules a variant out. What follows is of the first labels alone.
	ParentsDiffer bool               `json:"parents_differ"`
	Labels        Outcome            `json:"labels"`
	Disposition   tables.Disposition `json:"disposition,omitempty"` // of a [Variant]
	Error         *workbench.Refusal `json:"error,omitempty"`       // why something is not known
	Tables        []Relation         `json:"tables"`

	// Related is what [policy.Zone.Related] says of the whole names, or nil if that is not known.
	Related *bool `json:"related,omitempty"`
	Link    *Link `json:"link,omitempty"`
	// ASCIIRule says that the labels have a Link and are not related, since both are plain
	// ASCII and neither is a variant of the other.
	ASCIIRule bool `json:"ascii_rule,omitempty"`
	// In a zone, Holder and Stranger say who may have the second name once the first is created.
	Holder   *workbench.Access `json:"holder,omitempty"`
	Stranger *workbench.Access `json:"stranger,omitempty"`
	Editions []string          `json:"editions,omitempty"`
}

// A Relation is what one table makes of two labels. It has one of Derivations, Parting,
// Ineligible and Error.
type Relation struct {
	Table string `json:"table"`
	// BlockedByZone says that the variant is blocked whatever the action of its derivation
	// gives, since the zone has variants = "block" for the table.
	BlockedByZone bool `json:"blocked_by_zone,omitempty"`

	Derivations []Derivation       `json:"derivations,omitempty"` // the one that stands comes first
	Parting     *Parting           `json:"parting,omitempty"`
	Ineligible  *workbench.Refusal `json:"ineligible,omitempty"` // the mappings lead to a label that the table refuses
	Error       *workbench.Refusal `json:"error,omitempty"`

	// OutOfContext has, beside a Parting, the mappings that would bridge it if their contexts held.
	OutOfContext []Step `json:"out_of_context,omitempty"`
}

// A Derivation is one way to rewrite the first label as the second.
type Derivation struct {
	Steps  []Step  `json:"steps"`
	Action *Action `json:"action"`
}

// A Step is one use of a mapping.
type Step struct {
	Position int             `json:"position"`
	Chars    tables.Sequence `json:"chars"`
	Mapping
}

// A Parting is where no mapping bridges two labels. Nil stands for the end of one.
type Parting struct {
	First  *Character `json:"first"`
	Second *Character `json:"second"`
}

// Compare relates two names, as they were typed.
func Compare(s *workbench.Source, text, otherText string) *Comparison {
	c := &Comparison{Inputs: [2]string{text, otherText}, Labels: Unknown, Tables: []Relation{}}
	v := s.Judge(text)
	other, err := workbench.Prepare(s.Profile(), otherText)
	if err == nil && s.IsZone() && other.Parent().IsZero() {
		other, err = s.Under(s.Zone.For(v.Name), other)
	}
	c.Editions = v.Editions()
	switch {
	case v.Err != nil:
		c.Refused = Name(s, text)
	case err != nil:
		c.Refused = Name(s, otherText)
	default:
		c.First, c.Second = workbench.NameOf(v.Name), workbench.NameOf(other)
		// A bare label is taken to be under the other name's parent.
		a, b := v.Name.Parent(), other.Parent()
		c.ParentsDiffer = a != b && !a.IsZero() && !b.IsZero()
		in, zone := applied(s, v), s.Zone
		if !s.HasTables() {
			zone = policy.ForTables(in...)
		}
		c.Error = workbench.RefusalOf(c.compare(zone, in, v.Name, other.Label()))
		c.relate(zone, v.Primary.Name, other)
		c.decide(s, v.Name, other)
		c.Variant = !c.ParentsDiffer && (c.Labels == Same || c.Labels == Variant)
	}
	return c
}

func (c *Comparison) compare(zone *policy.Zone, in []*variants.Table, name charprep.Name, label string) error {
	if name.Label() == label {
		c.Labels = Same
		return nil
	}
	set, err := variants.Of(name, in...)
	if err != nil {
		return err
	}
	other, err := name.WithLabel(label)
	if err != nil {
		return err
	}
	disposition, isVariant, err := set.Match(other)
	if err != nil {
		return err
	}
	for _, t := range in {
		c.Tables = append(c.Tables, relate(t, name, other))
	}
	if isVariant {
		c.Labels, c.Disposition = Variant, disposition
		return nil
	}
	related, err := zone.Related(name, other)
	switch {
	case err != nil:
		c.Labels = NotVariant
	case related:
		c.Labels = Related
	default:
		c.Labels = Unrelated
	}
	return err
}

// relate says whether the whole names are related, and through which name.
func (c *Comparison) relate(zone *policy.Zone, name, other charprep.Name) {
	beside, err := name.WithLabel(other.Label())
	if err != nil {
		return
	}
	if !c.ParentsDiffer {
		other = beside
	}
	if related, err := zone.Related(name, other); err == nil {
		c.Related = &related
	}
	if c.Labels == Variant || c.Labels == Related || c.Labels == Unrelated {
		c.Link = linkOf(zone, name, beside)
		c.ASCIIRule = c.Link != nil && c.Labels == Unrelated
	}
}

// decide asks a zone who may have the second name.
func (c *Comparison) decide(s *workbench.Source, name, other charprep.Name) {
	if !s.IsZone() {
		return
	}
	if e, err := s.Evaluate(name); err == nil {
		holding := s.Hold(e)
		if holding.Creatable() {
			c.Holder, c.Stranger = new(holding.Holder(other)), new(holding.Stranger(other))
		}
	}
}

func relate(t *variants.Table, name, other charprep.Name) Relation {
	got, err := t.Derive(name, other)
	r := Relation{Table: t.Name()}
	switch {
	case err != nil:
		r.Error = workbench.RefusalOf(err)
	case got.Ineligible != nil:
		r.Ineligible = workbench.RefusalOf(got.Ineligible)
	case len(got.Derivations) == 0:
		r.Parting = &Parting{characterAt(name, got.FromPosition), characterAt(other, got.ToPosition)}
		r.OutOfContext = stepsOf(got.OutOfContext)
	default:
		action := got.Derivations[0].Action
		r.BlockedByZone = got.Disposition == tables.Blocked && action != nil && action.Disposition != tables.Blocked
	}
	for _, d := range got.Derivations {
		r.Derivations = append(r.Derivations, Derivation{stepsOf(d.Steps), actionOf(d.Action)})
	}
	return r
}

func stepsOf(all []variants.Step) []Step {
	steps := make([]Step, len(all))
	for i, step := range all {
		steps[i] = Step{step.Position, step.Source, mappingOf(step.Mapping)}
	}
	return steps
}

func characterAt(name charprep.Name, position int) *Character {
	if all := characters(name.Label()); position <= len(all) {
		return &all[position-1]
	}
	return nil
}

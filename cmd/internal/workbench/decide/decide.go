// Package decide is the stateless embedding of package policy for a caller that is not
// written in Go: what goes in and what comes out are plain values, and the records that the
// caller gives back are checked before they are believed.
package decide

import (
	"errors"
	"fmt"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// A Holder is a [policy.Holder].
type Holder struct {
	Registrar  string `json:"registrar"`
	Registrant string `json:"registrant,omitempty"`
}

const longestIdentifier = 255

// check refuses what a ledger does.
func (h Holder) check() *Refusal {
	if refusal, ok := errors.AsType[*policy.Error](policy.Holder(h).Check(charprep.Name{})); ok {
		return &Refusal{Refusal: workbench.Refusal{Code: workbench.Code(refusal.Code), Message: refusal.Reason()}}
	}
	return nil
}

// An Application is a wish for a new domain.
type Application struct {
	Name       string
	Holder     Holder
	Variants   []string
	Registered []Record // all that have the name's key, in any order
}

// A Decision is a [policy.Decision], with what the caller must store.
type Decision struct {
	Available bool             `json:"available"`
	Error     *Refusal         `json:"error,omitempty"`
	Key       *variants.Key    `json:"key,omitempty" jsonschema:"As validate gives it. Absent if the zone refuses the name whatever is registered"`
	Keyer     variants.KeyerID `json:"keyer,omitempty" jsonschema:"Identifies the function behind the keys"`
	Offers    []Offer          `json:"offers" jsonschema:"The variants asked for, and then the recommended ones"`
	Truncated bool             `json:"truncated" jsonschema:"More variants are recommended than a bundle may hold"`
	Review    bool             `json:"review" jsonschema:"The zone's creates wait for offline review"`
	Records   []Record         `json:"records" jsonschema:"What to store, the primary first. Empty unless the name is available"`
}

// An Offer says whether one variant is available.
type Offer struct {
	Unicode     string   `json:"unicode"`
	ASCII       string   `json:"ascii"`
	Recommended bool     `json:"recommended"`
	Available   bool     `json:"available"`
	Error       *Refusal `json:"error,omitempty"`
}

// A Refusal also says which names it is about.
type Refusal struct {
	workbench.Refusal
	Name     *workbench.Name `json:"name,omitempty" jsonschema:"The name refused, which may be a variant"`
	Conflict *workbench.Name `json:"conflict,omitempty" jsonschema:"The name that stands in its way"`
}

func refusalOf(e *policy.Error) *Refusal {
	if e == nil {
		return nil
	}
	r := &Refusal{Refusal: *workbench.RefusalOf(e), Name: new(workbench.NameOf(e.Name))}
	if !e.Conflict.IsZero() {
		r.Conflict = new(workbench.NameOf(e.Conflict))
	}
	return r
}

// Refused returns the decision on a name that no zone could be asked about.
func Refused(cause error) Decision {
	return Decision{Error: &Refusal{Refusal: *workbench.RefusalOf(cause)}, Offers: []Offer{}, Records: []Record{}}
}

// Decide says whether the holder may have the name in the zone of s. A refused name is a
// decision. The error, a [*RecordError], means that there is none.
func Decide(s *workbench.Source, a Application) (Decision, error) {
	registered, next, err := open(s.Zone, a.Registered)
	if err != nil {
		return Decision{}, err
	}
	d := decide(s, a, registered, next)
	d.Keyer, d.Review = s.Zone.KeyerID(), s.Zone.Review()
	return d, nil
}

func decide(s *workbench.Source, a Application, registered []policy.Record, next Order) Decision {
	var e *policy.Evaluation
	name, err := s.Prepare(a.Name)
	if err == nil {
		e, err = s.Evaluate(name)
	}
	if err != nil {
		d := Refused(err)
		d.Error.Refusal = *s.Refusal(a.Name, err)
		return d
	}
	explicit, err := prepareVariants(s, name, a.Variants)
	if err != nil {
		d := Refused(err)
		d.Key, d.Error.Message = new(e.Key()), err.Error()
		return d
	}
	got := e.Decide(policy.Holder(a.Holder), registered, explicit...)
	d := Decision{Error: refusalOf(got.Refusal), Key: new(e.Key()), Truncated: got.Truncated, Offers: []Offer{}, Records: []Record{}}
	for _, o := range got.Offers {
		d.Offers = append(d.Offers, Offer{o.Name.Unicode(), o.Name.ASCII(), o.Recommended, o.Refusal == nil, refusalOf(o.Refusal)})
	}
	if d.Error == nil {
		d.Error = a.Holder.check()
	}
	if d.Available = d.Error == nil; d.Available {
		d.Records = seal(s.Zone, got.Bundle, next)
	}
	return d
}

// prepareVariants puts a bare label under the primary's parent.
func prepareVariants(s *workbench.Source, primary charprep.Name, texts []string) ([]charprep.Name, error) {
	names := make([]charprep.Name, len(texts))
	for i, text := range texts {
		name, err := workbench.Prepare(s.Profile(), text)
		if err == nil && name.Parent().IsZero() {
			name, err = s.Under(s.Zone.For(primary), name)
		}
		if err != nil {
			return nil, fmt.Errorf("variant %d: %w", i+1, err)
		}
		names[i] = name
	}
	return names, nil
}

package policy

import (
	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/plain"
)

// A Holder is a registrar and a registrant, by the registry's own identifiers.
// They are compared exactly.
type Holder struct {
	Registrar  string
	Registrant string
}

// Check refuses, as a create does, a holder that a store could not keep and give back
// unchanged. The error is an [*Error] about name.
func (h Holder) Check(name charprep.Name) error { return h.check(name).orNil() }

func (h Holder) check(name charprep.Name) *Error {
	if h.Registrar == "" {
		return refuse(CodeNoHolder, name, "the holder has no registrar")
	}
	for _, id := range []string{h.Registrar, h.Registrant} {
		if !storable(id) {
			return refuse(CodeNoHolder, name, "%.40q cannot identify a holder: %s", id, mustBeStorable)
		}
	}
	return nil
}

const mustBeStorable = "it must be at most 255 bytes of UTF-8, with no control characters"

func storable(text string) bool {
	return len(text) <= 255 && plain.Text(text)
}

// SameHolder reports whether a and b are equal in all that the zone looks at. To ask
// whether they are one customer, use [Zone.Compare].
func (z *Zone) SameHolder(a, b Holder) bool {
	return a.Registrar == b.Registrar && (z.usable().config.HolderIsRegistrar || a.Registrant == b.Registrant)
}

// A Sameness says whether holders are one customer.
type Sameness string

// The values of a Sameness.
const (
	Same      Sameness = "same"
	Different Sameness = "different"
	Unknown   Sameness = "unknown"
)

// Compare says whether two holders are one customer. Two domains at one registrar that
// have no registrant could be any of its customers', so their holders are [Unknown], unless
// the zone counts only registrars.
func (z *Zone) Compare(a, b Holder) Sameness {
	switch {
	case !z.SameHolder(a, b):
		return Different
	case a.Registrar == "" || a.Registrant == "" && !z.usable().config.HolderIsRegistrar:
		return Unknown
	}
	return Same
}

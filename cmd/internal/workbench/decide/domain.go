package decide

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
)

// maxOrder leaves a float room to count on by ones.
const maxOrder = 1 << 52

// A Domain is one that a registry has already.
type Domain struct {
	Name      string            `json:"name"`
	Languages []policy.Language `json:"languages,omitempty"`
	Holder    Holder            `json:"holder"`
	Variants  []Variant         `json:"variants,omitempty"`
	Order     Order             `json:"order" jsonschema:"From 1 up, and lower for an older domain: its row number or time of creation, or the order in its record"`
}

// A Variant is provisioned with a [Domain].
type Variant struct {
	Name   string        `json:"name"`
	Status policy.Status `json:"status,omitempty" jsonschema:"active, the default, or reserved"`
}

// Records returns what to store of a domain as it is, whatever the zone would say to it
// today: for an import, a new holder or new keys.
func Records(zone *policy.Zone, d Domain) ([]Record, error) {
	primary, err := existingIn(zone, d.Name)
	if err != nil {
		return nil, err
	}
	if refusal := d.Holder.check(); refusal != nil {
		return nil, errors.New(refusal.Message)
	}
	if d.Order < 1 || d.Order > maxOrder {
		return nil, fmt.Errorf("the order must be from 1 to %d, and lower for an older domain", int64(maxOrder))
	}
	b := policy.Bundle{Primary: primary, Holder: policy.Holder(d.Holder)}
	for _, l := range d.Languages {
		if len(l) > longestIdentifier {
			return nil, fmt.Errorf("%.40q is too long for a language", string(l))
		}
		if !namesNoTable(l) {
			b.Tables = append(b.Tables, policy.TableRef{Name: l})
		}
	}
	for _, v := range d.Variants {
		name, err := existingIn(zone, v.Name)
		_, again := b.Status(name)
		switch status := cmp.Or(v.Status, policy.Active); {
		case err != nil:
			return nil, err
		case again:
			return nil, fmt.Errorf("%s comes twice", name)
		case zone.For(name) != zone.For(primary):
			return nil, fmt.Errorf("%s is under another parent than %s, so it can only be a domain of its own", name, primary)
		case status != policy.Active && status != policy.Reserved:
			return nil, fmt.Errorf("the status of %s is %.40q; use active or reserved", name, string(status))
		default:
			b.Variants = append(b.Variants, policy.Variant{Name: name, Status: status})
		}
	}
	return seal(zone, b, d.Order), nil
}

func namesNoTable(l policy.Language) bool {
	return l == "" || strings.EqualFold(string(l), "und") || strings.EqualFold(string(l), "undefined")
}

// existingIn also takes a name in Unicode form, if it needs no mapping, and the last dot
// that a zone file gives it.
func existingIn(zone *policy.Zone, text string) (charprep.Name, error) {
	ascii := strings.TrimSuffix(text, ".")
	if name, err := charprep.IDNA2008.Prepare(ascii); err == nil {
		ascii = name.ASCII()
	}
	name, err := existing(zone, ascii)
	switch {
	case err != nil:
		return name, fmt.Errorf("%.253q is not a name as a registry holds it; give its ASCII form: %w", text, err)
	case name.Parent().IsZero():
		return name, fmt.Errorf("%s is only a label; give the whole name, with its zone", name)
	case !zone.Contains(name):
		return name, fmt.Errorf("%s is not directly under %s", name, zone.Name())
	}
	return name, nil
}

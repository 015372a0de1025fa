package workbench

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
)

// Held finds a name as it was typed among some zones, and returns the zone as its parent sees
// it. The name may be registered already, and older than that zone's profile. A bare label is
// under the zone, if there is only one.
func Held(zones []*policy.Zone, text string) (*policy.Zone, charprep.Name, error) {
	var refusal error
	for _, zone := range zones {
		name, err := HeldUnder(zone, text)
		switch {
		case err == nil && !strings.ContainsAny(strings.TrimRight(text, ".。"), ".。") && len(zones) > 1:
			return nil, name, fmt.Errorf("%s does not say which zone it is in; give the whole name", text)
		case err == nil && zone.Contains(name):
			return zone.For(name), name, nil
		case err == nil:
			err = &policy.Error{Code: policy.CodeOutsideZone, Name: name, Err: errors.New("it is not directly under any of the zones")}
		}
		refusal = cmp.Or(refusal, err)
	}
	return nil, charprep.Name{}, refusal
}

// HeldUnder is [Held] for one parent, and does not mind if the name is under another.
func HeldUnder(parent *policy.Zone, text string) (charprep.Name, error) {
	name, err := PrepareUnder(parent.Name(), ProfileFor(parent), text)
	if err != nil {
		if old, refused := PrepareUnder(parent.Name(), charprep.Legacy, text); refused == nil {
			return old, nil
		}
	}
	return name, err
}

// PrepareUnder is [Prepare], and puts a bare label under a parent.
func PrepareUnder(parent charprep.Name, profile charprep.Profile, text string) (charprep.Name, error) {
	name, err := Prepare(profile, strings.TrimSpace(text))
	if err != nil || !name.Parent().IsZero() {
		return name, err
	}
	return profile.Prepare(name.Unicode() + "." + parent.ASCII())
}

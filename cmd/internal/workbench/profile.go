package workbench

import (
	"fmt"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
)

// ParseProfile reads the name of a profile in which a name can be applied for. It refuses
// [charprep.Legacy], which would call names valid that nobody may register.
func ParseProfile(text string) (charprep.Profile, error) {
	var p charprep.Profile
	if p.UnmarshalText([]byte(text)) != nil || p == charprep.Legacy {
		return charprep.IDNA2008, fmt.Errorf("there is no profile %.40q; use uts46, idna2008 or nameprep", text)
	}
	return p, nil
}

// ProfileFor returns the profile in which names are typed for a zone, unless the user chooses
// one. For an IDNA2008 zone it maps what people type, and the zone then applies its own.
func ProfileFor(zone *policy.Zone) charprep.Profile {
	if zone.Profile() == charprep.Nameprep {
		return charprep.Nameprep
	}
	return charprep.UTS46
}

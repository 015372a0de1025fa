package charprep

import (
	"fmt"
	"strings"

	"github.com/idnvar/idnvar/internal/ucd"
)

// UnicodeVersion is the release of Unicode behind [IDNA2008] and [UTS46].
const UnicodeVersion = ucd.Version

// A Profile is a set of rules for preparing names. The zero Profile is [IDNA2008].
type Profile uint8

const (
	// IDNA2008 is the registration protocol of RFC 5891. It maps nothing but the
	// case of labels that are all ASCII.
	IDNA2008 Profile = iota

	// UTS46 maps what people type (case, width, composition, other full stops) as
	// the non-transitional processing of UTS #46 does, and then applies [IDNA2008].
	UTS46

	// Nameprep is IDNA2003: RFC 3490 and RFC 3491 on Unicode 3.2, with the STD3
	// rules and without unassigned code points.
	Nameprep

	// Legacy is for names that exist already, and says nothing of whether one may be
	// registered. It takes any host name of RFC 1123, such as ab--cd or xn--ls8h, and
	// maps only the case of ASCII labels. A label has a Unicode form of its own only
	// if [IDNA2008] or [Nameprep] accepts it.
	Legacy
)

var profileNames = [...]string{IDNA2008: "idna2008", UTS46: "uts46", Nameprep: "nameprep", Legacy: "legacy"}

func (p Profile) known() bool { return int(p) < len(profileNames) }

// String returns "idna2008", "uts46", "nameprep" or "legacy".
func (p Profile) String() string {
	if !p.known() {
		return fmt.Sprintf("Profile(%d)", uint8(p))
	}
	return profileNames[p]
}

// MarshalText implements [encoding.TextMarshaler].
func (p Profile) MarshalText() ([]byte, error) {
	if !p.known() {
		return nil, &Error{Code: CodeUnknownProfile, profile: p}
	}
	return []byte(p.String()), nil
}

// UnmarshalText reads the name of a profile, in any letter case.
func (p *Profile) UnmarshalText(text []byte) error {
	for i, name := range profileNames {
		if strings.EqualFold(strings.TrimSpace(string(text)), name) {
			*p = Profile(i)
			return nil
		}
	}
	return fmt.Errorf("there is no profile %q; use uts46, idna2008 or nameprep", text)
}

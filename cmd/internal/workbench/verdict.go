package workbench

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A Name is a name as an answer gives it.
type Name struct {
	Unicode     string             `json:"unicode"`
	ASCII       string             `json:"ascii"`
	Disposition tables.Disposition `json:"disposition,omitempty"`
}

// NameOf returns the two forms of name.
func NameOf(name charprep.Name) Name { return Name{Unicode: name.Unicode(), ASCII: name.ASCII()} }

// A Verdict is what a Source finds of one text.
type Verdict struct {
	Input     string
	Name      charprep.Name // zero if the profile refuses it
	Primary   variants.Variant
	Accepting []*variants.Table // only when no table was named
	Err       error

	source      *Source          // nil if Input could not be read at all
	provisioned []policy.Variant // with the name, if a listing has worked that out
}

// Judge prepares text, and validates it under the user's languages.
func (s *Source) Judge(text string) (v Verdict) {
	v.Input, v.source = text, s
	if v.Name, v.Err = s.Prepare(text); v.Err != nil {
		return v
	}
	if !s.HasTables() {
		if v.Accepting = s.Accepting(v.Name); len(v.Accepting) == 0 {
			v.Err = errNoTable
			return v
		}
	}
	v.Primary, v.Err = s.Zone.Validate(v.Name, s.languages...)
	v.Err = asTyped(text, v.Err)
	return v
}

// Refusal returns why the text is refused and what was probably meant, or nil.
func (v *Verdict) Refusal() *Refusal { return v.source.Refusal(v.Input, v.Err) }

// Registrable reports whether anybody could have the name.
func (v *Verdict) Registrable() bool { return v.Err == nil && v.Primary.Disposition != tables.Blocked }

// Editions returns those of the built-in tables behind the verdict. In a zone it returns
// none, since the zone file has chosen them.
func (v *Verdict) Editions() []string {
	switch {
	case v.source == nil || v.source.IsZone():
		return nil
	case v.source.HasTables():
		return v.source.editions
	}
	var editions []string
	for _, t := range v.Accepting {
		editions = append(editions, v.source.editions[slices.Index(v.source.builtins, t)])
	}
	return editions
}

// Alternatives returns the tables that accept a name that some table has refused.
func (s *Source) Alternatives(v Verdict) []*variants.Table {
	if e, ok := errors.AsType[*variants.Error](v.Err); (!ok || e.Code == variants.CodeTooComplex) && policy.CodeOf(v.Err) != policy.CodeBlocked {
		return nil
	}
	return s.Accepting(v.Name)
}

// TableNames returns the name of each table.
func TableNames(in []*variants.Table) []string {
	names := make([]string, len(in))
	for i, t := range in {
		names[i] = t.Name()
	}
	return names
}

// Registrable returns the set of a name that could be registered under a table. To a
// person, a name that the table blocks is as refused as one that it finds invalid.
func Registrable(name charprep.Name, t *variants.Table) (*variants.Set, error) {
	set, err := variants.Of(name, t)
	if err == nil && set.Primary().Disposition == tables.Blocked {
		return nil, fmt.Errorf("table %s blocks it", t.Name())
	}
	return set, err
}

// A Deviation is the other name that a text has under another standard.
type Deviation struct {
	Profile charprep.Profile `json:"profile"`
	Since   string           `json:"since,omitempty"` // the version of Unicode, if it is later than ours
	Name
}

// DeviationOf returns nil unless Nameprep and IDNA2008 send text to different names, as
// they do with ß, ς and the joiners (UTS #46, section 1.3.2), or a later UTS #46
// does, which maps ẞ to ß and no longer to ss.
func DeviationOf(profile charprep.Profile, text string) *Deviation {
	current, err := Prepare(charprep.UTS46, text)
	if err != nil {
		return nil
	}
	if sharp := strings.ReplaceAll(text, "ẞ", "ß"); sharp != text {
		if later, err := Prepare(charprep.UTS46, sharp); err == nil {
			return &Deviation{Profile: charprep.UTS46, Since: "15.1", Name: NameOf(later)}
		}
	}
	old, err := Prepare(charprep.Nameprep, text)
	if err != nil || old.ASCII() == current.ASCII() {
		return nil
	}
	if profile == charprep.Nameprep {
		return &Deviation{Profile: charprep.UTS46, Name: NameOf(current)}
	}
	return &Deviation{Profile: charprep.Nameprep, Name: NameOf(old)}
}

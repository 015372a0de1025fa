package serve

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// A profileName is a profile in which a name can be applied for.
type profileName string

func (name profileName) parse() (charprep.Profile, error) {
	p, err := workbench.ParseProfile(cmp.Or(string(name), charprep.UTS46.String()))
	if err != nil {
		return p, gate.Errorf(http.StatusUnprocessableEntity, gate.CodeBadRequest, "%v", err)
	}
	return p, nil
}

// A target is the zone that a request is for, and what the caller takes it to be.
type target struct {
	Zone   string           `json:"zone,omitempty" jsonschema:"Any parent of a zone. Not needed if one zone is served, or if the name says which"`
	Keyer  variants.KeyerID `json:"keyer,omitempty" jsonschema:"As /v1/zones gave it. Status 409 if the zone has another now"`
	Policy policy.Digest    `json:"policy,omitempty" jsonschema:"As /v1/zones gave it. Status 409 if the zone has another now"`
}

// expect takes a nil zone for the built-in tables.
func (t *target) expect(zone *parent) error {
	switch {
	case t.Keyer == "" && t.Policy == "":
	case zone == nil:
		return gate.Errorf(http.StatusConflict, codeOtherPolicy, "the request expects a zone's keyer or policy, but no zone is served")
	case t.Keyer != "" && t.Keyer != zone.keyer:
		return gate.Errorf(http.StatusConflict, codeOtherKeyer, "zone %s has the keyer %s here, not %.100q: its tables give other keys than those stored", zone.Name(), zone.keyer, string(t.Keyer))
	case t.Policy != "" && t.Policy != zone.policy:
		return gate.Errorf(http.StatusConflict, codeOtherPolicy, "zone %s has the policy %s here, not %.100q: its tables or rules differ", zone.Name(), zone.policy, string(t.Policy))
	}
	return nil
}

// zoneOf finds the zone of a request about a name that is registered. No profile may take
// the name today, so this reads only what follows its first dot.
func (t *target) zoneOf(c *catalog, name string) (*policy.Zone, error) {
	zone, err := c.named(t.Zone)
	if err := cmp.Or(c.needZone(), err); err != nil {
		return nil, err
	}
	if zone == nil {
		_, above, _ := strings.Cut(namelist.Trim(name), ".")
		if above == "" {
			return nil, gate.Errorf(http.StatusUnprocessableEntity, codeZoneRequired, `several zones are served; give "zone", or the whole name`)
		}
		if zone, err = c.named(above); err != nil {
			return nil, err
		}
	}
	return zone.Zone, t.expect(zone)
}

// A scope is the members of a request that say how its names are judged.
type scope struct {
	target
	Languages []policy.Language `json:"languages,omitempty" jsonschema:"Pick among the zone's tables or, if no zone is served, name built-in ones"`
	Profile   profileName       `json:"profile,omitempty"`
}

// A subject is a name with what judges it.
type subject struct {
	source  *workbench.Source
	text    string
	refusal error // if no zone could be asked, and then there is no source
}

// A finder finds the subjects of one request.
type finder struct {
	*scope
	catalog *catalog
	zone    *parent
	source  *workbench.Source // nil if each name says its zone
}

func (s *scope) in(c *catalog) (f finder, err error) {
	f.scope, f.catalog = s, c
	if f.zone, err = c.named(s.Zone); err != nil {
		return f, err
	}
	if f.zone == nil && len(c.zones) > 0 {
		_, err = s.Profile.parse()
	} else {
		f.source, err = f.sourceFor(f.zone)
	}
	return f, err
}

func (f *finder) sourceFor(zone *parent) (*workbench.Source, error) {
	if err := f.expect(zone); err != nil {
		return nil, err
	}
	return f.catalog.source(zone, f.Profile, f.Languages)
}

// meantFor returns a zone that has a suggestion for a text that says no zone, as a web
// address does not. That zone then refuses the text.
func (f *finder) meantFor(text string) *parent {
	for _, zone := range f.catalog.zones {
		p := f.catalog.parents[zone.Name().ASCII()]
		if source, err := f.sourceFor(p); err == nil {
			if v := source.Judge(text); v.Err != nil && v.Refusal().Suggestion != "" {
				return p
			}
		}
	}
	return nil
}

func (f *finder) find(text string) (subject, error) {
	if f.source == nil {
		zone, refusal, err := f.catalog.above(text)
		if zone == nil && err == nil {
			zone = f.meantFor(text)
		}
		if zone == nil {
			return subject{refusal: refusal}, err
		}
		source, err := f.sourceFor(zone)
		return subject{source: source, text: text}, err
	}
	// A Source puts a bare label under the first parent that has its languages. But the
	// caller has named this one.
	if f.zone != nil && !f.zone.first {
		if name, err := workbench.Prepare(f.source.Profile(), text); err == nil && name.Parent().IsZero() {
			text = name.Unicode() + "." + f.zone.Name().ASCII()
		}
	}
	return subject{source: f.source, text: text}, nil
}

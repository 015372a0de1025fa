package serve

// This file does for a request what package source does for flags: it finds what judges a name.

import (
	"errors"
	"net/http"
	"strings"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// A catalog is the zones that are served between two reloads.
type catalog struct {
	zones   []*policy.Zone
	parents map[string]*parent // by ASCII form
	sources *lru.Cache[sourceKey, *workbench.Source]
}

// A parent is a zone as one of its parents sees it.
type parent struct {
	*policy.Zone
	first  bool // of its file
	keyer  variants.KeyerID
	policy policy.Digest
}

type sourceKey struct {
	zone      *parent // nil for built-in tables
	profile   charprep.Profile
	languages [maxLanguages]policy.Language
}

const (
	// Built-in tables have a key function for each mix of them, which can take megabytes.
	keptBuiltinSources = 16
	keptZoneSources    = 256
)

func newCatalog(served *policy.Zones) (*catalog, error) {
	c := &catalog{zones: served.All(), parents: map[string]*parent{}}
	for _, zone := range c.zones {
		for i, p := range zone.Parents() {
			c.parents[p.Name().ASCII()] = &parent{p, i == 0, zone.KeyerID(), zone.Digest()}
		}
	}
	size := keptZoneSources
	if len(c.zones) == 0 {
		size = keptBuiltinSources
	}
	var err error
	c.sources, err = lru.New[sourceKey, *workbench.Source](size)
	return c, err
}

// Outside a zone each language has keys of its own, so an applicant could escape a related
// name by choosing another.
func (c *catalog) needZone() error {
	if len(c.zones) == 0 {
		return gate.Errorf(http.StatusUnprocessableEntity, codeZoneRequired, "only a zone can say who may have a name; start the server with --zone")
	}
	return nil
}

// typed are the profiles that can read a name as people type it, the usual one first.
var typed = [...]charprep.Profile{charprep.UTS46, charprep.Nameprep}

// named returns the zone that a request names, or the only one. It returns nil if none is
// served, or if each name must say which.
func (c *catalog) named(text string) (*parent, error) {
	if text == "" {
		if len(c.zones) != 1 {
			return nil, nil
		}
		text = c.zones[0].Name().ASCII()
	}
	if p := c.parents[text]; p != nil {
		return p, nil
	}
	for _, profile := range typed {
		if name, err := workbench.Prepare(profile, strings.TrimPrefix(text, ".")); err == nil && c.parents[name.ASCII()] != nil {
			return c.parents[name.ASCII()], nil
		}
	}
	return nil, gate.Errorf(http.StatusUnprocessableEntity, codeUnknownZone, "there is no zone %.100q here; /v1/zones lists those that are served", text)
}

var errNoZone = errors.New("the name is not directly under any zone that is served")

// above returns the zone that a name says, or else why the name is refused, or else a
// problem with the request.
func (c *catalog) above(text string) (_ *parent, refusal, problem error) {
	for _, profile := range typed {
		name, err := workbench.Prepare(profile, text)
		switch {
		case err != nil:
		case name.Parent().IsZero():
			if refusal == nil {
				problem = gate.Errorf(http.StatusUnprocessableEntity, codeZoneRequired, `several zones are served, and %.100q does not say which; give "zone"`, text)
				return nil, nil, problem
			}
		case c.parents[name.Parent().ASCII()] != nil:
			return c.parents[name.Parent().ASCII()], nil, nil
		default:
			err = &policy.Error{Code: policy.CodeOutsideZone, Name: name, Err: errNoZone}
		}
		if refusal == nil {
			refusal = err
		}
	}
	return nil, refusal, nil
}

// source takes a nil zone for the built-in tables, and an empty profile for the default.
func (c *catalog) source(zone *parent, asked profileName, languages []policy.Language) (*workbench.Source, error) {
	profile, err := asked.parse()
	if err != nil {
		return nil, err
	}
	if asked == "" && zone != nil {
		profile = workbench.ProfileFor(zone.Zone)
	}
	key := sourceKey{zone: zone, profile: profile}
	for i, l := range languages {
		if len(l) > longestLanguage {
			return nil, gate.Errorf(http.StatusUnprocessableEntity, codeUnknownLanguage, "%.40q is too long for a language", string(l))
		}
		if key.languages[i] = policy.Language(strings.TrimSpace(string(l))); key.languages[i] == "" && zone == nil {
			return nil, gate.Errorf(http.StatusUnprocessableEntity, codeUnknownLanguage, "/languages/%d is empty", i)
		}
	}
	s, ok := c.sources.Get(key)
	if ok {
		return s, nil
	}
	if zone != nil {
		s = workbench.ForZone(profile, zone.Zone, key.languages[:len(languages)]...)
	} else if s, err = builtinSource(profile, key.languages[:len(languages)]); err != nil {
		return nil, err
	}
	c.sources.Add(key, s)
	return s, nil
}

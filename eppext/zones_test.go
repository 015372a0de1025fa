package eppext

import (
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
)

func zone(t *testing.T, profile charprep.Profile, name string, withheld ...string) *policy.Zone {
	german, err := builtin.Lookup(language.German)
	require.NoError(t, err)
	config := policy.Config{Tables: []*tables.Table{german}}
	config.Name, err = profile.Prepare(name)
	require.NoError(t, err)
	for _, text := range withheld {
		name, err := profile.Prepare(text)
		require.NoError(t, err)
		config.Withheld = append(config.Withheld, name)
	}
	z, err := policy.NewZone(config)
	require.NoError(t, err)
	return z
}

func TestEachNameGetsItsZonesProfile(t *testing.T) {
	zones, err := NewZones(zone(t, charprep.IDNA2008, "example", "old.example"), zone(t, charprep.Nameprep, "old.example"), zone(t, charprep.UTS46, "prüfung"))
	require.NoError(t, err)
	for text, want := range map[epp.Name]string{
		"maß.example":      "xn--ma-hia.example",
		"MASS.EXAMPLE":     "mass.example",
		"maß.old.example":  "mass.old.example",
		"Maß。PRÜFUNG":      "xn--ma-hia.xn--prfung-4ya",
		"a.xn--prfung-4ya": "a.xn--prfung-4ya",
	} {
		z, name, err := zones.Domain(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, name.ASCII())
		assert.True(t, z.Contains(name), text)
	}
	for text, want := range map[epp.Name]epp.Code{
		"Maß.example": epp.ValueSyntaxError, "a.example.": epp.ValueSyntaxError, "a..example": epp.ValueSyntaxError,
		"a.b.example": epp.ValuePolicyError, "example": epp.ValuePolicyError, "a.invalid": epp.ValuePolicyError,
	} {
		_, _, err := zones.Domain(text)
		assert.Equal(t, want, epp.Failure(Refusal(err, nil)).Code, text)
	}

	host, err := zones.Host("a.ns.maß.old.example")
	require.NoError(t, err)
	assert.Equal(t, "mass.old.example", host.Superordinate.ASCII())
	_, err = zones.Host("old.example")
	assert.ErrorContains(t, err, "name of a zone")
}

func TestLegacyNamesExistAndCannotBeMade(t *testing.T) {
	zones, err := NewZones(zone(t, charprep.IDNA2008, "example"), zone(t, charprep.Nameprep, "old"))
	require.NoError(t, err)
	for text, want := range map[epp.Name]string{
		"AB--CD.example":   "ab--cd.example",
		"xn--ls8h.example": "xn--ls8h.example",
		"☃.example":        "xn--n3h.example",
		"xn--ma-hia.old":   "xn--ma-hia.old",
	} {
		z, name, err := zones.Existing(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, name.ASCII())
		assert.True(t, z.Contains(name), text)
		_, _, err = zones.Domain(text)
		assert.Equal(t, epp.ValueSyntaxError, epp.Failure(Refusal(err, nil)).Code, text)

		host, err := zones.Host("ns--1." + text)
		require.NoError(t, err, text)
		assert.Equal(t, want, host.Superordinate.ASCII())
	}
	for _, text := range []epp.Name{"Maß.example", "-a.example", "a_b.example", "ab--cd.example."} {
		_, _, err := zones.Existing(text)
		assert.Equal(t, epp.ValueSyntaxError, epp.Failure(Refusal(err, nil)).Code, text)
	}
}

func TestZonesThatCannotBeServedTogether(t *testing.T) {
	outer := zone(t, charprep.IDNA2008, "example")
	_, err := NewZones(outer, zone(t, charprep.Nameprep, "example"))
	assert.ErrorContains(t, err, "given twice")
	_, err = NewZones(outer, zone(t, charprep.IDNA2008, "a.co.example"))
	assert.ErrorContains(t, err, "anybody could register co.example")
}

func TestReasonsNeedNoCutting(t *testing.T) {
	for code, o := range outcomes {
		assert.LessOrEqual(t, utf8.RuneCountInString(o.reason), 32, code)
	}
}

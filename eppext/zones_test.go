package eppext

import (
	"fmt"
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

func parse(t *testing.T, settings string, parents ...string) *policy.Zone {
	file := fmt.Sprintf("format = 1\nname = %q\ntables = ['de']\n%s\n", parents[0], settings)
	for _, parent := range parents[1:] {
		file += fmt.Sprintf("[[variant_zone]]\nname = %q\n", parent)
	}
	z, err := policy.ParseZone(t.Context(), "zone.toml", []byte(file))
	require.NoError(t, err)
	return z
}

func TestAnyParentBringsThemAll(t *testing.T) {
	z := parse(t, "", "example", "prüfung", "test")
	for _, given := range [][]*policy.Zone{{z}, z.Parents(), z.Parents()[1:], {z.Parents()[2], z}} {
		zones, err := NewZones(given...)
		require.NoError(t, err)
		assert.Equal(t, []*policy.Zone{z}, zones.All())
		for _, parent := range z.Parents() {
			found, _, err := zones.Domain(epp.Name("a." + parent.Name().Unicode()))
			require.NoError(t, err)
			assert.Same(t, parent, found)
			assert.False(t, zones.foreign(epp.Name("a."+parent.Name().ASCII())))
		}
	}
}

func TestVariantZonesThatCannotBeServedTogether(t *testing.T) {
	z := parse(t, "", "example", "test")
	for want, given := range map[string][]*policy.Zone{
		"zone example is given twice":                                {z, z},
		"zone test is given twice: it is a variant zone of example":  {parse(t, "", "test"), z},
		"zone test is given twice: it is a variant zone of another":  {parse(t, "", "another", "test"), z},
		"co.test lies inside zone test, where anybody could":         {z, parse(t, "", "co.test")},
		"zone co.example lies inside zone example, where anybody":    {z, parse(t, "", "another", "co.example")},
		"zone ac.example lies inside zone example, where anybody co": {parse(t, "", "example", "ac.example")},
	} {
		_, err := NewZones(given...)
		assert.ErrorContains(t, err, want)
	}
}

func TestANestedZoneIsWithheldUnderEveryParent(t *testing.T) {
	zones, err := NewZones(parse(t, "accept_ascii = false", "example", "test", "koeln.test"), parse(t, "", "another", "muenchen.example"))
	require.NoError(t, err)
	for _, text := range []epp.Name{"köln.example", "köln.test", "münchen.example", "münchen.test"} {
		z, name, err := zones.Domain(text)
		require.NoError(t, err)
		assert.Same(t, zones.All()[0].For(name), z)
		_, err = z.Validate(name)
		assert.Equal(t, policy.CodeWithheld, policy.CodeOf(err), text)
	}
}

func TestReasonsNeedNoCutting(t *testing.T) {
	for code, o := range outcomes {
		assert.LessOrEqual(t, utf8.RuneCountInString(o.reason), 32, code)
	}
}

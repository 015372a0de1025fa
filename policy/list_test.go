package policy_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
)

// list takes bare labels or whole names.
func list(name string, effect policy.Effect, texts ...string) *policy.List {
	return policy.NewList(name, effect, func(yield func(charprep.Name) bool) {
		for _, text := range texts {
			if !yield(must(charprep.IDNA2008.Prepare(text))) {
				return
			}
		}
	})
}

func listed(zone *policy.Zone, label string, provisioned ...policy.Variant) string {
	var found []string
	for _, l := range zone.Listed(zt.Name(label), provisioned...) {
		found = append(found, l.List+":"+l.Name.Label())
	}
	return strings.Join(found, " ")
}

func TestListsMatchByRelatedness(t *testing.T) {
	zone := zt.Zone(t, policy.Config{Withheld: names("nic", "grün"), Lists: []*policy.List{
		list("premium", "", "café", "gruen", "café.example", "süß-é"),
		list("reserved", policy.Withhold, "straße"),
	}})
	for label, want := range map[string]string{
		"café": "premium:café", "cafe": "premium:café", "cafè": "premium:café", "cafes": "",
		"gruen":   "withheld:grün premium:gruen",
		"strasse": "reserved:straße",
		"suess":   "", "suess-é": "premium:süß-é", // which no table accepts
	} {
		assert.Equal(t, want, listed(zone, label), label)
	}
	_, err := zone.Validate(zt.Name("cafe"))
	assert.NoError(t, err)
	_, err = zone.Validate(zt.Name("strasse"))
	assertRefusal(t, err, policy.CodeWithheld, "straße")
	assert.Empty(t, zone.Listed(must(charprep.IDNA2008.Prepare("café.other"))))
	assert.Len(t, zone.Listed(must(charprep.IDNA2008.Prepare("cafè"))), 1)
	assert.Empty(t, zone.Listed(charprep.Name{}))
	assert.Empty(t, new(policy.Zone).Listed(zt.Name("café")))
	assert.Equal(t, zt.Zone(t, policy.Config{}).Digest(), zone.Digest())
	assert.Equal(t, "withheld:café premium:café", listed(zone.Withholding(zt.Name("café")), "café"))
}

func TestAVariantMayBeListedWhenItsPrimaryIsNot(t *testing.T) {
	c := with(zt.Table("de", "ä activated b", "b blocked c", "c blocked d", "d blocked c"))
	c.Lists = []*policy.List{list("premium", policy.Flag, "xc")}
	zone := zt.Zone(t, c)
	d := must(zone.Evaluate(zt.Name("xä"))).Decide(ann, nil)
	require.Equal(t, "xä xb", zt.Describe(d.Bundle))
	assert.Empty(t, listed(zone, "xä"))
	assert.Equal(t, "premium:xc", listed(zone, "xä", d.Bundle.Variants...))
}

func TestListsAgreeWithRelated(t *testing.T) {
	label := rapid.StringMatching(`[ueüéèsß]{1,3}`)
	rapid.Check(t, func(r *rapid.T) {
		labels, asked := rapid.SliceOfN(label, 0, 60).Draw(r, "list"), zt.Name(label.Draw(r, "name"))
		zone := zt.Zone(t, policy.Config{Lists: []*policy.List{list("l", policy.Withhold, labels...)}})
		var want []policy.Listing
		for _, text := range labels {
			if l := (policy.Listing{List: "l", Name: zt.Name(text)}); must(zone.Related(asked, l.Name)) && !slices.Contains(want, l) {
				want = append(want, l)
			}
		}
		assert.Equal(r, want, zone.Listed(asked))
		if _, err := zone.Validate(asked); policy.CodeOf(err) != policy.CodeInvalid {
			assert.Equal(r, want != nil, policy.CodeOf(err) == policy.CodeWithheld)
		}
	})
}

func TestWithheldGivesEachLabelOnceUnderAParent(t *testing.T) {
	zone := zt.Zone(t, withSecondParent(policy.Config{Withheld: names("nic"), Lists: []*policy.List{
		list("premium", policy.Flag, "casino"),
		list("a", policy.Withhold, "grün", "nic.two.example", "gruen", "grün.two.example", "whois.two.example"),
		list("b", policy.Withhold, "gruen", "www"),
	}}))
	assert.Equal(t, "[nic.example grün.example gruen.example whois.example www.example]", fmt.Sprint(slices.Collect(zone.Withheld())))
	assert.Equal(t, "[nic.two.example grün.two.example gruen.two.example whois.two.example www.two.example]", fmt.Sprint(slices.Collect(zone.Parents()[1].Withheld())))
}

func TestMistakesInLists(t *testing.T) {
	crowd := make([]string, policy.MaxSharing+1)
	for i := range crowd {
		crowd[i] = zt.Crowd(i)
	}
	for want, lists := range map[string][]*policy.List{
		"list 1 is nil":                                                  {nil},
		`"" cannot be the name of a list`:                                {list("", "")},
		`two lists are both called "A"`:                                  {list("a", ""), list("A", "")},
		`"block" is not an effect of a list`:                             {list("a", "block")},
		`list a has "nic.other", which cannot be a name in zone example`: {list("a", "", "nic", "nic.other")},
		"list a has 20001 labels that share one key":                     {list("a", "", crowd...)},
	} {
		c := with(zt.Erasing())
		c.Name, c.Lists = zt.Name("x").Parent(), lists
		_, err := policy.NewZone(c)
		assert.ErrorContains(t, err, want)
	}
}

func TestListsUnderEveryProfile(t *testing.T) {
	for profile, parent := range map[charprep.Profile]string{charprep.IDNA2008: "bücher", charprep.UTS46: "example", charprep.Nameprep: "☃"} {
		entries := []charprep.Name{must(charprep.IDNA2008.Prepare("straße")), must(charprep.Nameprep.Prepare("♥")), must(profile.Prepare("grün." + parent))}
		zone := zt.Zone(t, policy.Config{Name: must(profile.Prepare(parent)), Lists: []*policy.List{policy.NewList("l", policy.Withhold, slices.Values(entries))}})
		assert.Equal(t, fmt.Sprintf("[straße.%s ♥.%[1]s grün.%[1]s]", parent), fmt.Sprint(slices.Collect(zone.Withheld())))
		for label, want := range map[string]string{"strasse": "straße", "gruen": "grün"} {
			_, err := zone.Validate(must(profile.Prepare(label + "." + parent)))
			assertRefusal(t, err, policy.CodeWithheld, want)
		}
	}
}

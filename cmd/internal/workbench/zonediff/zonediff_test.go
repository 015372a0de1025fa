package zonediff

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/policy"
)

func TestZones(t *testing.T) {
	const de, y = "tables = ['de']\n", "[[variant_zone]]\nname = 'y'\n"
	for _, c := range []struct {
		before, after string
		keys          bool
		want          []string
	}{
		{de, de + "conflicts = 'same-holder'\nmax_active = 100", false, nil},
		{de + "withheld = ['a', 'b']", de + "withheld = ['c', 'b.x']\nreview = true", false, []string{
			"setting changed review false true", "setting removed withheld a", "setting added withheld c",
		}},
		{"tables = ['de', 'fr']", "tables = ['fr', 'de']", false, []string{"table changed order de, fr fr, de"}},
		{"tables = ['de', 'fr']", "tables = ['es', 'de']", true, []string{"table removed fr", "table added es"}},
		{de, "tables = [{builtin = 'de', variants = 'block'}]", false, []string{`table changed de variants = "allow" variants = "block"`}},
		{de + "related = ['lookalikes']", de, true, []string{"related removed lookalikes"}},
		{de, "recommend = false\ntables = [{builtin = 'de', aliases = ['LB', 'gsw'], url = 'https://nic.x/de'}]", false, []string{
			"setting changed recommend true false", "table changed aliases of de none gsw, lb", "table changed url of de none https://nic.x/de",
		}},
		{de + worktest.List(t, "a", "flag", "haus", "grün"), de + worktest.List(t, "a", "flag", "xn--grn-ioa.x", "haus"), false, nil},
		{de + worktest.List(t, "a", "flag", "haus", "grün") + worktest.List(t, "b", "flag"), de + worktest.List(t, "a", "withhold", "haus", "süd") + worktest.List(t, "c", "flag", "x"), false, []string{
			"setting removed list b flag, 0 labels", "setting changed list a flag, 2 labels withhold, 2 labels", "setting added list c flag, 1 label",
			"setting removed list a grün", "setting added list a süd",
		}},
		{de + y, de, false, []string{"variant-zone removed y with de"}},
		{de + y, de + y + "tables = ['de', 'fr']", true, []string{"table added fr y"}},
	} {
		found := Zones(worktest.Zone(t, c.before), worktest.Zone(t, c.after))
		var got []string
		for _, c := range found.Changes {
			got = append(got, strings.Join(strings.Fields(fmt.Sprintln(c.Subject, c.Verb, c.What, c.Old, c.New, c.Parent)), " "))
		}
		assert.Equal(t, c.want, got, c.after)
		assert.Equal(t, c.keys, found.KeysChange, c.after)
		assert.Equal(t, c.want == nil, found.Identical, c.after)
	}
}

func TestNoSettingIsForgotten(t *testing.T) {
	lists := []string{"Tables", "BlockVariants", "Related", "VariantZones", "Withheld", "TableInfo", "Lists"}
	const inName = 1 // the profile
	assert.Len(t, settingsOf(worktest.Zone(t, "tables = ['de']").Config()), reflect.TypeFor[policy.Config]().NumField()-len(lists)+inName)
}

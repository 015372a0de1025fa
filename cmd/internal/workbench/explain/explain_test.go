package explain

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/variants"
)

// In this table a leads to b, but b not back; c may not come first; and d leads to c.
func oneWay(t *testing.T) *workbench.Source {
	compiled, err := variants.Compile(worktest.Table(t, `rule = [{name = "first", pattern = 'look-behind(start) anchor'}]
entry = [{char = "a", variants = [{to = "b", type = "x"}]}, {char = "b"}, {char = "c", not_when = "first"}, {char = "d", variants = [{to = "c"}]}]
action = [{disposition = "blocked", any_variant = ["x"]}]`))
	require.NoError(t, err)
	return workbench.ForTables(charprep.UTS46, workbench.Table{Compiled: compiled})
}

func TestName(t *testing.T) {
	s := oneWay(t)
	got := Name(s, "A.example")
	assert.True(t, got.Registrable())
	assert.Equal(t, []Character{{1, "a", "LATIN SMALL LETTER A", "Latin"}}, got.Characters)
	assert.JSONEq(t, `[{"table": "t.toml", "disposition": "valid", "action": {"disposition": "valid", "default": true},
		"parts": [{"position": 1, "chars": "a", "mappings": [{"target": "b", "type": "x", "line": 3}]}]}]`, worktest.JSON(t, got.Tables))

	got = Name(s, "añ")
	assert.False(t, got.Registrable())
	assert.Equal(t, []string{"es"}, got.AcceptedBy)
	assert.Equal(t, 2, got.Tables[0].Error.Position)

	got = Name(s, "xn--a-1xp")
	assert.Zero(t, got.Name)
	assert.Equal(t, "SNOWMAN", got.Characters[got.Error.Position-1].Name)
}

func TestCompare(t *testing.T) {
	s := oneWay(t)
	for _, c := range []struct {
		first, second string
		labels        Outcome
		variant       bool
		relation      string
	}{
		{"a.x", "A", Same, true, `"tables":[]`},
		{"a", "b", Variant, true, `"steps":[{"position":1,"chars":"a","target":"b","type":"x","line":3}],"action":{"disposition":"blocked","any_variant":["x"],"line":4,`},
		{"a.x", "b.y", Variant, false, `"parents_differ":true`},
		{"b", "a", Related, false, `"parting":{"first":{"position":1,"char":"b"`},
		{"b", "bb", Unrelated, false, `"parting":{"first":null,"second":{"position":2,`},
		{"d", "c", Unrelated, false, `"ineligible":{"code":"table-context"`},
		{"c", "a", Unknown, false, `"refused":{"input":"c"`},
		{"a", "☃", Unknown, false, `"refused":{"input":"☃"`},
		{"a" + strings.Repeat(".b", 120), strings.Repeat("a", 60), Unknown, false, `"error":{"code":"name-too-long"`},
	} {
		got := Compare(s, c.first, c.second)
		assert.Equal(t, c.labels, got.Labels, c)
		assert.Equal(t, c.variant, got.Variant, c)
		assert.Contains(t, worktest.JSON(t, got), c.relation)
	}
}

func TestCompareAgreesWithTheZone(t *testing.T) {
	zone := worktest.Zone(t, "tables = ['de', 'fr']\nrelated = ['lookalikes']\n[[variant_zone]]\nname = 'y'\ntables = ['ru', 'de']")
	s := workbench.ForZone(charprep.UTS46, zone)
	names := []string{"gust.x", "guest.x", "güst.x", "güst.y", "gûst.x", "coco.x", "сосо.y", "coco.y", "haus.y"}
	for _, a := range names {
		for _, b := range names {
			got := Compare(s, a, b)
			want, err := zone.Related(s.Judge(a).Name, s.Judge(b).Name)
			require.NoError(t, err)
			require.Equal(t, &want, got.Related, "%s %s", a, b)
			assert.Equal(t, want, got.Labels != Unrelated, "%s %s", a, b)
			assert.Equal(t, want && got.Labels != Same || got.ASCIIRule, got.Link != nil, "%s %s", a, b)
			assert.False(t, want && got.Stranger.Available, "%s %s", a, b)
		}
	}

	got := Compare(s, "gust", "guest")
	assert.True(t, got.ASCIIRule)
	assert.Equal(t, &Link{workbench.Name{Unicode: "güst.x", ASCII: "xn--gst-hoa.x"}, []string{"fr"}, []string{"de"}}, got.Link)
	assert.Contains(t, Compare(s, "coco", "сосо.y").Link.First, "lookalikes")
	assert.Equal(t, workbench.Code("not-allocatable"), Compare(s, "grün", "grun").Holder.Error.Code)
	for second, want := range map[string]workbench.Way{"gruesse": workbench.Provisioned, "grüsse": workbench.AsVariant, "grüsse.y": workbench.AsDomain} {
		assert.Equal(t, want, Compare(s, "grüße", second).Holder.As, second)
	}
}

func TestCompareSaysWhenTheZoneOverrulesAnAction(t *testing.T) {
	compiled, err := variants.Compile(worktest.Table(t, `repertoire = ["a..e"]
equivalent = [["a", "b"]]
blocked = [["c", "d"]]`))
	require.NoError(t, err)
	overruled := func(table *variants.Table, first, second string) bool {
		return Compare(workbench.ForTables(charprep.UTS46, workbench.Table{Compiled: table}), first, second).Tables[0].BlockedByZone
	}
	assert.True(t, overruled(compiled.Blocking(), "a", "b"))
	assert.False(t, overruled(compiled, "a", "b"))
	assert.False(t, overruled(compiled.Blocking(), "c", "d"), "the table blocks it itself")
	assert.False(t, overruled(compiled.Blocking(), "a", "e"), "no variant")
}

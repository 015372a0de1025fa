package impact

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/collisions"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/policy"
)

// list reads words such as "haus.x" and "haus.x=registrant".
func list(words string) collisions.List {
	return func(yield func(collisions.Line, error) bool) {
		for word := range strings.FieldsSeq(words) {
			var line collisions.Line
			text, holder, held := strings.Cut(word, "=")
			if line.Name, _ = charprep.UTS46.Prepare(text); held {
				line.Holder = &policy.Holder{Registrar: "r", Registrant: holder}
			}
			if !yield(line, nil) {
				return
			}
		}
	}
}

// lines gives a line for everything that was found.
func lines(i *Impact) (all []string) {
	add := func(words ...any) { all = append(all, strings.Join(strings.Fields(fmt.Sprintln(words...)), " ")) }
	for kind, findings := range map[string][]Finding{"unjudged": i.Unjudged, "invalid": i.Invalid, "valid": i.Valid} {
		for _, f := range findings {
			add(kind, f.Name.Unicode)
		}
	}
	for _, f := range i.Settings {
		add(f.Name.Unicode+":", f.Reason)
	}
	for _, b := range i.Blocked {
		add("blocked", b.Name.Unicode, "of", b.Of.Unicode, "was", b.Was, b.Verdict)
	}
	for _, r := range i.Recommended {
		add("recommended", r.Name.Unicode, r.Language, len(r.Added), -len(r.Removed), r.Truncated)
	}
	for _, s := range i.Dispositions {
		add(s.Scope, s.Name.Unicode, s.Language, s.From, s.To, s.Count, s.First.Unicode)
	}
	for kind, groups := range map[string][][]Name{"related": i.Related, "unrelated": i.Unrelated} {
		for _, g := range groups {
			add(kind, g[0].Unicode, len(g))
		}
	}
	for _, g := range i.Groups {
		add("group", g.Names[0].Unicode, g.Was, g.Verdict)
	}
	return all
}

func TestTables(t *testing.T) {
	const ab, forty = "repertoire = ['a..c', 'z', '-']\n", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"
	const recommending = "equivalent = [['a', 'b']]\nrecommended = {a = ['a', 'b']}"
	for name, c := range map[string]struct {
		before, after, names string
		affected             int
		want                 []string
	}{
		"characters and groups": {
			"repertoire = ['a..f']\nequivalent = [['c', 'd']]", "repertoire = ['a..e', 'h']\nequivalent = [['a', 'b']]\nrecommended = {a = 'b'}",
			"a b c d e f g h a", 6,
			[]string{
				"invalid f", "valid h", "recommended a 1 0 false", "related a 2", "unrelated c 2",
				"variants a invalid activated 1 b", "variants b invalid allocatable 1 a", "variants c allocatable invalid 1 d", "variants d allocatable invalid 1 c",
			},
		},
		"allocatable to blocked": {
			ab + "equivalent = [['a', 'b']]", ab + "blocked = [['a', 'b']]", "ac=1 bc=2 cc=1", 2,
			[]string{
				"variants ac allocatable blocked 1 bc", "variants bc allocatable blocked 1 ac",
				"blocked bc of ac was allocatable conflict", "blocked ac of bc was allocatable conflict",
			},
		},
		"blocked before too": {ab + "blocked = [['a', 'b']]", ab + "blocked = [['a', 'b'], ['c', 'z']]", "a b", 0, nil},
		"the name itself": {
			ab, ab + "rule = [{name = 'r', pattern = '\"c\"'}]\naction = [{disposition = 'premium', match = 'r'}]", "a c", 1,
			[]string{"primary c valid premium 1 c"},
		},
		"a huge recommended set that stays": {ab + recommending, "repertoire = ['a..z']\n" + recommending, forty, 0, nil},
		"a huge recommended set that goes": {
			ab + recommending, ab, forty, 1,
			[]string{"recommended " + forty + " 0 -1000 true", "variants " + forty + " activated invalid 1099511627775 " + forty[1:] + "b"},
		},
		// The new variants all end in a hyphen, which the search for one cannot foresee.
		"past a limit": {
			ab + "equivalent = [['a', 'b']]", ab + "equivalent = [['a', 'b']]\nblocked = [['z', '-']]", forty + "z", 1,
			[]string{"unjudged " + forty + "z"},
		},
	} {
		got, err := OfTables(t.Context(), worktest.Table(t, c.before), worktest.Table(t, c.after), list(c.names))
		require.NoError(t, err, name)
		assert.ElementsMatch(t, c.want, lines(got), name)
		assert.Equal(t, c.affected, got.Affected, name)
	}
}

func TestZones(t *testing.T) {
	const de = "tables = ['de']\n"
	for _, c := range []struct {
		before, after, names string
		want                 []string
	}{
		{de, de + "require_language = true", "grün.x haus.x", nil},
		{de + "withheld = ['nic']", de + "withheld = ['nic']", "grün.x nic.x", nil},
		{de, de + "withheld = ['gruen']", "grün.x", []string{"invalid grün.x"}},
		{de, de + worktest.List(t, "contract", "withhold", "gruen"), "grün.x", []string{"invalid grün.x"}},
		{de, de + worktest.List(t, "premium", "flag", "gruen"), "grün.x", nil},
		{de, de + "recommend = false", "grün.x", []string{"recommended grün.x 0 -1 false"}},
		{de, de + "min_length = 4", "mass.x", []string{"mass.x: maß.x goes from available to unavailable"}},
		{de, de + "max_variants = 0", "grün.x", []string{"grün.x: gruen.x goes from active to left out"}},
		{de, de + "variants_start = 'reserved'", "grün.x kind.x", []string{"grün.x: gruen.x goes from active to reserved"}},
		{de, de + "recommend_allocatable = true", "gruen.x", []string{"recommended gruen.x de 1 0 false"}},
		{de, de + "profile = 'nameprep'", "mass.x kind.x", []string{"mass.x: its variant maß.x is no name under nameprep"}},
		{de, de + "[[variant_zone]]\nname = 'y'", "kind.x=1 kind.y=2", []string{
			"kind.x: kind.y is now tied to it", "kind.y: kind.x is now tied to it", "valid kind.y", "related kind.x 2", "group kind.x conflict",
		}},
		{de, de + "holder = 'registrar'", "grün.x=1 gruen.x=2 kind.x=3", []string{
			"group grün.x conflict related",
			"grün.x: any customer of its registrar now counts as its holder", "gruen.x: any customer of its registrar now counts as its holder",
		}},
		{de, de + "conflicts = 'first-come'", "gruen.x kind.x", []string{"gruen.x: who may have its variants was decided by same-holder, and now by first-come"}},
		{de, "tables = [{builtin = 'de', variants = 'block'}]", "grün.x", []string{"recommended grün.x 0 -1 false", "variants grün.x activated blocked 1 gruen.x"}},
		// Another table still accepts the name, and comes first, but it may have been registered as German.
		{"tables = ['fr', 'de']", "tables = ['fr']", "grün.x", []string{
			"recommended grün.x de 0 -1 false", "variants grün.x de activated invalid 1 gruen.x",
		}},
		{de, "tables = ['de', 'es']", "grün.x", []string{"kept grün.x invalid blocked 2 grun.x"}},
	} {
		got, err := OfZones(t.Context(), worktest.Zone(t, c.before), worktest.Zone(t, c.after), list(c.names))
		require.NoError(t, err, c.after)
		assert.ElementsMatch(t, c.want, lines(got), c.after)
	}
}

func TestGainingAnothersDomainNeedsADecision(t *testing.T) {
	const related = "repertoire = ['a..z', 'ß']\nequivalent = [['ß', 'ss']]\n"
	before, after := worktest.Table(t, related), worktest.Table(t, related+"[recommended]\n'ß' = 'ss'")
	for names, want := range map[string]int{"maß=1 mass=2": 2, "maß mass": 2, "maß=1 mass=1": 0, "maß=1 fuss=2": 0} {
		got, err := OfTables(t.Context(), before, after, list(names))
		require.NoError(t, err)
		assert.Equal(t, want, got.Decide.Names, names)
		assert.Len(t, got.Decide.Claimed, want/2, names)
	}
}

func TestLinesLeftOut(t *testing.T) {
	table := worktest.Table(t, "repertoire = ['a']")
	got, err := OfTables(t.Context(), table, table, list("a ☃ b"))
	require.NoError(t, err)
	assert.False(t, got.Quiet())
	assert.Equal(t, "Impact on 2 names: none found, but the list was not judged in full; 1 line left out; the table was compared with itself", got.Conclusion.Headline())
	assert.JSONEq(t, `{"conclusion": `+worktest.JSON(t, got.Conclusion)+`, "names": 2, "affected": 0, "unread": 1, "foreign": 1, "hosts": 0, "unjudged": [], "invalid": [], "valid": [], "blocked": [],
		"decide": {"names": 0, "conflicts": [], "unclear": [], "claimed": [], "lost": []},
		"recommended": [], "dispositions": [], "settings": [], "related": [], "unrelated": []}`, worktest.JSON(t, got))

	for _, names := range []string{"", "☃"} {
		_, err = OfTables(t.Context(), table, table, list(names))
		assert.ErrorIs(t, err, collisions.ErrNoNames)
	}
}

func TestStopping(t *testing.T) {
	table := worktest.Table(t, "repertoire = ['a']")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	_, err := OfTables(ctx, table, table, func(yield func(collisions.Line, error) bool) {
		for yield(collisions.Line{}, nil) {
			stop()
		}
	})
	assert.ErrorIs(t, err, context.Canceled)
}

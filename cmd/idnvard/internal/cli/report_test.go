package cli

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/policy"
)

func TestUnderFirstComeOnlyOneLabelCanBeUnclear(t *testing.T) {
	zone, err := policy.ParseZone(t.Context(), "zone.toml", []byte("format = 1\nname = 'a'\ntables = ['de']\nconflicts = 'first-come'\nvariant_zone = [{name = 'b'}]"))
	require.NoError(t, err)
	for second, want := range map[string]verdict{"grün.b": unclear, "gruen.b": related} {
		var g policy.Group
		for _, text := range []string{"grün.a", second} {
			name, err := zone.Profile().Prepare(text)
			require.NoError(t, err)
			g.Records = append(g.Records, policy.Record{Name: name, Holder: policy.Holder{Registrar: "north"}})
		}
		assert.Equal(t, want, judge(zone, g), second)
	}
}

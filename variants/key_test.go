package variants_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/variants"
)

// Registries store keys, and a new ID makes each of them reindex.
func TestKeysAndIDsStayAsTheyAre(t *testing.T) {
	german := compile(t, `repertoire = ["a..z", "ä", "ü", "ß"]`+"\n"+`equivalent = [["ä", "ae"], ["ü", "ue"], ["ß", "ss"]]`)
	plain := compile(t, `repertoire = ["a..z", "ü"]`+"\n"+`blocked = [["ü", "u"]]`)
	name := prepare(t, "grüße.example")
	assert.Equal(t, variants.Key("gruesse"), variants.NewKeyer(german).Key(name))
	assert.Equal(t, variants.Key("gruss"), variants.NewKeyer(german, plain).Key(name))
	assert.Equal(t, variants.KeyerID("717a510b3d5ef9309f85603546f61bc4"), variants.NewKeyer(german).ID())
	assert.NotEqual(t, variants.NewKeyer(german).ID(), variants.NewKeyer(german, plain).ID())
	assert.Equal(t, variants.NewKeyer(german).ID(), variants.NewKeyer(german, compile(t, `repertoire = ["é"]`)).ID())
}

func TestKeysStayShortWhenMappingsDouble(t *testing.T) {
	// Each character equals two of the next, in one order and in the other.
	for _, step := range []rune{1, -1} {
		var sets []string
		for i := range rune(60) {
			r := 0x4E80 + step*i
			sets = append(sets, fmt.Sprintf(`["%c", "%c%c"]`, r, r+step, r+step))
		}
		keyer := variants.NewKeyer(compile(t, `repertoire = ["U+4E00..U+4EFF"]`+"\nequivalent = ["+strings.Join(sets, ",")+"]"))
		for i := range rune(60) {
			r := 0x4E80 + step*i
			key := keyer.Key(prepare(t, string(r)))
			assert.LessOrEqual(t, len([]rune(key)), 8)
			assert.Equal(t, key, keyer.Key(prepare(t, string([]rune{r + step, r + step}))))
		}
	}
}

func TestAWidenedKeyerServesTheOldTablesAndTheNew(t *testing.T) {
	german := compile(t, `repertoire = ["a..z", "ä", "ü"]`+"\n"+`equivalent = [["ä", "ae"], ["ü", "ue"]]`)
	plain := compile(t, `repertoire = ["a..z", "ü"]`+"\n"+`blocked = [["ü", "u"]]`)
	old := variants.NewKeyer(german)
	assert.True(t, old.Equates(german))
	assert.False(t, old.Equates(plain))
	assert.True(t, old.Widen(plain).Equates(german, plain))
	assert.Equal(t, variants.NewKeyer(german, plain).ID(), old.Widen(german, plain).ID())

	data, err := old.MarshalBinary()
	require.NoError(t, err)
	assert.Equal(t, "\x00\x00\x00\xe4\x02ae\x00\x00\x00\xfc\x02ue", string(data), "stores keep this")
	read, err := variants.ParseKeyer(data)
	require.NoError(t, err)
	assert.Equal(t, old.ID(), read.ID())
	assert.Equal(t, variants.Key("gruen"), read.Key(prepare(t, "grün")))
	for _, bad := range []string{string(data[:3]), string(data[:6]), "\xff\x00\x00\x00\x00", "\x00\x00\x00a\x01\xff"} {
		_, err := variants.ParseKeyer([]byte(bad))
		assert.Error(t, err)
	}
}

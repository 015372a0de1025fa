package variants

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/idna"

	"github.com/idnvar/idnvar/internal/punycode"
)

// randomLetters returns a source of code points in a few clusters, some of them ASCII.
func randomLetters(random *rand.Rand) func() rune {
	bases := make([]rune, 1+random.IntN(3))
	for i := range bases {
		bases[i] = 0x80 + random.Int32N(1<<random.IntN(16))
	}
	if random.IntN(8) == 0 {
		bases[0] += 0x10000 << random.IntN(4)
	}
	spread, ascii := int32(1)<<random.IntN(9), []int{0, 5, 8, 9}[random.IntN(4)]
	return func() rune {
		if random.IntN(10) < ascii {
			return 'a'
		}
		return bases[random.IntN(len(bases))] + random.Int32N(spread)
	}
}

// Each label is hidden among other choices, and given exactly the room that it needs.
func TestNarrowingKeepsEveryLabelThatFits(t *testing.T) {
	random := rand.New(rand.NewPCG(3492, 2))
	var f fitter
	alone, tight := 0, 0
	for range 4000 {
		letter, others := randomLetters(random), random.IntN(4)
		whole := outline{empty: ^slots(0)}
		var label []rune
		var places []slots
		for i := range 1 + random.IntN(55) {
			at := slots(1) << i
			for range random.IntN(1 + others) {
				whole.allow(letter(), at)
			}
			if others > 0 && i > 0 && random.IntN(20) == 0 {
				continue
			}
			label, places = append(label, letter()), append(places, at)
			if whole.allow(label[len(label)-1], at); others == 0 || random.IntN(20) > 0 {
				whole.empty &^= at
			}
		}
		encoded, err := idna.Punycode.ToASCII(string(label))
		if err != nil {
			continue // too long for x/net
		}

		o := whole
		o.options = slices.Clone(whole.options)
		require.True(t, f.narrow(&o, len(label)-random.IntN(1+min(others, len(label)-1)), len(encoded)), encoded)
		for i, r := range label {
			require.True(t, o.allows(r, places[i]), "%s, character %d", encoded, i+1)
		}
		if others == 0 && slices.Max(label) >= punycode.InitialN {
			alone, tight = alone+1, tight+int(bit(!f.narrow(&whole, len(label), len(encoded)-1)))
		}
	}
	assert.Greater(t, alone, 400)
	assert.Greater(t, tight, alone/2, "for a single label, the bound is mostly its very length")
}

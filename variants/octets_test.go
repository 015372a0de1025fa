package variants

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/idna"
)

func TestBoundsOnTheLengthOfALabels(t *testing.T) {
	random := rand.New(rand.NewPCG(3492, 1))
	tried := 0
	for range 20_000 {
		label, ascii := make([]rune, 1+random.IntN(40)), 0
		base, spread := 0xA1+random.Int32N(1<<random.IntN(15)), 1+random.Int32N(1<<random.IntN(18))
		share := random.IntN(4)
		for i := range label {
			if label[i] = base + random.Int32N(spread); random.IntN(4) < share || 0xD800 <= label[i] && label[i] <= 0xFFFF {
				label[i] = 'a'
				ascii++
			}
		}
		encoded, err := idna.Punycode.ToASCII(string(label))
		if err != nil {
			continue // too long for x/net
		}
		tried++
		require.LessOrEqual(t, shortestALabel(len(label), ascii), len(encoded), encoded)
		require.GreaterOrEqual(t, longestALabel(len(label), len(label)-ascii, slices.Max(label)), len(encoded), encoded)
	}
	require.Greater(t, tried, 10_000)
}

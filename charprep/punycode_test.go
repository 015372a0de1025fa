package charprep

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/idna"
)

func TestPunycodeAgreesWithXNet(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	blocks := []struct{ first, size rune }{{'a', 26}, {'-', 1}, {0x80, 0x80}, {0x4E00, 0x5000}, {0x10FF00, 0x100}}
	for range 20_000 {
		label := []rune{0xE4}
		for range random.IntN(maxLabel) {
			block := blocks[random.IntN(len(blocks))]
			label = append(label, block.first+random.Int32N(block.size))
		}
		random.Shuffle(len(label), func(i, j int) { label[i], label[j] = label[j], label[i] })

		want, err := idna.Punycode.ToASCII(string(label))
		require.NoError(t, err)
		require.Equal(t, want, string(appendASCII(nil, label)))
		decoded, ok := decodePunycode(nil, []rune(want[len(acePrefix):]))
		require.True(t, ok, want)
		require.Equal(t, label, decoded)
	}
}

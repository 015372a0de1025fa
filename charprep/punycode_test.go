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
	}
}

func TestDecodingJudgesNoLabel(t *testing.T) {
	for _, want := range []string{"\u0301a", "xn--ü", "a\uFFFD", "-ü-", "a\u200D"} {
		label, ok := decodeALabel(string(appendASCII(nil, []rune(want))))
		require.True(t, ok, want)
		require.Equal(t, want, string(label))
	}
	for _, given := range []string{string(appendASCII(nil, []rune{'a', 0xD800})), "xn--", "xn--a-", "xn--9", "xn--99999999999a"} {
		_, ok := decodeALabel(given)
		require.False(t, ok, given)
	}
}

func BenchmarkEncode(b *testing.B) {
	for _, label := range []string{"grüße", "中国互联网络", "مكتبةعامة"} {
		b.Run(label+"/ours", func(b *testing.B) {
			for runes, buf := []rune(label), make([]byte, 0, maxLabel); b.Loop(); {
				appendASCII(buf, runes)
			}
		})
		b.Run(label+"/library", func(b *testing.B) {
			for b.Loop() {
				_, _ = idna.Punycode.ToASCII(label)
			}
		})
	}
}

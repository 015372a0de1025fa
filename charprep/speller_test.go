package charprep_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
)

// One speller goes from label to label by small edits. Prepare, which keeps nothing, is the judge.
func TestSpellerOwesNothingToTheLastLabel(t *testing.T) {
	alphabets := [][]rune{[]rune("abn1-xüß"), []rune("ae\u0301é中𠀀A."), []rune("\u0628\u0627\u200C1-"), {'a', 'b', 'c', -1, 0xD800, 0x110000}}
	random := rand.New(rand.NewPCG(1, 2))
	var (
		speller  charprep.Speller
		label    []rune
		accepted int
	)
	for i := range 40_000 {
		profile := []charprep.Profile{charprep.IDNA2008, charprep.UTS46, charprep.Nameprep}[random.IntN(3)]
		parent := []string{"", ".example", ".中国", ".bücher.example"}[random.IntN(4)]
		like, err := profile.Prepare("ü" + parent)
		require.NoError(t, err)

		alphabet := alphabets[i/1000%len(alphabets)]
		label = label[:random.IntN(len(label)+1)]
		for range random.IntN([]int{4, 4, 4, 70}[random.IntN(4)]) {
			label = append(label, alphabet[random.IntN(len(alphabet))])
		}
		want, err := profile.Prepare(string(label) + parent)
		got, refusal := speller.WithLabel(like, label)
		if err != nil || want.Label() != string(label) {
			require.Error(t, refusal, "%v %+q", profile, label)
			continue
		}
		require.NoError(t, refusal, "%v %+q", profile, label)
		require.Equal(t, want, got)
		require.Equal(t, like.Parent(), got.Parent())
		accepted++
	}
	require.Greater(t, accepted, 5000)
}

func ExampleSpeller() {
	name, _ := charprep.IDNA2008.Prepare("café.example")
	var speller charprep.Speller
	for _, last := range "eèÉ" {
		other, err := speller.WithLabel(name, []rune{'c', 'a', 'f', last})
		fmt.Printf("%q %t\n", other.ASCII(), err == nil)
	}
	// Output:
	// "cafe.example" true
	// "xn--caf-8la.example" true
	// "" false
}

package charprep_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/idna"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/corpus"
)

func BenchmarkLabel(b *testing.B) {
	parent, err := charprep.IDNA2008.Prepare("a.example")
	require.NoError(b, err)
	works := []struct {
		name string
		do   func(string) error
	}{
		{"baseline", func(s string) error { _, err := idna.Registration.ToASCII(s); return err }},
		{"idna2008", func(s string) error { _, err := charprep.IDNA2008.Prepare(s); return err }},
		{"uts46", func(s string) error { _, err := charprep.UTS46.Prepare(s); return err }},
		{"WithLabel", func(s string) error { _, err := parent.WithLabel(s); return err }},
	}
	for _, path := range corpus.Glob(b, "bench/*.txt") {
		data, err := os.ReadFile(path)
		require.NoError(b, err)
		labels := strings.Fields(string(data))
		table := strings.Split(filepath.Base(path), "-")[3]
		for _, work := range works {
			b.Run(table+"/"+work.name, func(b *testing.B) {
				b.ReportAllocs()
				for i := 0; b.Loop(); i++ {
					if err := work.do(labels[i%len(labels)]); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

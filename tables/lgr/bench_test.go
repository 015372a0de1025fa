package lgr_test

import (
	"bytes"
	"encoding/xml"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables/lgr"
)

// BenchmarkChinese compares reading the largest real table with only splitting
// it into tokens. Parse includes one Check.
func BenchmarkChinese(b *testing.B) {
	data := corpus.Read(b, "tables/icann-2022/lgr-second-level-chinese-language-31may22-en.xml")
	table, err := lgr.Parse("zh.xml", data)
	require.NoError(b, err)

	b.Run("Tokens", func(b *testing.B) {
		for b.Loop() {
			var err error
			for decoder := xml.NewDecoder(bytes.NewReader(data)); err == nil; {
				_, err = decoder.Token()
			}
			require.ErrorIs(b, err, io.EOF)
		}
	})
	b.Run("Parse", func(b *testing.B) {
		for b.Loop() {
			_, err := lgr.Parse("zh.xml", data)
			require.NoError(b, err)
		}
	})
	b.Run("Check", func(b *testing.B) {
		for b.Loop() {
			require.NoError(b, table.Check())
		}
	})
}

package sqlstore_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
	"github.com/idnvar/idnvar/variants"
)

// awkward returns enough records for a load, in bundles of two, with text that
// means something to COPY, SQL or JSON.
func awkward(prefix string) (records []policy.Record, names []charprep.Name) {
	texts := []string{"", `\N`, "a\tb", "a\r\nb", "\n\\.\n", `\x41\`, `'); --`, `"$1?"`, "grüße"}
	for i := range 306 {
		names = append(names, must(charprep.IDNA2008.Prepare(fmt.Sprint(prefix, i, ".example"))))
		records = append(records, policy.Record{
			Name: names[i], Primary: names[i-i%2], Key: variants.Key("\x00\xff" + texts[i%len(texts)]), Status: policy.Active,
			Holder: policy.Holder{Registrar: "registrar", Registrant: texts[i%len(texts)]},
		})
	}
	return records, names
}

func TestLoading(t *testing.T) {
	test := func(t *testing.T, store *sqlstore.Store) {
		for prefix, s := range map[string]policy.Store{"own": store, "callers": callers{store}} {
			ctx := t.Context()
			records, names := awkward(prefix)
			holding := func(names []charprep.Name) (got []policy.Record) {
				require.NoError(t, s.Write(ctx, func(tx policy.Tx) (err error) {
					got, err = tx.Holding(ctx, names...)
					return err
				}))
				return got
			}
			insert := func(records []policy.Record) error {
				return s.Write(ctx, func(tx policy.Tx) error { return tx.Insert(ctx, records...) })
			}

			require.ErrorIs(t, insert(append(records, records[7])), policy.ErrDuplicate)
			require.ErrorIs(t, s.Write(ctx, func(tx policy.Tx) error {
				require.NoError(t, tx.Insert(ctx, records...))
				return sqlstore.ErrIsolation
			}), sqlstore.ErrIsolation)
			require.Empty(t, holding(names), "a write that fails keeps nothing")

			require.NoError(t, insert(records))
			require.Equal(t, records, holding(append(names[1:], names[5])))
			require.Equal(t, records[:250], holding(names[:249]))

			slices.Reverse(names)
			require.Equal(t, records, holding(names), "oldest first, in whatever order they are asked for")
			require.Equal(t, records, must(s.Holding(ctx, names...)), "outside a write too")
		}
	}
	t.Run("sqlite", func(t *testing.T) { test(t, open(t, filepath.Join(t.TempDir(), "names.db"))) })
	onEachLink(t, test)
}

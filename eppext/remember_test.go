package eppext_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A counter is a store that counts its reads, and is not live.
type counter struct {
	policy.Store
	reads *int
}

func (c counter) Sharing(ctx context.Context, q policy.Query) (policy.Index, []policy.Record, error) {
	*c.reads++
	return c.Store.Sharing(ctx, q)
}

func (c counter) Holding(ctx context.Context, names ...charprep.Name) ([]policy.Record, error) {
	*c.reads++
	return c.Store.Holding(ctx, names...)
}

type liveCounter struct {
	counter
	policy.LiveReader
}

func (c liveCounter) Gather(ctx context.Context, s policy.Span) ([]policy.State, []policy.Record, error) {
	*c.reads++
	return c.LiveReader.Gather(ctx, s)
}

type withStore struct {
	eppext.Repository
	store policy.Store
}

func (r withStore) Bundles() policy.Store { return r.store }

func TestACheckReadsEachKeyOnce(t *testing.T) {
	const file = "format = 1\nname = 'example'\ntables = ['fr', 'es', 'de']\n%s\n[[variant_zone]]\nname = 'test'"
	const query = "<i:domain><i:primary>%s.example</i:primary><i:var>%s.example</i:var><i:var>%s.example</i:var></i:domain>"
	for _, settings := range []string{"", "holder = 'registrar'", "conflicts = 'first-come'", "conflicts = 'block'", "require_language = true"} {
		for _, live := range []bool{true, false} {
			e, reads, perKey := embed(t, ""), 0, 2
			zone := must(policy.ParseZone(t.Context(), "zone.toml", fmt.Appendf(nil, file, settings)))
			e.handler.Zones = must(eppext.NewZones(zone))
			e.wrap = func(r eppext.Repository) eppext.Repository {
				c := counter{r.Bundles(), &reads}
				if live {
					perKey = 1
					return withStore{r, liveCounter{c, c.Store.(policy.LiveReader)}}
				}
				return withStore{r, c}
			}
			reply := e.must(epp.Success, "d", "check", gruesse+"<d:name>köln.test</d:name>")
			assert.Equal(t, 2, strings.Count(reply, `avail="1"`), settings)
			assert.Equal(t, map[bool]int{true: 1, false: 2 * perKey}[live], reads, settings)

			// Only the last table has these variants. One more read looks for the primary.
			reads = 0
			reply = e.must(epp.Success, "i", "check", fmt.Sprintf(query, "üxü", "uexue", "üxue"))
			assert.Equal(t, 3, strings.Count(reply, `avail="1"`), settings)
			assert.Equal(t, 1+perKey, reads, settings)
		}
	}
}

package policy_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/internal/memstore"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/tables"
)

func TestNoChoiceOfLanguageEscapesAConflict(t *testing.T) {
	related := []policy.Application{
		zt.Apply(ann, "probestück", "fr"), // under which it has no variant with ue
		zt.Apply(ann, "probestueck"),
		zt.Apply(ann, "probestueck", "fr"),
		zt.Apply(ann, "probestuéck", "fr"), // which shares only probestueck with the first
	}
	for _, conflicts := range []policy.Conflicts{policy.SameHolder, policy.Block} {
		for _, first := range related {
			r := newRegistry(t, policy.Config{Conflicts: conflicts})
			r.create(ann, first.Name.Label(), first.Languages...)
			for _, second := range related {
				want := policy.CodeRelated
				if second.Name == first.Name {
					want = policy.CodeTaken
				}
				second.Holder = bob
				r.refuses(second, want, first.Name.Label())
			}
			r.create(bob, "probestuck")
		}
	}
}

func TestNoSpellingEscapesAConflict(t *testing.T) {
	r := newRegistry(t, policy.Config{})
	r.create(ann, "grün", "de")
	for _, text := range []string{"XN--GRN-IOA.EXAMPLE", "GRU\u0308N.example", "Gruen。example"} {
		r.refuses(policy.Application{Name: prepare(t, charprep.UTS46, text), Holder: bob}, policy.CodeTaken, "grün")
	}
}

func TestSameHolderMayHaveOnlyWhatIsAllocatable(t *testing.T) {
	r := newRegistry(t, policy.Config{})
	r.create(ann, "café", "fr")
	r.refuses(zt.Apply(ann, "cafè", "fr"), policy.CodeNotAllocatable, "café")
	r.create(ann, "cafe")

	r.create(ann, "grün", "fr")
	r.refuses(zt.Apply(ann, "gruen", "de"), policy.CodeNotAllocatable, "grün")

	r.create(ann, "blue")
	assert.Equal(t, "blü", r.create(ann, "blü", "de"), "its recommended variant is the first domain")
}

func TestTheOldestDomainSaysWhatIsAllocatable(t *testing.T) {
	c := with(zt.Table("sv",
		"o allocatable ö", "o allocatable ô", "o blocked ø",
		"ö blocked o", "ö blocked ô", "ö allocatable ø"))
	r := newRegistry(t, c)
	r.create(ann, "o", "sv")
	r.create(ann, "ö", "sv")
	r.refuses(zt.Apply(ann, "ø", "sv"), policy.CodeNotAllocatable, "o")
	r.refusesUpdate(policy.CodeNotAllocatable, "o", "ö", "add ø")
	r.create(ann, "ô", "sv")
}

func TestAVariantIsCheckedAsCarefullyAsAPrimary(t *testing.T) {
	// ã brings á, which is related to the stranger's ä although ã is not.
	table := zt.Table("sv", "ã activated á", "á allocatable ä")
	r := newRegistry(t, with(table))
	r.create(bob, "ä")
	strict := r.reload(policy.Config{Tables: []*tables.Table{table}, RequireRecommended: true})
	strict.refuses(zt.Apply(ann, "ã"), policy.CodeRecommendedUnavailable, "á")
	assert.Equal(t, "ã", r.create(ann, "ã"))
	r.refusesUpdate(policy.CodeRelated, "ä", "ã", "add á")
}

func TestAHolderMustBePlainText(t *testing.T) {
	r := newRegistry(t, policy.Config{})
	r.create(ann, "eee")
	for _, bad := range []policy.Holder{{}, {Registrar: "a\x00"}, {Registrar: "a", Registrant: "\xff"}, {Registrar: strings.Repeat("a", 256)}} {
		_, err := r.Create(t.Context(), zt.Apply(bad, "free"))
		assertRefusal(t, err, policy.CodeNoHolder, "")
		_, err = r.ChangeHolder(t.Context(), zt.Name("eee"), bad)
		assertRefusal(t, err, policy.CodeNoHolder, "")
	}
}

func TestFirstCome(t *testing.T) {
	r := newRegistry(t, policy.Config{Conflicts: policy.FirstCome, Withheld: names("cafe")})
	r.create(bob, "gruen")
	r.reload(policy.Config{Conflicts: policy.FirstCome, RequireRecommended: true}).
		refuses(zt.Apply(ann, "grün"), policy.CodeRecommendedUnavailable, "gruen")
	d, err := r.Create(t.Context(), zt.Apply(ann, "grün"))
	require.NoError(t, err)
	require.Len(t, d.Offers, 1)
	assertRefusal(t, d.Offers[0].Refusal, policy.CodeTaken, "gruen")
	r.refuses(zt.Apply(ann, "café"), policy.CodeWithheld, "cafe")
	r.holds("ann: grün", "bob: gruen")
}

func TestVariantsAtCreate(t *testing.T) {
	for _, c := range []struct {
		config   policy.Config
		explicit []string
		want     string
	}{
		{want: "süß süss suess sueß"},
		{config: policy.Config{StartReserved: true}, want: "süß [süss] [suess] [sueß]"},
		{config: policy.Config{MaxActive: new(1)}, want: "süß süss [suess] [sueß]"},
		{config: policy.Config{MaxVariants: new(0)}, want: "süß"},
		{config: policy.Config{MaxVariants: new(2)}, explicit: []string{"suess", "suess"}, want: "süß suess süss"},
		{config: policy.Config{MaxLength: 4}, want: "süß süss sueß"},
		{config: policy.Config{RefuseASCII: true, RequireRecommended: true, MaxVariants: new(3)}, want: "süß süss suess sueß"},
	} {
		a := zt.Apply(ann, "süß")
		a.Variants = names(c.explicit...)
		d, err := newRegistry(t, c.config).Create(t.Context(), a)
		require.NoError(t, err)
		assert.Equal(t, c.want, zt.Describe(d.Bundle))
	}

	for variant, code := range map[string]policy.Code{"cafè": policy.CodeNotAllocatable, "tea": policy.CodeNotVariant} {
		a := zt.Apply(ann, "café")
		a.Variants = names("cafe", variant)
		newRegistry(t, policy.Config{}).refuses(a, code, "café")
	}
}

func TestAHugeRecommendedSetIsCutToTheBundle(t *testing.T) {
	label := strings.Repeat("é", 30) // 2^30 allocatable variants
	d, err := newRegistry(t, policy.Config{RecommendAllocatable: true}).Create(t.Context(), zt.Apply(ann, label))
	require.NoError(t, err)
	assert.True(t, d.Truncated)
	assert.Len(t, d.Bundle.Variants, 100)

	newRegistry(t, policy.Config{RecommendAllocatable: true, RequireRecommended: true}).
		refuses(zt.Apply(ann, label), policy.CodeTooManyVariants, "")
}

func TestPromotedVariantKeepsTheLanguagesThatAcceptIt(t *testing.T) {
	r := newRegistry(t, policy.Config{RequireLanguage: true, RequireRecommended: true})
	r.create(ann, "gruen", "de", "fr")
	r.create(ann, "blue")
	for primary, c := range map[string]struct{ variant, table string }{"gruen": {"gruén", "fr"}, "blue": {"blü", "de"}} {
		u, err := r.update(primary, "promote "+c.variant)
		require.NoError(t, err)
		require.Len(t, u.Promoted[0].Tables, 1)
		assert.EqualValues(t, c.table, u.Promoted[0].Tables[0].Name)
	}
}

func TestCheckVariants(t *testing.T) {
	r := newRegistry(t, policy.Config{})
	r.create(ann, "éé", "fr")
	r.updates("éé", "add ee", "promote ée")
	offers, err := r.CheckVariants(t.Context(), zt.Name("éé"), names("eé", "ee", "ée", "èè", "other", "éé", "eé.sub")...)
	require.NoError(t, err)
	codes := make([]policy.Code, len(offers))
	for i, offer := range offers {
		if offer.Refusal != nil {
			codes[i] = offer.Refusal.Code
		}
	}
	assert.Equal(t, []policy.Code{
		"", policy.CodeTaken, policy.CodeTaken, policy.CodeNotAllocatable, policy.CodeNotVariant, policy.CodeIsPrimary, policy.CodeOutsideZone,
	}, codes)
}

func TestChangeOfHolderMovesTheConnectedGroup(t *testing.T) {
	// A chain whose ends are not related, and a name with their key but outside it.
	chain := zt.Table("sv", "à allocatable á", "á allocatable â", "â allocatable ã", "ä allocatable å", "æ allocatable å", "æ allocatable à")
	for _, c := range []struct {
		config policy.Config
		to     policy.Holder
		want   []string
	}{
		{policy.Config{}, cem, []string{"cem: à", "cem: á", "cem: â ã"}},
		{policy.Config{}, bob, []string{"bob: à", "bob: á", "bob: â ã"}},
		{policy.Config{HolderIsRegistrar: true}, cem, []string{"cem: à", "ann: á", "ann: â ã"}},
		{policy.Config{HolderIsRegistrar: true}, bob, []string{"bob: à"}},
		{policy.Config{Conflicts: policy.FirstCome}, cem, []string{"cem: à"}},
	} {
		c.config.Tables = []*tables.Table{chain}
		r := newRegistry(t, c.config)
		for _, label := range []string{"à", "á", "â", "ä"} {
			r.create(ann, label)
		}
		r.updates("â", "add ã")
		together, err := r.Together(t.Context(), zt.Name("à"))
		require.NoError(t, err)
		moved, err := r.ChangeHolder(t.Context(), zt.Name("à"), c.to)
		require.NoError(t, err)
		assert.Equal(t, c.want, describe(moved))
		if c.to == cem {
			assert.Len(t, together, len(moved))
		}
		for _, b := range moved {
			assert.Equal(t, c.to.Registrar, b.Holder.Registrar)
		}
		assert.Subset(t, r.all(), append(c.want, "ann: ä"))
	}
}

type counting struct {
	policy.Store
	queries int
}

func (c *counting) Sharing(ctx context.Context, q policy.Query) (policy.Index, []policy.Record, error) {
	c.queries++
	return new(memstore.Store).Sharing(ctx, q)
}

func TestACheckMakesOneQuery(t *testing.T) {
	for _, label := range []string{"plain", "café", strings.Repeat("é", 34)} { // the last has 1.7e16 variants
		store := &counting{} // any other call panics
		d, err := policy.NewLedger(zt.Zone(t, policy.Config{RecommendAllocatable: true}), store).Check(t.Context(), zt.Apply(ann, label))
		require.NoError(t, err)
		assert.Nil(t, d.Refusal)
		assert.Equal(t, 1, store.queries)
	}
}

func TestACrowdedKeyNeverGivesAWrongAnswer(t *testing.T) {
	crowd := make([]policy.Record, policy.MaxSharing+1)
	for i := range crowd {
		crowd[i] = policy.Record{Name: zt.Name("uuuu" + zt.Crowd(i)), Holder: bob}
	}
	decide := func(conflicts policy.Conflicts, label string, registered []policy.Record) policy.Decision {
		e, err := zt.Zone(t, policy.Config{Tables: []*tables.Table{zt.Erasing()}, Conflicts: conflicts}).Evaluate(zt.Name(label))
		require.NoError(t, err)
		require.Equal(t, e.Key(), zt.Zone(t, with(zt.Erasing())).Key(crowd[1].Name))
		return e.Decide(ann, registered)
	}
	last, free := "üuuu"+zt.Crowd(9_999), "üüüü"+zt.Crowd(10_000)
	assertRefusal(t, decide(policy.SameHolder, last, crowd[:10_000]).Refusal, policy.CodeRelated, crowd[9_999].Name.Label())

	d := decide(policy.SameHolder, free, crowd[:10_000])
	require.Nil(t, d.Refusal)
	require.Len(t, d.Offers, 15)
	assert.Nil(t, d.Offers[0].Refusal)
	assertRefusal(t, d.Offers[14].Refusal, policy.CodeCrowded, "")

	for _, conflicts := range []policy.Conflicts{policy.SameHolder, policy.FirstCome} {
		assertRefusal(t, decide(conflicts, crowd[policy.MaxSharing].Name.Label(), crowd).Refusal, policy.CodeCrowded, "")
	}
}

func TestBundlesPagesThroughAll(t *testing.T) {
	for _, n := range []int{0, 500, 501} {
		r := newRegistry(t, policy.Config{})
		require.NoError(t, r.Import(t.Context(), zt.Portfolio(n, func(i int) policy.Existing {
			return policy.Existing{Name: zt.Name(fmt.Sprint("n", i)), Holder: ann}
		}), nil))
		assert.Len(t, r.all(), n)
	}
}

func TestPreviewZoneHasNoLedger(t *testing.T) {
	ledger := policy.NewLedger(policy.ForTables(), &memstore.Store{})
	_, err := ledger.Create(t.Context(), zt.Apply(ann, "a"))
	require.ErrorContains(t, err, "ForTables")
	require.ErrorContains(t, ledger.Reindex(t.Context(), nil), "ForTables")
}

func TestGoroutinesShareAZoneAndAStore(t *testing.T) {
	r := newRegistry(t, policy.Config{})
	var applicants sync.WaitGroup
	for i, label := range []string{"gruße", "grusse", "grüsse", "grueße"} {
		applicants.Go(func() {
			for round := range 10 {
				name, holder := fmt.Sprint(label, round), policy.Holder{Registrar: "north", Registrant: fmt.Sprint(i)}
				if _, err := r.Create(t.Context(), zt.Apply(holder, name)); policy.CodeOf(err) == "" {
					_, moving := r.ChangeHolder(t.Context(), zt.Name(name), policy.Holder{Registrar: "south", Registrant: holder.Registrant})
					assert.NoError(t, errors.Join(err, moving))
				}
			}
		})
	}
	applicants.Wait()
	assert.Len(t, r.all(), 20, "one of each related pair")
}

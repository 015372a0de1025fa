package policy_test

import (
	"context"
	"fmt"
	"strings"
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

func TestANewNameMayTouchTwoHolders(t *testing.T) {
	r := newRegistry(t, with(zt.Table("sv", "à allocatable á", "â allocatable ä", "ã allocatable á", "ã allocatable ä", "à allocatable ã")))
	r.create(ann, "á")
	r.create(bob, "ä")
	r.refuses(zt.Apply(ann, "ã"), policy.CodeRelated, "ä")
	r.refuses(zt.Apply(bob, "ã"), policy.CodeRelated, "á")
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

func TestWhoCountsAsTheSameHolder(t *testing.T) {
	unknown := policy.Holder{Registrar: "north"}
	r := newRegistry(t, policy.Config{})
	r.create(unknown, "cafe")
	r.refuses(zt.Apply(unknown, "café"), policy.CodeRelated, "cafe")
	r.updates("cafe", "promote café")

	r = newRegistry(t, policy.Config{HolderIsRegistrar: true})
	r.create(ann, "eee")
	r.create(bob, "éee")
	r.create(unknown, "eée")
	r.refuses(zt.Apply(cem, "eeé"), policy.CodeRelated, "eee")

	for _, bad := range []policy.Holder{{}, {Registrar: "a\x00"}, {Registrar: "a", Registrant: "\xff"}, {Registrar: strings.Repeat("a", 256)}} {
		_, err := r.Create(t.Context(), zt.Apply(bad, "free"))
		assertRefusal(t, err, policy.CodeNoHolder, "")
		_, err = r.ChangeHolder(t.Context(), zt.Name("eee"), bad)
		assertRefusal(t, err, policy.CodeNoHolder, "")
	}
}

func TestBlock(t *testing.T) {
	r := newRegistry(t, policy.Config{Conflicts: policy.Block, MaxActive: new(0)})
	assert.Equal(t, "grün [gruen]", r.create(ann, "grün"))
	r.refuses(zt.Apply(ann, "gruén"), policy.CodeRelated, "grün")
	r.refusesUpdate(policy.CodeRelated, "grün", "grün", "promote gruen")
	r.refusesUpdate(policy.CodeTooManyActive, "", "grün", "activate gruen")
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

func TestUpdate(t *testing.T) {
	r := newRegistry(t, policy.Config{MaxVariants: new(3), MaxActive: new(2)})
	r.create(ann, "éé", "fr")
	r.updates("éé", "add ee", "reserve eé", "add ée")
	r.holds("ann: éé ee [eé] ée")

	r.refusesUpdate(policy.CodeTooManyActive, "", "éé", "activate eé")
	r.refusesUpdate(policy.CodeTaken, "éé", "éé", "add ee")
	r.refusesUpdate(policy.CodeNotAllocatable, "éé", "éé", "remove ee", "add èè")
	r.refusesUpdate(policy.CodeNotAllocatable, "éé", "éé", "promote èè")
	r.refusesUpdate(policy.CodeNotVariant, "éé", "éé", "promote ee", "promote other")
	r.refusesUpdate(policy.CodeNotFound, "éé", "éé", "remove ee", "remove ee")
	r.refusesUpdate(policy.CodeIsPrimary, "", "éé", "reserve éé")
	r.refusesUpdate(policy.CodeNotPrimary, "éé", "ee", "remove eé")
	r.refusesUpdate(policy.CodeNotFound, "", "absent", "remove eé")
	r.reload(policy.Config{MaxVariants: new(2)}).refusesUpdate(policy.CodeTooManyVariants, "", "éé", "remove ee", "add ee")

	r.updates("éé", "promote ee", "activate eé")
	r.holds("ann: éé eé ée", "ann: ee")
	r.refusesUpdate(policy.CodeTaken, "ee", "éé", "remove eé", "add ee")

	gone, err := r.Delete(t.Context(), zt.Name("éé"))
	require.NoError(t, err)
	assert.Equal(t, "éé eé ée", zt.Describe(gone))
	r.holds("ann: ee")
	r.refuses(zt.Apply(bob, "éé"), policy.CodeRelated, "ee")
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

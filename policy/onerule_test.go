package policy_test

import (
	"errors"
	"fmt"
	"reflect"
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

func TestARecordThatCannotBeJudgedRefusesTheName(t *testing.T) {
	bare, other := prepare(t, charprep.IDNA2008, "gruen"), prepare(t, charprep.IDNA2008, "gruen.test")
	for _, conflicts := range []policy.Conflicts{policy.SameHolder, policy.Block, policy.FirstCome} {
		zone := zt.Zone(t, policy.Config{Conflicts: conflicts})
		e, err := zone.Evaluate(zt.Name("grün"))
		require.NoError(t, err)
		for _, record := range []policy.Record{{}, {Name: bare}, {Primary: zt.Name("gruen")}, {Name: zt.Name("gruén"), Primary: bare}, {Name: other, Primary: zt.Name("x")}} {
			d := e.Decide(ann, []policy.Record{record})
			assertRefusal(t, d.Refusal, policy.CodeBadRecord, "")
			assert.Contains(t, d.Refusal.Error(), "record 1")
			assertRefusal(t, d.Offers[0].Refusal, policy.CodeBadRecord, "")
		}
		assert.Nil(t, e.Decide(ann, []policy.Record{{Name: other, Holder: bob}}).Refusal, "another zone's name")

		for _, name := range []charprep.Name{{}, bare} {
			_, err := zone.Related(zt.Name("grün"), name)
			assert.Error(t, err)
		}
	}
}

// fill creates domains with 100 variants each on the key of "bank" until holder(i) is
// held back, and returns the records.
func fill(t *testing.T, zone *policy.Zone, records []policy.Record, holder func(i int) policy.Holder) []policy.Record {
	for i := len(records); ; i++ {
		label := strings.Repeat("e", 7+i%10) + "b" + strings.Repeat("e", i/10%10) + "a" + strings.Repeat("e", i/100%10) + "nk" + strings.Repeat("e", i/1000)
		e, err := zone.Evaluate(zt.Name(label), "fr")
		require.NoError(t, err)
		d := e.Decide(holder(i), records)
		if policy.CodeOf(d.Refusal) == policy.CodeTaken {
			continue
		}
		if d.Refusal != nil || len(d.Bundle.Variants) < 4 {
			return records
		}
		records = append(records, zone.Records(d.Bundle)...)
	}
}

func TestTheLimitFallsOnWhoeverFillsAKey(t *testing.T) {
	// Under first-come the limits are the same, and the test need not compare names.
	zone := zt.Zone(t, policy.Config{Conflicts: policy.FirstCome, RecommendAllocatable: true, Tables: []*tables.Table{zt.Erasing(), zt.French()}})
	decide := func(holder policy.Holder, label string, records []policy.Record) *policy.Error {
		e, err := zone.Evaluate(zt.Name(label))
		require.NoError(t, err)
		require.Equal(t, records[0].Key, e.Key())
		return e.Decide(holder, records).Refusal
	}
	records := fill(t, zone, nil, func(int) policy.Holder { return ann })
	assert.Len(t, records, 1177)
	assertRefusal(t, decide(ann, "bank", records), policy.CodeCrowded, "")
	assert.Nil(t, decide(bob, "bank", records))

	records = fill(t, zone, records, func(i int) policy.Holder { return policy.Holder{Registrar: "north", Registrant: fmt.Sprint(i)} })
	assert.Len(t, records, 4001)
	assert.Nil(t, decide(bob, "bank", records), "the registrar's other customers")
	assert.Nil(t, decide(cem, "bank", records))
}

func TestAnUpdateStaysWithinTheHoldersShare(t *testing.T) {
	r := newRegistry(t, with(zt.Erasing()))
	require.NoError(t, r.Import(t.Context(), zt.Portfolio(1176, func(i int) policy.Existing {
		return policy.Existing{Name: zt.Name("uu" + zt.Crowd(i)), Holder: ann}
	}), nil))
	primary, rest := "uu"+zt.Crowd(0), zt.Crowd(0)
	r.refusesUpdate(policy.CodeCrowded, "", primary, "add üu"+rest, "add uü"+rest)
	r.updates(primary, "add üu"+rest)
	r.refusesUpdate(policy.CodeCrowded, "", primary, "promote uü"+rest)
	r.updates(primary, "reserve üu"+rest, "activate üu"+rest, "remove üu"+rest)
}

func TestLegacyNamesAreHeldButNeverCreated(t *testing.T) {
	r := newRegistry(t, policy.Config{})
	for _, text := range []string{"ab--cd.example", "xn--ls8h.example", "xn--n3h.example"} {
		name := prepare(t, charprep.Legacy, text)
		r.refuses(policy.Application{Name: name, Holder: ann}, policy.CodeInvalid, "")
		var got policy.Imported
		require.NoError(t, r.Import(t.Context(), zt.Portfolio(1, func(int) policy.Existing { return policy.Existing{Name: name, Holder: ann} }),
			func(i policy.Imported) { got = i }))
		assert.Equal(t, policy.Added, got.Outcome)
		assertRefusal(t, got.Problem, policy.CodeInvalid, "")
		moved, err := r.ChangeHolder(t.Context(), name, bob)
		require.NoError(t, err)
		assert.Len(t, moved, 1)
		_, err = r.Delete(t.Context(), name)
		require.NoError(t, err)
	}
	r.holds()
	_, err := policy.NewZone(policy.Config{Name: prepare(t, charprep.Legacy, "example"), Tables: []*tables.Table{zt.German()}})
	assert.ErrorContains(t, err, "not for registration")
}

func TestAFreeNamesRefusalIsSafeToAsk(t *testing.T) {
	d, err := newRegistry(t, policy.Config{}).Check(t.Context(), zt.Apply(policy.Holder{}, "free"))
	require.NoError(t, err)
	assert.Empty(t, policy.CodeOf(d.Refusal))
	assert.Empty(t, d.Refusal.Reason())
	assert.False(t, errors.Is(d.Refusal, policy.ErrReindex))
}

func TestCheckRefusesTheHoldersThatCreateDoes(t *testing.T) {
	r := newRegistry(t, policy.Config{})
	for _, bad := range []policy.Holder{{Registrant: "a"}, {Registrar: "a\x00"}, {Registrar: "a", Registrant: "\xff"}} {
		r.refuses(zt.Apply(bad, "free"), policy.CodeNoHolder, "")
	}
}

func TestWithholdingLeavesTheZoneAsItWas(t *testing.T) {
	zone := zt.Zone(t, policy.Config{Withheld: names("cafe")})
	more := zone.Withholding(zt.Name("koeln"), zt.Name("gruen"))
	for label, conflict := range map[string]string{"café": "cafe", "grün": "gruen"} {
		_, err := more.Validate(zt.Name(label))
		assertRefusal(t, err, policy.CodeWithheld, conflict)
	}
	_, err := zone.Validate(zt.Name("grün"))
	assert.NoError(t, err)
}

func TestRelatedIgnoresHoldersAndTheConflictPolicy(t *testing.T) {
	r := newRegistry(t, policy.Config{Conflicts: policy.FirstCome})
	r.create(ann, "grün")
	r.create(bob, "gruén")
	r.create(cem, "other")
	related, err := r.Related(t.Context(), zt.Name("gruen"))
	require.NoError(t, err)
	assert.Equal(t, []string{"ann: grün gruen", "bob: gruén"}, describe(related))
}

func TestTheCoresCreateNeedsAHolderAndACheckDoesNot(t *testing.T) {
	e, err := zt.Zone(t, policy.Config{}).Evaluate(zt.Name("grün"))
	require.NoError(t, err)
	assert.Nil(t, e.Decide(policy.Holder{}, nil).Refusal)
	d := e.Create(policy.Holder{}, nil)
	assertRefusal(t, d.Refusal, policy.CodeNoHolder, "")
	assert.Zero(t, d.Bundle)
}

func TestATransferTakesOnlyWhatWasAgreed(t *testing.T) {
	r := newRegistry(t, policy.Config{})
	r.create(ann, "grüße")
	r.updates("grüße", "promote grüsse")
	_, err := r.Transfer(t.Context(), policy.Transfer{Name: zt.Name("grüße"), To: cem, Agreed: names("grüße")})
	assertRefusal(t, err, policy.CodeNotAgreed, "grüsse")
	moved, err := r.Transfer(t.Context(), policy.Transfer{Name: zt.Name("grüße"), To: cem, Agreed: names("grüsse", "grüße")})
	require.NoError(t, err)
	assert.Len(t, moved, 2)
}

func TestATransferNeverMovesPartOfADomain(t *testing.T) {
	registered := []policy.Record{{Name: zt.Name("grün"), Holder: ann}, {Name: zt.Name("gruen"), Primary: zt.Name("absent"), Holder: ann}}
	_, err := zt.Zone(t, policy.Config{}).Transfer(t.Context(), policy.Transfer{Name: zt.Name("grün"), To: bob}, registered)
	assertRefusal(t, err, policy.CodeBadRecord, "absent")
}

func TestEveryNameIsOutsideTheZeroZone(t *testing.T) {
	zone := new(policy.Zone)
	_, err := zone.Evaluate(zt.Name("a"))
	assertRefusal(t, err, policy.CodeOutsideZone, "")
	_, err = policy.NewLedger(zone, &memstore.Store{}).Check(t.Context(), zt.Apply(ann, "a"))
	require.NoError(t, err)
	require.Error(t, policy.NewLedger(zone, &memstore.Store{}).Reindex(t.Context(), nil))

	samples := []any{t.Context(), zt.Name("a"), policy.Bundle{Primary: zt.Name("a")}, []policy.Record{{Name: zt.Name("a")}}}
	for method, call := range reflect.ValueOf(zone).Methods() {
		var args []reflect.Value
		for in := range call.Type().Ins() {
			args = append(args, reflect.Zero(in))
			for _, sample := range samples {
				if reflect.TypeOf(sample).AssignableTo(in) {
					args[len(args)-1] = reflect.ValueOf(sample)
				}
			}
		}
		if call.Type().IsVariadic() {
			args = args[:len(args)-1]
		}
		assert.NotPanics(t, func() { call.Call(args) }, method.Name)
	}
}

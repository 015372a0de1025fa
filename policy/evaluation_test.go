package policy_test

import (
	"errors"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

type languages = []policy.Language

func TestSets(t *testing.T) {
	plain := zt.Table("sv", "ü activated y", "y allocatable ü", "ü allocatable ue", "ue allocatable ü")
	for _, c := range []struct {
		config                        policy.Config
		label                         string
		languages                     languages
		tables, recommended, reserved string
	}{
		{label: "grüße", languages: languages{"de"}, tables: "de", recommended: "grüsse grueße gruesse"},
		{label: "grün", languages: languages{"ger", "DE-at", "undefined"}, tables: "de", recommended: "gruen"},
		{label: "grün", tables: "de", recommended: "gruen"},
		{label: "grün", languages: languages{"fr"}, tables: "fr"},
		{label: "café", languages: languages{"undefined"}, tables: "fr", reserved: "cafe cafè"},
		{label: "gruen", languages: languages{"de"}, tables: "de", reserved: "grün"},
		{label: "gruen", reserved: "grün gruén"},
		{config: policy.Config{RecommendAllocatable: true}, label: "café", tables: "fr", recommended: "cafe", reserved: "cafè"},
		{config: policy.Config{RecommendAllocatable: true}, label: "cafe", reserved: "café"},
		{config: with(plain, zt.German()), label: "grün", tables: "sv", recommended: "gryn", reserved: "gruen"},
		{config: with(plain, zt.German()), label: "grün", languages: languages{"sv", "de"}, tables: "sv de", recommended: "gryn gruen"},
		{config: with(zt.Table("und-Latn", "ü")), label: "grün", languages: languages{"latn"}, tables: "und-Latn"},
	} {
		e, err := zt.Zone(t, c.config).Evaluate(zt.Name(c.label), c.languages...)
		require.NoError(t, err, c)
		sets, err := e.Sets(0)
		require.NoError(t, err)
		assert.Equal(t, zt.Name(c.label), sets.Primary.Name)
		assert.ElementsMatch(t, strings.Fields(c.recommended), labels(sets.Recommended), c)
		assert.ElementsMatch(t, strings.Fields(c.reserved), labels(sets.Reserved), c)
		assert.False(t, sets.Truncated)
		var applied []string
		for _, ref := range e.Tables() {
			applied = append(applied, string(ref.Name))
		}
		assert.Equal(t, c.tables, strings.Join(applied, " "), c)
	}
}

func TestSetsAreCutAtTheLimit(t *testing.T) {
	zone := zt.Zone(t, policy.Config{})
	for limit, want := range map[int][]string{1: {"cafe"}, 2: {"cafe", "cafè"}, 3: {"cafe", "cafè"}} {
		e, err := zone.Evaluate(zt.Name("café"))
		require.NoError(t, err)
		sets, err := e.Sets(limit)
		require.NoError(t, err)
		assert.Equal(t, want, labels(sets.Reserved), "allocatable first")
		assert.Equal(t, limit == 1, sets.Truncated)
	}
}

// blocking returns a table under which any label with ø is itself blocked.
func blocking() *tables.Table { return zt.Table("da", "ø blocked ø", "ü") }

func TestValidate(t *testing.T) {
	withheld := policy.Config{Withheld: names("grün", "cafe")}
	for _, c := range []struct {
		config    policy.Config
		label     string
		languages languages
		code      policy.Code
		conflict  string
	}{
		{label: "a.b", code: policy.CodeOutsideZone},
		{label: "señor", code: policy.CodeInvalid},
		{label: "größe", languages: languages{"de"}, code: policy.CodeInvalid},
		{label: "süß", languages: languages{"de", "fr"}, code: policy.CodeInvalid},
		{label: "grün", languages: languages{"es"}, code: policy.CodeUnknownLanguage},
		{label: "plain", languages: languages{"no such"}, code: policy.CodeUnknownLanguage},
		{config: with(blocking()), label: "øl", code: policy.CodeBlocked},
		{config: with(blocking(), zt.Table("nb", "ø")), label: "øl"},
		{config: with(blocking(), zt.Table("nb", "ø")), label: "øl", languages: languages{"nb", "da"}, code: policy.CodeBlocked},
		{config: policy.Config{RequireLanguage: true}, label: "grün", languages: languages{"undefined"}, code: policy.CodeLanguageRequired},
		{config: policy.Config{RequireLanguage: true}, label: "gruen"},
		{config: policy.Config{RefuseASCII: true}, label: "gruen", languages: languages{"de"}, code: policy.CodeASCII},
		{config: policy.Config{MinLength: 4, MaxLength: 4}, label: "grün"},
		{config: policy.Config{MinLength: 4}, label: "süß", code: policy.CodeTooShort},
		{config: policy.Config{MaxLength: 4}, label: "gruen", code: policy.CodeTooLong},
		{config: withheld, label: "grün", languages: languages{"fr"}, code: policy.CodeWithheld, conflict: "grün"},
		{config: withheld, label: "gruen", code: policy.CodeWithheld, conflict: "grün"},
		{config: withheld, label: "cafè", code: policy.CodeWithheld, conflict: "cafe"},
		{config: withheld, label: "cafes"},
	} {
		zone := zt.Zone(t, c.config)
		_, err := zone.Validate(zt.Name(c.label), c.languages...)
		_, again := zone.Evaluate(zt.Name(c.label), c.languages...)
		assert.Equal(t, err, again)
		if c.code == "" {
			assert.NoError(t, err, c)
		} else {
			assertRefusal(t, err, c.code, c.conflict)
		}
	}
}

func TestRefusalSaysWhereAndWhatWouldAccept(t *testing.T) {
	zone := zt.Zone(t, policy.Config{})
	_, err := zone.Validate(zt.Name("café"), "de")
	refusal, _ := errors.AsType[*policy.Error](err)
	assert.Equal(t, languages{"fr"}, refusal.Accepting)

	_, err = zone.Validate(zt.Name("éléñ"))
	cause, _ := errors.AsType[*variants.Error](err)
	assert.Equal(t, []any{"fr", 'ñ', 4}, []any{cause.Table, cause.Rune, cause.Position}, "the table that reads furthest")
}

func TestNamesTakeTheZonesProfile(t *testing.T) {
	zone := zt.Zone(t, policy.Config{})
	primary, err := zone.Validate(prepare(t, charprep.UTS46, "GRÜN.Example"))
	require.NoError(t, err)
	assert.Equal(t, zt.Name("grün"), primary.Name)

	old := zt.Zone(t, policy.Config{Name: prepare(t, charprep.Nameprep, "example")})
	_, err = old.Validate(zt.Name("süß"))
	assertRefusal(t, err, policy.CodeInvalid, "") // not süss, which is another name

	_, err = zone.Validate(charprep.Name{})
	assertRefusal(t, err, policy.CodeOutsideZone, "")
	assert.NotRegexp(t, "^:", err.Error(), "there is no name to begin the message with")
}

func TestARefusalHasNoRecords(t *testing.T) {
	zone := zt.Zone(t, policy.Config{})
	e, err := zone.Evaluate(zt.Name("grün"))
	require.NoError(t, err)
	taken := zone.Records(e.Decide(zt.Ann, nil).Bundle)
	require.NotEmpty(t, taken)
	assert.Empty(t, zone.Records(e.Decide(zt.Bob, taken).Bundle))
}

func TestASCIILabelInAnIDNZoneIsPlain(t *testing.T) {
	zone := zt.Zone(t, policy.Config{Name: prepare(t, charprep.IDNA2008, "рф"), RequireLanguage: true})
	_, err := zone.Validate(prepare(t, charprep.IDNA2008, "plain.рф"))
	assert.NoError(t, err)
}

func TestForTables(t *testing.T) {
	zone := policy.ForTables(zt.Zone(t, with(blocking(), zt.Table("nb", "ø", "a activated b"))).Compiled()...)
	e, err := zone.Evaluate(prepare(t, charprep.UTS46, "øl.any.where"))
	require.NoError(t, err)
	assert.Equal(t, tables.Blocked, e.Primary().Disposition)
	assertRefusal(t, e.Decide(ann, nil).Refusal, policy.CodeBlocked, "")

	e, err = zone.Evaluate(prepare(t, charprep.UTS46, "al"))
	require.NoError(t, err)
	sets, err := e.Sets(0)
	require.NoError(t, err)
	assert.Equal(t, []string{"bl"}, labels(sets.Recommended))

	_, err = zone.Validate(zt.Name("ü"))
	assertRefusal(t, err, policy.CodeInvalid, "")
}

func TestChars(t *testing.T) {
	e, err := zt.Zone(t, policy.Config{}).Evaluate(zt.Name("euesüü"), "de", "fr")
	require.NoError(t, err)
	chars, err := e.Chars()
	require.NoError(t, err)
	assert.Equal(t, []policy.Char{{"e", []string{"é"}}, {"ue", []string{"ü"}}, {"ü", []string{"ue"}}}, chars)
}

func TestValidateDoesNotAllocate(t *testing.T) {
	zone, name := zt.Zone(t, policy.Config{MinLength: 2}), zt.Name("grün")
	preview := policy.ForTables(zone.Compiled()[0])
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		_, _ = zone.Validate(name, "de")
		_, _ = zone.Validate(name)
		_, _ = preview.Validate(name)
	}))
}

func TestNewZoneReportsEveryMistake(t *testing.T) {
	_, err := policy.NewZone(policy.Config{
		Tables: []*tables.Table{zt.German(), nil, zt.German()}, Conflicts: "never", MinLength: -1, MaxActive: new(101),
	})
	mistakes, _ := errors.AsType[tables.Mistakes](err)
	assert.Len(t, mistakes, 6, "%v", err)
}

func TestNoDatabaseDriverIsImported(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("the go command is not installed")
	}
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	require.NoError(t, err)
	require.Contains(t, string(out), "idnvar/variants")
	assert.NotRegexp(t, "database/sql|sqlite|pgx|goose", string(out))
}

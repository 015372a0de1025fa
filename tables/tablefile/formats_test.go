package tablefile_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
	"github.com/idnvar/idnvar/tables/lgr"
	"github.com/idnvar/idnvar/tables/tablefile"
)

func parse(t *testing.T, text string) (*tables.Table, string) {
	t.Helper()
	table, warnings, err := tablefile.Parse("t", []byte(text), tablefile.Options{})
	require.NoError(t, err, text)
	if len(warnings) == 0 {
		return table, ""
	}
	return table, fmt.Sprint(warnings)
}

func gzipped(t *testing.T, data []byte) []byte {
	var out bytes.Buffer
	w, err := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	require.NoError(t, err)
	_, err = w.Write(data)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return out.Bytes()
}

func TestGzip(t *testing.T) {
	for format, text := range formats {
		want, _ := parse(t, text)
		got, _ := parse(t, string(gzipped(t, []byte(text))))
		assert.Equal(t, want, got, format)
	}
	_, _, err := tablefile.Parse("t", gzipped(t, make([]byte, tables.MaxFileSize+1)), tablefile.Options{})
	tabletest.RequireMistake(t, err, 0, "unpacks to more than the limit of 32 MiB")
}

func idntable(meta, data string) string {
	return `<idntable xmlns="http://www.iana.org/idn-tables/0.1"><meta>` + meta + "</meta>\n<data>" + data + "</data></idntable>"
}

func TestIDNTableTypes(t *testing.T) {
	const pair = `<char cp="56FD"><var cp="570B" type="%s"/><var cp="570B" type="%[3]s"/></char><char cp="570B"><var cp="56FD" type="%[2]s"/></char>
		<char cp="95E8"><var cp="9580" type="%[1]s"/></char><char cp="9580"><var cp="95E8" type="%[2]s"/></char>`
	for types, activated := range map[[3]string][]string{
		{"character", "character", "character"}:       nil,
		{"character", "preferred", "character"}:       {"国门"},
		{"column3", "column2", "column3"}:             {"国门"},
		{"preferred-tc", "preferred-sc", "character"}: {"国门", "國門"},
		{"column3", "column2", "column4"}:             {"国门", "國門"},
	} {
		table, _ := parse(t, idntable("", fmt.Sprintf(pair, types[0], types[1], types[2])))
		sets, err := tabletest.Sets(t, "国門", table)
		require.NoError(t, err)
		assert.Equal(t, activated, sets[tables.Activated], types)
		assert.Len(t, sets[tables.Allocatable], 3-len(activated), types)
		text, _ := tabletest.ThroughTOML(t, table)
		assert.NotContains(t, text, "[[", "the short form says it all")
	}

	table, _ := parse(t, idntable("", `<char cp="0061"><var cp="0062"/></char>`))
	sets, err := tabletest.Sets(t, "a", table)
	require.NoError(t, err)
	assert.Equal(t, map[tables.Disposition][]string{tables.Allocatable: {"b"}}, sets)
	_, err = tabletest.Sets(t, "b", table)
	assert.Error(t, err, "only a variant")
}

func TestIDNTableMeta(t *testing.T) {
	const data = `<range first-cp="03B1" last-cp="03B3"/>`
	table, warnings := parse(t, idntable("<script>Grek</script><domain>test</domain><version>2</version><description>&lt;pre&gt;</description>", data))
	assert.Equal(t, []any{"und-Grek", "2", 3, ""}, []any{table.Name(), table.Meta.Version, table.Size(), warnings})
	assert.Equal(t, []tables.Scope{{Type: "domain", Value: "test"}}, table.Meta.Scopes)

	table, warnings = parse(t, "<idntable><meta><language>qx</language></meta><data>"+data+"</data></idntable>")
	assert.Empty(t, table.Meta.Languages)
	assert.Contains(t, warnings, `"qx" is not a language tag`)

	_, err := lgr.Parse("t", []byte(idntable("", data)))
	tabletest.RequireMistake(t, err, 1, "idnvar table export")
}

func TestIDNTableIsNotHalfRead(t *testing.T) {
	for data, want := range map[string]string{
		`<char cp="0061"><var cp="0062" type="typo"/></char>`:       `"typo"`,
		`<char cp="0061"><var cp="0062" when="final"/></char>`:      `"final"`,
		`<char cp="0061"/></data><rules><rule/></rules><data>`:      "<rules>",
		`<char cp="0061"><var cp="0062" disposition="x"/></char>`:   "disposition",
		`<char cp="0061"/><char cp=""><var cp="0061"/></char>`:      "no character",
		`<char cp="0061"/><range first-cp="0063" last-cp="0062"/> `: "backwards",
	} {
		_, _, err := tablefile.Parse("t", []byte(idntable("", data)), tablefile.Options{})
		tabletest.RequireMistake(t, err, 2, want)
	}
}

func TestUnicodeVersions(t *testing.T) {
	document := func(version, data string) string {
		if version != "" {
			version = "<unicode-version>" + version + "</unicode-version>"
		}
		return `<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0"><meta>` + version + "</meta><data>" + data + `</data><rules><class name="m" property="gc:Mn"/></rules></lgr>`
	}
	const a = `<char cp="0061"/>`
	for text, want := range map[string]string{
		document("", a):       "no Unicode version is declared",
		document("9.0.0", a):  "",
		document("15.0.1", a): "",
		document("15.1.0", a): "Unicode 15.1.0, which is newer",
		document("16.0.0", `<range first-cp="A7CA" last-cp="A7CC"/><char cp="0061"><var cp="A7DB"/></char>`): "hold U+A7CB, U+A7CC, U+A7DB, which",
		"format = 1\nunicode_version = '16.0.0'\nrepertoire = ['U+10D4A..U+10D65']":                          "or 8 more",
		"U+0061\nU+A7CD": "t:2: warning: the table may be for a newer Unicode",
		"U+0E01..U+0E4E": "",
	} {
		_, warnings := parse(t, text)
		assert.Contains(t, warnings, want, text)
		assert.Equal(t, want == "", warnings == "", text)
	}
}

func TestScriptIsSuggested(t *testing.T) {
	for value, want := range map[string]string{"Kata": `"Kana"`, "Cyri": `"Cyrl"`, "Gree": `"Grek"`, "Hans": `"Hani"`, "Jpan": "sc:Hira", "Cyrilic": `"Cyrl"`} {
		_, _, err := tablefile.Parse("t", []byte("format = 1\nrepertoire = ['a']\n[[class]]\nname = 'c'\npattern = 'property(sc:"+value+")'"), tablefile.Options{})
		assert.ErrorContains(t, err, want)
	}
}

package namelist

import (
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

func packed(t *testing.T, text string) string {
	var out strings.Builder
	w := gzip.NewWriter(&out)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return out.String()
}

func TestZoneFiles(t *testing.T) {
	for _, content := range []string{
		"; ours\n$ORIGIN de.\n@ IN SOA a b (\n 1 2 ; serial\n 3 4 5 )\n NS a\nbaum NS ns.baum\n NS ns.other.\nns.baum A 192.0.2.1\nhaus 1h IN NS a\nBAUM NS c\n",
		"de.\t60\tin\tns\ta.de.\nde.\t60\tin\tsoa\ta.de. b.de. 1 2 3 4 5\nbaum.de.\t60\tin\tns\ta.de.\nbaum.de.\t60\tin\tds\t1 8 2 AB\nhaus.de.\t60\tin\tns\ta.de.",
		"DE. IN SOA A B 1 2 3 4 5\r\nBAUM NS A\r\nHAUS NS A\r\n",
		"$ORIGIN de.\n@ SOA a b (\n1\n2 ; (\n3\n4\n5\n)\nbaum ( 60\nIN NS\na )\n\"haus\" NS a\n",
		"$ORIGIN d\\101.\n\\066\\aum NS a\nbaum NS b\nh\\097us TYPE2 \\# 3 016100\n",
		"$ORIGIN de.\nbaum wallet BTC 1\n NS a\nx NSEC y NS DSYNC\n_x 60 IN NEWTYPE 1 2\ny TXT \"a;(\\\"\" \"b\\\nc\" ; \"\nhaus NS a\n",
		"baum.de. NS a.de.\nhaus.de. NS a.de.\n",
		"$TTL 1d\n$origin de.\n@ NS a\n$GENERATE 1-2 host$ A 192.0.2.$\nbaum NS a\nhaus NS a\n",
	} {
		for file, content := range map[string]string{"a.txt": content, "a": packed(t, content)} {
			got := read(t, file, content)
			assert.NoError(t, got.err, "%q", content)
			assert.Equal(t, []string{"baum.de", "haus.de"}, got.names, "%q", content)
		}
	}
	assert.Equal(t, []string{`a\.b`, `a\046b`, "grün"}, read(t, "a", `a\.b NS a`+"\n"+`a\046b NS a`+"\n"+`gr\195\188n NS a`).names)
	assert.Equal(t, []string{"n1", "n3"}, read(t, "a", "@ IN SOA a b 1 2 3 4 5\n@ NS a\n$GENERATE 1-3/2 n$ NS a\n").names)
	assert.Equal(t, []string{"; x", "not a name", "b"}, read(t, "a", "; x\nnot a name\nb\n").names)
}

func TestZoneFilesThatStop(t *testing.T) {
	const start = "$ORIGIN de.\nhaus NS a\n"
	for content, want := range map[string]string{
		start + "$INCLUDE other.zone\n":                                 "line 3: $INCLUDE is never followed",
		start + strings.Repeat("$GENERATE 1-60000 n$ A 192.0.2.1\n", 2): "line 4: $GENERATE makes more",
		start + "$GENERATE 1-900000000 n$ NS a\n":                       "line 3: $GENERATE makes more than the limit",
		start + "$GENERATE (\n1-60000 n$ NS a )\n":                      "line 3: $GENERATE needs",
		start + "baum XY a\nkind NS a\n":                                "line 3: this cannot be read",
		start + "baum TXT (\n" + strings.Repeat("ab\n", maxLine):        "may be unclosed",
		start + "baum TXT 5\" disk\nkind NS a\nwald TXT 3\"\n":          "line 3: a quotation mark opens",
		start + "baum TXT ( \"a\nb\" )\n":                               "line 3: a quotation mark opens",
		start + "baum TXT ( a\nkind NS a\n":                             "line 3: a bracket or a quotation mark opens",
		start + "baum NS a )\n":                                         "line 3: a bracket closes",
		start + "; why\n\n BAUM NS a\n":                                 "line 5: this cannot be read",
		start + "baum NSS a.de.\n":                                      "line 3: this cannot be read",
		start + "baum NS\nkind NS a\n":                                  "line 3: this cannot be read",
		start + "this is no record\n":                                   "line 3: this cannot be read",
		"haus NS a\nbaum.de. NS a\n":                                    "$ORIGIN",
	} {
		assert.ErrorContains(t, read(t, "a.zone", content).err, want)
	}
}

func TestGzip(t *testing.T) {
	whole := packed(t, "id;Domain\n1;grün.de\n")
	assert.Equal(t, []string{"grün.de"}, read(t, "a.CSV.gz", whole).names)
	assert.ErrorContains(t, read(t, "a.csv.gz", whole[:len(whole)-4]).err, "cut short")
	assert.ErrorContains(t, read(t, "a.gz", whole[:12]).err, "cut short")
	assert.ErrorContains(t, read(t, "a.gz", packed(t, strings.Repeat("#"+strings.Repeat("a", 1<<10)+"\n", 32<<10))).err, "100 times its size")
}

func TestWorkbooks(t *testing.T) {
	book := excelize.NewFile()
	defer book.Close()
	add := func(sheet string, rows ...[]string) string {
		_, err := book.NewSheet(sheet)
		require.NoError(t, err)
		for i, row := range rows {
			require.NoError(t, book.SetSheetRow(sheet, "A"+string(rune('1'+i)), &row))
		}
		data, err := book.WriteToBuffer()
		require.NoError(t, err)
		return data.String()
	}
	add("Notes", []string{"Exported on Monday"})
	got := read(t, "a", add("Ours", []string{"#", "Domain"}, []string{"1", "haus"}, nil, []string{"2", " grün "}))
	assert.Equal(t, []string{"haus", "grün"}, got.names)
	assert.Contains(t, got.notes, `reading only the sheet "Ours"`)

	assert.ErrorContains(t, read(t, "a.xlsx", add("Bare", []string{"für"}, []string{"wald"})).err, "which sheet holds")
	require.NoError(t, book.DeleteSheet("Bare"))

	two := add("Theirs", []string{"baum.de"})
	assert.ErrorContains(t, read(t, "a.xlsx", two).err, `which sheet holds the names: 1 "Notes", 2 "Ours", 3 "Theirs"`)
	assert.Equal(t, []string{"baum.de"}, read(t, "a.xlsx", two, Options{Sheet: "theirs"}).names)
}

func TestFormulasThatHaveNotBeenCalculated(t *testing.T) {
	with := func(heading string) string {
		book := excelize.NewFile()
		defer book.Close()
		require.NoError(t, book.SetSheetRow("Sheet1", "A1", &[]string{"Label", heading}))
		require.NoError(t, book.SetCellStr("Sheet1", "A2", "haus"))
		require.NoError(t, book.SetCellInt("Sheet1", "B2", 0))
		require.NoError(t, book.SetCellFormula("Sheet1", "B2", `A2&".de"`))
		data, err := book.WriteToBuffer()
		require.NoError(t, err)
		return data.String()
	}
	for _, heading := range []string{"Domain", "Holder"} {
		assert.ErrorContains(t, read(t, "a", with(heading), Options{Holders: true}).err, "cell B2 has not been calculated", heading)
	}
	assert.Equal(t, []string{"haus"}, read(t, "a", with("Price"), Options{Holders: true}).names, "a column that is not needed")
}

func TestHolderColumns(t *testing.T) {
	for _, c := range []struct {
		content string
		options Options
		want    *Holder
	}{
		{"Domain,Year\na.de,2020\n", Options{}, nil},
		{"Export\n\nOwner;Domain\nMeier;a.de\n", Options{}, &Holder{Registrant: "Meier"}},
		{"Domain,Registrant name,registrant_id,Sponsoring Registrar\na.de,Meier,C1,R1\n", Options{}, &Holder{Registrar: "R1", Registrant: "C1"}},
		{"Domain,Konto,Partner\na.de,7,R1\n", Options{Registrant: "konto", Registrar: "C"}, &Holder{Registrar: "R1", Registrant: "7"}},
		{"a.de,7\n", Options{Registrant: "2"}, &Holder{Registrant: "7"}},
	} {
		c.options.Holders = true
		list, err := Open(t.Context(), strings.NewReader(c.content), "a.csv", c.options)
		require.NoError(t, err)
		got := list.Next(2)
		require.Len(t, got, 1, c.content)
		assert.Equal(t, Entry{Text: "a.de", Line: strings.Count(c.content, "\n"), Holder: c.want}, got[0])
	}
}

func TestHolderInALegacyCodePage(t *testing.T) {
	var note Note
	list, err := Open(t.Context(), strings.NewReader("Domain,Holder\na.de,M\xFCller\n"), "a.csv", Options{Holders: true, Note: func(m Note) { note = m }})
	require.NoError(t, err)
	assert.NoError(t, list.Next(1)[0].Err)
	assert.Equal(t, Note{Line: 2, Text: "byte 0xFC is not UTF-8, so the file was probably saved in a legacy code page", Choice: Encoding}, note)
}

func TestNamesThatAZoneFileDoesNotDelegate(t *testing.T) {
	const start = "$ORIGIN de.\n@ NS A\n@ MX 1 a\na A 192.0.2.1\nhaus A 192.0.2.2\nhaus NS ns.haus\nns.haus A 192.0.2.3\n"
	assert.NotContains(t, read(t, "a", start).notes, "left out")
	got := read(t, "a", start+"xn--grn-ioa DNAME haus\nbaum A 192.0.2.4\nbaum MX 1 haus\n")
	assert.Equal(t, []string{"haus.de"}, got.names)
	assert.Contains(t, got.notes, "left out: names with records of other types but no NS: 2, the first on line 8")
}

func TestABareLabelIsNoHeading(t *testing.T) {
	const rest = "haus.de,2\nbaum.de,3\n"
	for _, label := range []string{"grün", "XN--GRN-IOA", "游戏"} {
		assert.Equal(t, []string{label, "haus.de", "baum.de"}, read(t, "a.csv", label+",1\n"+rest).names)
	}
	for _, header := range []string{"Adresse,Nr", "web address,no", "adresse,kunde"} {
		assert.Equal(t, []string{"haus.de", "baum.de"}, read(t, "a.csv", header+"\n"+rest).names)
	}
}

func TestPortfolios(t *testing.T) {
	const domain = `{"domain":{"name":"ørn.test","registrar":"a","registrant":"Ek","auth_info":"placeholder-auth"}}` + "\n"
	const host = `{"host": {"name": "ns.ørn.test", "registrar": "a"}}` + "\n"
	for _, file := range []string{"a.jsonl", "a.csv"} {
		assert.Equal(t, "ørn.test=Ek ørn.test=Ek", held(t, file, "\uFEFF# May\n"+host+domain+"\n"+domain, Options{}))
		for _, content := range []string{
			domain + domain[:len(domain)-4],
			"[" + domain + "]",
			"Exported:\n" + domain,
			strings.ReplaceAll(domain, `{"`, "{\n  \""),
			`{"name": "ørn.test", "auth_info": "placeholder-auth"}`,
		} {
			err := read(t, file, content).err
			require.ErrorIs(t, err, ErrNotAList, content)
			assert.NotContains(t, err.Error(), "placeholder")
		}
	}
}

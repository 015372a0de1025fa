package namelist

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"
)

type result struct {
	names []string
	notes string
	err   error
}

// read gives each note as "LINE: TEXT [CHOICE]".
func read(t testing.TB, file, content string, options ...Options) (r result) {
	o := append(options, Options{})[0]
	o.Note = func(n Note) { r.notes += fmt.Sprintf("%d: %s [%s]\n", n.Line, n.Text, n.Choice) }
	list, err := Open(t.Context(), strings.NewReader(content), file, o)
	if err != nil {
		return result{err: err}
	}
	for e := range list.All() {
		if e.Err != nil {
			e.Text = e.Err.Error()
		}
		r.names = append(r.names, e.Text)
	}
	r.err = list.Err()
	return r
}

func TestListsAsPeopleSaveThem(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("grün.de\r\nhaus.de\r\n")
	require.NoError(t, err)
	for _, c := range []struct {
		file, content string
		options       Options
	}{
		{"a.txt", "grün.de\nhaus.de", Options{}},
		{"a.txt", "\uFEFF# ours\r\n\r\n grün.de\u00A0\r\n\t\r\n\u3000haus.de\t\r\n\x1A", Options{}},
		{"a.txt", "grün.de\rhaus.de\r", Options{}},
		{"a.txt", utf16, Options{}},
		{"a.dat", "// ours, all of them\ngrün.de // since 2004\n  // more\nhaus.de\t# sold\n", Options{}},
		{"a.csv", "// ours; all of them\n// really; all\n// yes; all\nid,domain\n1,grün.de\n// 2,old.de\n3,haus.de\n", Options{}},
		{"a.txt", "gr\xFCn.de\nhaus.de\n", Options{Encoding: "windows-1252"}},
		{"a.txt", "1\tgrün.de\n2\thaus.de\n", Options{Column: "2"}},
		{"a.csv", "grün.de\nhaus.de\n", Options{}},
		{"a.csv", "\"grün.de\",\n\"haus.de\",\n,\n", Options{}},
		{"a.CSV", "Domain\ngrün.de\nhaus.de\n", Options{}},
		{"a.csv", "Our names\ngrün.de\nhaus.de\n", Options{}},
		{"a.csv", "Export\n\nName\ngrün.de\nhaus.de\n", Options{}},
		{"a.csv", "Domains;;\n;;\nName;Domain name;Price\nMeier;grün.de;1,50\nKurz;haus.de;2,00\n", Options{}},
		{"a.csv", "Exported,2026-12-01,\nid,domain,holder\n1,grün.de,Meier\n2,haus.de,Kurz\n", Options{}},
		{"a.csv", "sep=;\nKunde;Adresse\nMeier;grün.de\nKurz;haus.de\n", Options{}},
		{"a.csv", "#,domain,note\n1, \"grün.de\" ,\"two\nlines, \"\"quoted\"\"\"\n2,haus.de,5\" disk\n", Options{}},
		{"a.csv", "U-label,A-label\ngrün.de,xn--grn-ioa.de\nhaus.de,haus.de\n", Options{}},
		{"a.tsv", "1\t01.02.2024\tgrün.de\n2\t3.50\thaus.de\n", Options{}},
		{"a.csv", "Old,New\na.de,grün.de\nb.de,haus.de\n", Options{Column: "new"}},
		{"a.csv", "Old,New\na.de,grün.de\nb.de,haus.de\n", Options{Column: "B"}},
	} {
		got := read(t, c.file, c.content, c.options)
		assert.NoError(t, got.err, "%q", c.content)
		assert.Equal(t, []string{"grün.de", "haus.de"}, got.names, "%q", c.content)
	}
}

func TestNothingIsLost(t *testing.T) {
	for _, c := range []struct {
		file, content string
		names         []string
		note          string
	}{
		{"a.txt", "a b\nc,d\n\uFEFFe\n\u2028f\n", []string{"a b", "c,d", "\uFEFFe", "\u2028f"}, "2: each line is taken whole"},
		{"a.csv", "haus\nname\nbaum\n", []string{"haus", "name", "baum"}, ""},
		{"a.csv", "bad name.de\nhaus.de\n", []string{"bad name.de", "haus.de"}, ""},
		{"a.csv", "☃\n☂\n", []string{"☃", "☂"}, ""},
		{"a.csv", "grün,1\nname,2\nbaum,3\n", []string{"grün", "name", "baum"}, "reading column 1 ["},
		{"a.csv", "name,year\nhaus,2020\n,2021\n", []string{"haus"}, "3: the row has no name"},
		{"a.csv", "Domain\nhaus\n", []string{"haus"}, `below the heading "Domain" on line 1`},
		{"a.txt", "haus\n#N/A\n# sold\n", []string{"haus", "#N/A"}, ""},
		{"a.csv", "Domain\nhaus.de\n#REF!\n\"# sold, all\"\n", []string{"haus.de", "#REF!"}, ""},
		{"a.csv", "id,domain\n#N/A,haus.de\n2,#N/A\n3,#WERT!\n# 4,old.de\n", []string{"haus.de", "#N/A", "#WERT!"}, ""},
		{"a.csv", "", nil, ""},
	} {
		got := read(t, c.file, c.content)
		assert.NoError(t, got.err, "%q", c.content)
		assert.Equal(t, c.names, got.names, "%q", c.content)
		assert.Contains(t, got.notes, c.note, "%q", c.content)
	}
}

func TestClearErrors(t *testing.T) {
	for _, c := range []struct {
		content string
		options Options
		want    string
	}{
		{"Old,New\na.de,b.de\n", Options{}, `which column holds the names: 1 "Old", 2 "New"`},
		{"Old,New\na.de,b.de\n", Options{Column: "newer"}, `there is no column "newer"`},
		{"Old,New\na.de,b.de\n", Options{Column: "3"}, `there is no column "3"`},
		{"a.de,x\nb.de,\"oops\nc.de,y\n", Options{}, "line 2: a quotation mark opens a cell, and none closes it"},
		{"a.de," + strings.Repeat("x", maxLine), Options{}, "line 1: the row is longer than the limit"},
		{"PK\x03\x04....", Options{}, "workbook"},
		{"a.de\n", Options{Encoding: "klingon"}, "not a known encoding"},
	} {
		assert.ErrorContains(t, read(t, "a.csv", c.content, c.options).err, c.want)
	}
}

func TestOneBadLineStopsNothing(t *testing.T) {
	got := read(t, "a.txt", "a\ngr\xFCn\n"+strings.Repeat("ü", 3*maxLine)+"\nb\n")
	require.NoError(t, got.err)
	require.Equal(t, 4, len(got.names))
	assert.Regexp(t, "line 2: .*--encoding", got.names[1])
	assert.Equal(t, maxLine, len(got.names[2]))
	assert.Regexp(t, `2: .*\[encoding\]`, got.notes)
	assert.Equal(t, "b", got.names[3])
}

func TestLongSheet(t *testing.T) {
	got := read(t, "a.csv", "id;domain\n"+strings.Repeat("1;grün.de\n", 20_000))
	require.NoError(t, got.err)
	assert.Equal(t, strings.Repeat("grün.de", 20_000), strings.Join(got.names, ""))
}

func TestNextDoesNotWaitForMore(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	go func() { _, _ = io.WriteString(w, "a.de\n\nb.") }()
	list, err := Open(t.Context(), r, "", Options{Live: true})
	require.NoError(t, err)
	assert.Equal(t, []Entry{{Text: "a.de", Line: 1}}, list.Next(100))
}

func FuzzSheet(f *testing.F) {
	f.Add("Title\n\nid;Domain\n1;\"a\n\"\"b\"\n", "")
	f.Add("a,b\nc.d,e\n", "b")
	f.Fuzz(func(t *testing.T, content, column string) {
		list, err := Open(t.Context(), strings.NewReader(content), "a", Options{Column: column, Holders: true})
		if err != nil {
			return
		}
		line := 0
		for e := range list.All() {
			require.GreaterOrEqual(t, e.Line, max(line, 1))
			line = e.Line
		}
	})
}

package namelist

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/idnvar/idnvar/internal/sheet"
)

type result struct {
	names []string
	notes string
	err   error
}

func read(t testing.TB, file, content string, args ...string) (r result) {
	path := filepath.Join(t.TempDir(), file)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	cmd := &cobra.Command{}
	var notes strings.Builder
	cmd.SetErr(&notes)
	flags := AddFlags(cmd)
	require.NoError(t, cmd.ParseFlags(append(args, "--input", path)))
	list, err := flags.Open(nil)
	if err != nil {
		return result{err: err}
	}
	defer list.Close()
	for e := range list.All() {
		if e.Err != nil {
			e.Text = e.Err.Error()
		}
		r.names = append(r.names, e.Text)
	}
	r.notes, r.err = notes.String(), list.Err()
	return r
}

func TestListsAsPeopleSaveThem(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("grün.de\r\nhaus.de\r\n")
	require.NoError(t, err)
	for _, c := range []struct{ file, content, args string }{
		{"a.txt", "grün.de\nhaus.de", ""},
		{"a.txt", "\uFEFF# ours\r\n\r\n grün.de\u00A0\r\n\t\r\n\u3000haus.de\t\r\n\x1A", ""},
		{"a.txt", "grün.de\rhaus.de\r", ""},
		{"a.txt", utf16, ""},
		{"a.dat", "// ours, all of them\ngrün.de // since 2004\n  // more\nhaus.de\t# sold\n", ""},
		{"a.csv", "// ours; all of them\n// really; all\n// yes; all\nid,domain\n1,grün.de\n// 2,old.de\n3,haus.de\n", ""},
		{"a.txt", "gr\xFCn.de\nhaus.de\n", "--encoding windows-1252"},
		{"a.txt", "1\tgrün.de\n2\thaus.de\n", "--column 2"},
		{"a.csv", "grün.de\nhaus.de\n", ""},
		{"a.csv", "\"grün.de\",\n\"haus.de\",\n,\n", ""},
		{"a.CSV", "Domain\ngrün.de\nhaus.de\n", ""},
		{"a.csv", "Our names\ngrün.de\nhaus.de\n", ""},
		{"a.csv", "Export\n\nName\ngrün.de\nhaus.de\n", ""},
		{"a.csv", "Domains;;\n;;\nName;Domain name;Price\nMeier;grün.de;1,50\nKurz;haus.de;2,00\n", ""},
		{"a.csv", "Exported,2026-12-01,\nid,domain,holder\n1,grün.de,Meier\n2,haus.de,Kurz\n", ""},
		{"a.csv", "sep=;\nKunde;Adresse\nMeier;grün.de\nKurz;haus.de\n", ""},
		{"a.csv", "#,domain,note\n1, \"grün.de\" ,\"two\nlines, \"\"quoted\"\"\"\n2,haus.de,5\" disk\n", ""},
		{"a.csv", "U-label,A-label\ngrün.de,xn--grn-ioa.de\nhaus.de,haus.de\n", ""},
		{"a.tsv", "1\t01.02.2024\tgrün.de\n2\t3.50\thaus.de\n", ""},
		{"a.csv", "Old,New\na.de,grün.de\nb.de,haus.de\n", "--column new"},
		{"a.csv", "Old,New\na.de,grün.de\nb.de,haus.de\n", "--column B"},
	} {
		got := read(t, c.file, c.content, strings.Fields(c.args)...)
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
		{"a.txt", "a b\nc,d\n\uFEFFe\n\u2028f\n", []string{"a b", "c,d", "\uFEFFe", "\u2028f"}, "a.txt:2: each line is taken whole"},
		{"a.csv", "haus\nname\nbaum\n", []string{"haus", "name", "baum"}, ""},
		{"a.csv", "bad name.de\nhaus.de\n", []string{"bad name.de", "haus.de"}, ""},
		{"a.csv", "☃\n☂\n", []string{"☃", "☂"}, ""},
		{"a.csv", "grün,1\nname,2\nbaum,3\n", []string{"grün", "name", "baum"}, "reading column 1\n"},
		{"a.csv", "name,year\nhaus,2020\n,2021\n", []string{"haus"}, "a.csv:3: the row has no name"},
		{"a.csv", "Domain\nhaus\n", []string{"haus"}, `below the heading "Domain" on line 1`},
		{"a.txt", "haus\n#N/A\n# sold\n", []string{"haus", "#N/A"}, ""},
		{"a.csv", "Domain\nhaus.de\n#REF!\n\"# sold, all\"\n", []string{"haus.de", "#REF!"}, ""},
		{"a.csv", "id,domain\n#N/A,haus.de\n2,#N/A\n3,#WERT!\n# 4,old.de\n", []string{"haus.de", "#N/A", "#WERT!"}, ""},
		{"a.csv", "", nil, "a.csv holds no names"},
	} {
		got := read(t, c.file, c.content)
		assert.NoError(t, got.err, "%q", c.content)
		assert.Equal(t, c.names, got.names, "%q", c.content)
		assert.Contains(t, got.notes, c.note, "%q", c.content)
	}
}

func TestClearErrors(t *testing.T) {
	for _, c := range []struct{ content, args, want string }{
		{"Old,New\na.de,b.de\n", "", `choose one with --column: 1 "Old", 2 "New"`},
		{"Name,Registrar\nhaus,one.example\nbaum,two.example\n", "", "--column"},
		{"Old,New\na.de,b.de\n", "--column newer", `there is no column "newer"`},
		{"Old,New\na.de,b.de\n", "--column 3", `there is no column "3"`},
		{"a.de,x\nb.de,\"oops\nc.de,y\n", "", "line 2: a quotation mark opens a cell, and none closes it"},
		{"a.de," + strings.Repeat("x", maxLine), "", "line 1: the row is longer than the limit"},
		{"PK\x03\x04....", "", "workbook"},
		{"a.de\n", "--encoding klingon", "not a known encoding"},
	} {
		assert.ErrorContains(t, read(t, "a.csv", c.content, strings.Fields(c.args)...).err, c.want)
	}
}

func TestOneBadLineStopsNothing(t *testing.T) {
	got := read(t, "a.txt", "a\ngr\xFCn\n"+strings.Repeat("ü", 3*maxLine)+"\nb\n")
	require.NoError(t, got.err)
	require.Equal(t, 4, len(got.names))
	assert.Regexp(t, "line 2: .*--encoding", got.names[1])
	assert.Equal(t, maxLine, len(got.names[2]))
	assert.Regexp(t, "a.txt: line 2: .*--encoding", got.notes)
	assert.Equal(t, "b", got.names[3])

	assert.Contains(t, read(t, "a.txt", "grün\n", "--encoding", "windows-1252").notes, "looks like UTF-8")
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
	cmd := &cobra.Command{}
	cmd.SetIn(r)
	list, err := (&Flags{cmd: cmd, input: "-"}).Open(nil)
	require.NoError(t, err)
	assert.Equal(t, []Entry{{Text: "a.de", Line: 1}}, list.Next(100))
}

func TestProgressShowsOnlyForLongBatches(t *testing.T) {
	var screen strings.Builder
	p := &progress{read: 60, size: 100, screen: &screen, began: time.Now().Add(time.Hour)}
	p.update(10)
	assert.Empty(t, screen.String())

	p.began, p.outputInTheWay = time.Now().Add(-time.Hour), true
	p.update(10)
	assert.Empty(t, screen.String())

	p.outputInTheWay = false
	p.update(10)
	assert.Contains(t, screen.String(), "50%")
}

func FuzzSheet(f *testing.F) {
	f.Add("Title\n\nid;Domain\n1;\"a\n\"\"b\"\n", "")
	f.Add("a,b\nc.d,e\n", "b")
	f.Fuzz(func(t *testing.T, content, column string) {
		s, err := openColumn(textRows(newLines(strings.NewReader(content))), Options{Column: column, Holders: true})
		for line := 0; err == nil; {
			var r sheet.Row
			if r, err = s.next(); err == nil {
				require.Greater(t, r.Line, line)
				line = r.Line
			}
		}
	})
}

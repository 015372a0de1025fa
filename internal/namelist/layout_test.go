package namelist

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"
)

// held gives the entries of a list as "NAME=REGISTRANT", and checks that none was left out.
func held(t *testing.T, file, content string, o Options) string {
	o.Holders = true
	list, err := Open(t.Context(), strings.NewReader(content), file, o)
	if err != nil {
		return err.Error()
	}
	var all []string
	for e := range list.All() {
		if e.Holder != nil {
			e.Text += "=" + e.Holder.Registrant
		}
		all = append(all, e.Text)
	}
	assert.NoError(t, list.Err(), content)
	assert.Zero(t, list.LeftOut(), content)
	return strings.Join(all, " ")
}

// Each sheet has the names @1 and @2, which Ek and Berg hold.
var sheets = map[string]string{
	"title with a heading's word":        "Domains;per 1 May;\nNo;Domain;Holder\n1;@1;Ek\n2;@2;Berg\n",
	"title as wide as the header":        "Label;list;May\nNo;Domain;Holder\n1;@1;Ek\n2;@2;Berg\n",
	"title that names the zone":          "nic.test;;\nDomain;Holder;Year\n@1;Ek;2020\n@2;Berg;2021\n",
	"details of the export":              "Exported;2026-05-01\nBy;Anna\nDomain;Holder\n@1;Ek\n@2;Berg\n",
	"groups above the header":            "Name;;Contact\nNo;Domain;Holder\n1;@1;Ek\n2;@2;Berg\n",
	"headings in two languages":          "Domain;Holder\nDomäne;Inhaber\n@1;Ek\n@2;Berg\n",
	"the second in unknown words":        "Domain;Holder\nAdresse;Inhaber\n@1;Ek\n@2;Berg\n",
	"units":                              "Domain;Holder;Price\n;;$\n@1;Ek;1\n@2;Berg;2\n",
	"remarks under the headings":         "Domain;Holder\n(required);(optional)\n@1;Ek\n@2;Berg\n",
	"a heading with a remark":            "Domain name (Unicode)*;Holder:\n@1;Ek\n@2;Berg\n",
	"a heading after #":                  "#domain;holder\n@1;Ek\n@2;Berg\n",
	"a total under the names":            "Domain;Holder;Price\n@1;Ek;1\n@2;Berg;2\nTotal;;3\n",
	"a total beside them":                "No;Domain;Holder\n1;@1;Ek\nSubtotal;1;\n2;@2;Berg\nGesamt:;2 Domains;\n合計;;2\n",
	"a new page":                         "Domain;Holder\n@1;Ek\n\uFEFFDomain;Holder\n@2;Berg\n",
	"a fence":                            "```csv\nDomain,Holder\n@1,Ek\n@2,Berg\n```\n",
	"Markdown":                           "| Domain | Holder |\n|:---|---:|\n| @1 | Ek |\n| @2 | Berg |\n",
	"psql":                               " domain | holder\n--------+-------\n @1 | Ek\n @2 | Berg\n(2 rows)\n\n",
	"MySQL":                              "+---+---+\n| domain | holder |\n+---+---+\n| @1 | Ek |\n| @2 | Berg |\n+---+---+\n2 rows in set (0.00 sec)\n",
	"failed formulas":                    "Note;Domain;Holder\n#NV;@1;Ek\n#¡VALOR!;@2;Berg\n",
	"numbers and Access's errors":        "Order;Domain;Holder\n#1001;@1;Ek\n#Fehler;@2;Berg\n# 3;old.test;X\n",
	"a heading over numbers":             "Domain;Name;Holder\n4711;@1;Ek\n815;@2;Berg\n",
	"people under Name":                  "Name;Domain;Holder\nAnna;@1;Ek\nBo;@2;Berg\n",
	"name servers":                       "Name server;Domain;Holder\nns1.host.test;@1;Ek\nns.other.test;@2;Berg\n",
	"a heading over yes and no":          "IDN;Domain;Holder\nYes;@1;Ek\nNo;@2;Berg\n",
	"A-labels for the IDNs alone":        "Punycode;Domain;Holder\nxn--rn-kka;@1;Ek\n;@2;Berg\n",
	"Excel's statement of the separator": "sep=;\nDomain;Holder\n@1;Ek\n@2;Berg\n",
}

func TestSheetsWhateverTheirFileIsCalled(t *testing.T) {
	for kind, content := range sheets {
		for _, parent := range []string{".test", ""} {
			content := strings.NewReplacer("@1", "ørn"+parent, "@2", "hus"+parent).Replace(content)
			wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(content, "\n", "\r\n"))
			require.NoError(t, err)
			for file, content := range map[string]string{"a.csv": content, "a.txt": wide} {
				assert.Equal(t, "ørn"+parent+"=Ek hus"+parent+"=Berg", held(t, file, content, Options{}), "%s, in %s", kind, file)
			}
		}
	}
}

func TestContentsChooseTheColumn(t *testing.T) {
	for content, want := range map[string]string{
		"ørn.test;A\nhus.test;B\n":                                       "ørn.test=A hus.test=B",
		"ørn.test;active\nhus.test;active\n":                             "ørn.test hus.test",
		"ørn;ek\nhus;berg\n":                                             "ørn=ek hus=berg",
		"Domains;May\n1;ørn\n2;hus\n":                                    "ørn hus",
		"Domains;May;\nNr;Adresse;Inhaber\n1;ørn.test;A\n2;hus.test;B\n": "ørn.test=A hus.test=B",
		"Domain;Adresse\nSales;ørn.test\nSupport;hus.test\n":             "ørn.test hus.test",
		"Label;Adresse\nx;a.test\ny;b.test\nx;c.test\nx;d.test\n":        "a.test b.test c.test d.test",
		"Label;FQDN\nørn;ørn.test\nhus;hus.test\n":                       "ørn.test hus.test",
		"Label;Zone\nørn;co.uk\nhus;org.uk\n":                            "ørn hus",
		"Name,Registrar\nhus,one.test\nbil,two.test\n":                   "hus= bil=",
		"Label;Year\n888;2020\n163;2021\n":                               "888 163",
		"Name;Domain\nAnna;\xE3\xD5\xD1.test\nBo;\xC8\xED\xCA.test\n":    "\xE3\xD5\xD1.test \xC8\xED\xCA.test",
		"Label;Other\nørn;a.test\nhus;b.test\n":                          `it is not clear which column holds the names: 1 "Label", 2 "Other"`,
		"Name;Website\nanna;a.test\nbo;b.test\n":                         `it is not clear which column holds the names: 1 "Name", 2 "Website"`,
		"Domain;Year\nAdresse;Jahr\nørn.test;2020\nhus.test;2021\n":      "ørn.test hus.test",
		"Details,Values\nword,count\nørn,3\nhus,2\n":                     "ørn hus",
		"Export;\nørn.test;A\nhus.test;B\n":                              "ørn.test=A hus.test=B",
		"Holder\nEk\nBerg\n":                                             `the only column is headed "Holder", and so seems to have holders and no names: 1 "Holder"`,
		"Domain;Holder\n":                                                "",
	} {
		assert.Equal(t, want, held(t, "a.csv", content, Options{}), content)
	}
	assert.Equal(t, "ørn.test=B hus.test=A", held(t, "a.txt", "ørn.test;B\nhus.test;A\n", Options{Column: "A", Registrant: "B"}), "a letter, and no heading")
	assert.Equal(t, "b.test", held(t, "a.csv", "Domain 1;Domain 2\na.test;b.test\n", Options{Column: "domain2"}))
}

func TestWhatOnlyLooksLikeAHeadingOrATotal(t *testing.T) {
	for content, want := range map[string]string{
		"word,count\nhus,3\ntotal,2\n":                     "hus total",
		"word,count\nSumme,3\nHaus,2\n":                    "Summe Haus",
		"Label,Holder\nhus,Ek\nTotal,Berg\n":               "hus=Ek Total=Berg",
		"Holder,Domain\nEk,hus.test\nTotal,olie\n":         "hus.test=Ek olie=Total",
		"Label,Holder\nname,Ek\nhus,Owner\n":               "name=Ek hus=Owner",
		"Domain,Holder\nØrn,Ek\nhus.test,Berg\nb.test,C\n": "Ørn=Ek hus.test=Berg b.test=C",
		"Domain,Holder\nbad name,Ek\nhus.test,Berg\n":      "bad name=Ek hus.test=Berg",
		"Domain,Holder\n#NV,Ek\nhus.test,Berg\n":           "#NV=Ek hus.test=Berg",
		"a.test,Ek\nDomain,Holder\nb.test,Berg\n":          "a.test=Ek Domain=Holder b.test=Berg",
		"hus\n\nname\n\nbil\n":                             "hus name bil",
	} {
		assert.Equal(t, want, held(t, "a.csv", content, Options{}), content)
	}
}

func TestHeadingsOfPlainLists(t *testing.T) {
	for _, above := range []string{"Domain Name\n", "domain\n", "域名\n", "Nazwa domeny\n", "Our names, May 2026\n\nDomains:\n", " host\n------\n", "```\n"} {
		assert.Equal(t, "ørn.test hus.test", held(t, "a.txt", above+"ørn.test\nhus.test\n```\n(2 rows)\nTotal: 2\n", Options{}), above)
	}
	for content, want := range map[string]string{
		"Label\nørn\nhus\n":         "ørn hus",
		"label\nørn\nhus\n":         "label ørn hus",
		"Name\nHaus\nBaum\n":        "Name Haus Baum",
		"Domain\n":                  "Domain",
		"ørn\nhus.test\nbil.test\n": "ørn hus.test bil.test",
		"hus 3\ntotal 2\n":          "hus 3 total 2",
		"#TODO\n#Н/Д\n#SPILL!\n":    "#Н/Д #SPILL!",
	} {
		assert.Equal(t, want, held(t, "a.txt", content, Options{}), content)
	}
}

func TestWhatIsNoList(t *testing.T) {
	for _, content := range []string{
		"\x89PNG\r\n\x1A\n\x00\x00\x00\rIHDR", "\xFF\xD8\xFF\xE0\x00\x10JFIF", "GIF89a\x01\x00\x01\x00", "RIFF\x10\x00\x00\x00WEBPVP8 ",
		"%PDF-1.7\n", "<svg>\ntext\n</svg>\n", "<!DOCTYPE html>\nhus.test\n", strings.Repeat("\x7FELF\x02\x01\x01\x03\x04\xE8\nab\n", 20),
	} {
		for _, file := range []string{"a", "a.csv"} {
			assert.ErrorIs(t, read(t, file, content).err, ErrNotAList, "%.20q", content)
		}
	}
	assert.Equal(t, []string{"GIF89a", "BMW"}, read(t, "a", "GIF89a\nBMW\n").names)
}

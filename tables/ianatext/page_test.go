package ianatext_test

import "testing"

func TestHTMLTables(t *testing.T) {
	const (
		address = "<table><tr><td>Since</td><td>2019</td></tr><tr><td>Characters:</td><td>U+0061 and more</td></tr></table>"
		letters = "<table><tr><th>Letter<th>Unicode<tr><td>a<td><tt>U+0061</tt>\n<tr><td>b<td>\nU+0062&nbsp;\n<tr><td>c<td>U+0063</table>"
		abc     = "repertoire = ['a..c']"
	)
	checkReadings(t, map[string]reading{
		"plain":        {"<html>" + letters, abc, nil},
		"nested":       {"<html>" + address + "<table><tr><td>" + letters + "</td></tr></table>", abc, nil},
		"no header":    {"<table><tr><td>1</td><td>U+0061 - U+0062</td></tr><tr><td>2</td><td>U+0063</td></tr>", abc, nil},
		"bare codes":   {"<table><tr><th>Dec</th><th>Hex</th></tr><tr><td>1072</td><td>0430</td></tr></table>", "repertoire = ['а']", nil},
		"named codes":  {"<table><tr><td>0061</td><td>LATIN SMALL LETTER A</td></tr></table>", "repertoire = ['a']", nil},
		"glyphs":       {"<table><tr><th>Character<th>Name<tr><td>a<td>first<tr><td>b..c<td>rest</table>", abc, nil},
		"side by side": {"<table><tr><th>Code<th>Glyph<th>Code<th>Glyph<tr><td>U+0061<td>a<td>U+0062<td>b<tr><td>U+0063<td>c</table>", abc, nil},
		"breaks":       {"<table><tr><td>U+0061<br>U+0062<br>U+0063</table>", abc, nil},
		"spans": {
			"<table><tr><th>Script<th>Code point<tr><td colspan=2>Small ones<tr><td rowspan=2>Latin<td>U+0061<tr><td>U+0062<tr><td>Other<td>U+0063</table>", abc, nil,
		},
		"variants": {
			"<table><tr><th>Glyph<th>Code point<th>Character<th>Variants<tr><td>a<td>U+0061<td>a<td>U+0062<br>U+0063<tr><td>b<td>U+0062<td>b<td>-<tr><td>c<td>U+0063</table>",
			abc + "; equivalent = [['a', 'b', 'c']]", nil,
		},
		"capitals":        {"<table><tr><th>Code point<th>Upper case<tr><td>U+0061<td>U+0041</table>", "repertoire = ['a']", warns(`"Upper case" is not read`, "U+0041")},
		"disallowed":      {"<table><tr><td>U+0061<td>PVALID<tr><td>U+0041<td>DISALLOWED</table>", "repertoire = ['a']", warns("DISALLOWED")},
		"two tables":      {letters + "<table><tr><td>U+0064</table>", "repertoire = ['a..d']", warns("more than one")},
		"a table of bans": {letters + "<h2>Excluded</h2><table><tr><td>U+0064</table>", abc, warns("not allowed")},
		"policy in pre":   {"<pre>U+0061   Never last.\n\nU+0062   Never first.</pre>" + letters, abc, warns("taken from the page's <table>")},
		"variants in pre": {"<pre>U+0061|U+0062\nU+0062|U+0061</pre>" + letters, abc + "; equivalent = [['a', 'b']]", warns("<table>", "merged", "merged")},
		"table in pre":    {"<pre>U+0061\nU+0062\nU+0063</pre>\n<table><tr><td>U+0064<td>never</table>", abc, warns("read as prose")},
	})
	checkRefusals(t, []refusal{
		{"<table><tr><td>U+0061\n<tr><td>U+62</table>", 2, "4 to 6"},
		{"<table>\n<tr><td>U+0061<td>U+0062</table>", 2, "no heading says"},
		{"<html>" + address, 0, "no table was found"},
	})
}

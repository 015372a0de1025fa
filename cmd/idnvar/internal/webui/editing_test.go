package webui

// The parts of TestPage that change a table with the controls.

import (
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
)

// done waits until every change is made or refused, and shown.
func (b tab) done() {
	b.Helper()
	b.until(`!busy.textContent && !document.querySelector("[aria-busy=true]")`)
}

func (b tab) inspect(chars string) {
	b.Helper()
	b.write("#find", chars)
	b.click(`#grid [data-key="` + chars + `"]`)
	b.see("#inspector .head", chars)
}

// seeVariant waits until the preview lists a name with a disposition.
func (b tab) seeVariant(name string, d tables.Disposition) {
	b.Helper()
	b.until(`[...document.querySelectorAll(".names li")].some(e => e.querySelector(".form").textContent === %q && e.querySelector(".badge").textContent === %q)`, name, d)
}

func shownFirst(b tab) {
	const table = smallTable + "[recommended]\n'ä' = 'ae'\n"
	b.open("view=edit")
	b.begin("shown.toml", table)
	b.inspect("e")
	b.click(`[data-key="Remove character"]`)
	b.see("dialog", "U+00E4 → U+0061 U+0065 — was activated")
	b.see("dialog", "U+0061 U+0065 → U+00E4 — was allocatable")
	b.click("#cancel")
	b.done()
	assert.Equal(b, table, b.text("#toml"))

	b.inspect("ä")
	b.click(`[data-key^="Remove the variant"]`)
	b.see("dialog", "1 more change")
	b.click("#agree")
	b.see("#toml", "equivalent = []")
}

func typedCharacters(b tab) {
	b.open("view=edit")
	b.begin("typed.toml", smallTable+"[[rule]]\nname = 'no-thorn'\npattern = '[þ]'\ncomment = 'Not since 1500'\n[[action]]\ndisposition = 'invalid'\nmatch = 'no-thorn'\n")
	b.write("#new-characters", "а-я 00E6\r")
	b.see("#toml", `'ä', "æ", "а..я"]`)
	b.write("#new-characters", "0627\r")
	b.see("#edit-result", "Write U+0627, or")
	b.write("#new-characters", "þ\r")
	b.see("#edit-result", "refuses every name that was tried with it")
	b.write("#name", "þe")
	b.see(".refused", "The table says: Not since 1500")

	b.begin("bracket.toml", "format = 1\nrepertoire = [\n  'a',\n  'b',\n\nequivalent = [['a', 'b']]\n")
	b.see("#findings", "never closed")
	b.see("#findings button", "line 2")
}

func withoutTOML(b tab) {
	b.open("view=drafts")
	b.write("#start-language", "\r")
	b.see("#title", "table.toml")
	b.click("#about-table summary")
	b.write("[name=language]", "de\r")
	b.write("[name=version]", "2027\t")
	b.write("[name=description]", "For \"us\"\rand them\t")
	evaluate[bool](b, `(e => (e.focus(), e.value = "2027-01-31", e.blur(), true))(document.querySelector("[name=date]"))`)
	b.write("#new-characters", "äß ٠-٩\r")
	b.done()
	b.click(`[data-key="example ᚱᚢᚾ"]`)
	b.write("#new-set", "ä ae\r")
	for _, rule := range [][3]string{{"ß", "not-first"}, {"ß", "only-after", "aeiouä"}, {"0-9", "not-mixed", "U+0660..U+0669"}} {
		b.done()
		b.choose("[name=op]", rule[1])
		if rule[2] != "" {
			b.write("[name=others]", rule[2])
		}
		b.write("[name=chars]", rule[0]+"\r")
		b.see("#rule-list", rule[1])
	}
	b.write("#name", "tß")
	b.see(".refused", "ß may only come after a, e, i, o, u, ä")
	b.click("#add-example")
	b.see("#examples", "tß")

	b.open("view=edit&name=bär")
	b.inspect("ä")
	b.click(`[data-key$=" blocked"]`)
	b.seeVariant("baer", tables.Blocked)
	b.click("#add-example")
	b.see("#examples", "3 of 3 passed")
	b.click(`[data-key$=" equivalent"]`)
	b.seeVariant("baer", tables.Allocatable)
	b.see("#health", "1 failed example")
	b.click("#add-example")
	b.click("#agree")
	b.see("#examples", "3 of 3 passed")
	b.click(`[data-key="rule not-first"]`)
	b.click("#download-toml")

	table, err := tables.Parse("", b.downloaded("table.toml"))
	require.NoError(b, err)
	assert.Equal(b, []any{"de", "2027", tables.Date("2027-01-31"), "For \"us\"\nand them", 2},
		[]any{table.Name(), table.Meta.Version, table.Meta.Date, table.Meta.Description, len(table.Rules)})
}

func unfinished(b tab) {
	b.open("view=drafts")
	b.begin("unfinished.toml", smallTable)
	b.write("#new-characters", "Ü\r")
	b.see("#health", "1 error")
	b.click("#download-xml")
	b.see("#editor-notes", "though lint finds 1 error")
	b.downloaded("unfinished.xml")

	b.click("nav [data-view=preview]")
	b.click("nav [data-view=edit]")
	b.click("#about-table summary")
	b.write("[name=description]", "Half a thought")
	assert.False(b, evaluate[bool](b, `dispatchEvent(new Event("beforeunload", {cancelable: true}))`), "a reload asks first")
	evaluate[bool](b, `history.back(), true`)
	b.until(`!location.hash.includes("view=edit")`)
	b.click("nav [data-view=edit]")
	b.see("#toml", "Half a thought")
}

func icannTables(b tab) {
	begin := func(name, label string) {
		b.open("view=edit&name=" + label)
		b.do(chromedp.SetUploadFiles(chromedp.CSS("#start-file"), []string{corpus.Path(b, "tables", "icann-2024", name+".xml")}))
		b.see("#about", "Table "+name)
	}
	begin("no", "gås")
	b.write("#new-set", "å aa\r")
	b.seeVariant("gaas", tables.Allocatable)

	begin("und-Arab", "اكل")
	b.write("#new-set", "ا ع\r")
	b.seeVariant("عكل", tables.Allocatable)
	b.click(`#inspector [data-key=" ع"]`)
	b.seeVariant("عكل", tables.Activated)
	b.seeVariant("اکل", tables.Allocatable)
	assert.NotContains(b, b.text("#reserved"), "valid")
}

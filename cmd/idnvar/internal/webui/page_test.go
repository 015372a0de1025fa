package webui

import (
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/lgr"
)

// TestPage runs its parts in order, in one browser.
func TestPage(t *testing.T) {
	b := openTab(t)
	b.run("preview", previewing)
	b.run("walk-through", walkThrough)
	b.run("keyboard and undo", keyboardAndUndo)
	b.run("stop", stopping)
	b.run("no work is lost", noWorkIsLost)
	b.run("no false comfort", noFalseComfort)
	b.run("the last file chosen counts", lastFileCounts)
	b.run("several drafts", severalDrafts)
	b.run("two tabs", twoTabs)
	b.run("the draft of an earlier release", earlierDraft)
	b.run("a download waits", downloadWaits)
	b.run("warnings stay", warningsStay)
	b.run("addresses", addresses)
	b.run("what goes is shown first", shownFirst)
	b.run("what is typed", typedCharacters)
	b.run("no TOML", withoutTOML)
	b.run("unfinished", unfinished)
	b.run("the table in force", tableInForce)
	b.run("a review needs a reference", reviewNeedsReference)
	b.run("lists as they are understood", listsAsUnderstood)
	b.run("choices are for one file", choicesAreForOneFile)
	b.run("reports are passed on", reportsArePassedOn)
	b.run("words", measuring)
	b.run("acting on a review", actingOnAReview)
	b.run("own words and suggestions", ownWordsAndSuggestions)
	b.run("a zone's policy", zonePolicy)
	b.run("comparison", comparing)
	b.run("what the command says", notices)
	b.run("mixed directions", mixedDirections)
	b.run("typing on a phone", typingOnAPhone)
	b.run("ICANN's tables", icannTables)
	b.run("a mapping that does not count", overruledMappings)
	b.run("counts", countsOfALongName)
	b.run("markup stays text", markupStaysText)
	b.run("shaping", shaping)
	b.run("ICANN's Chinese table", largeTable)
}

func previewing(b tab) {
	b.open("table=de")
	b.write("#name", "grüße")
	b.see("#recommended", "gruesse")
	b.see("#reserved mark", "ss")
	b.click(`#reserved [data-key="xn--grsse-lva"]`)
	b.see(".why", "U+00DF → U+0073 U+0073")

	b.until(`location.hash.includes("with=")`)
	b.open(strings.TrimPrefix(evaluate[string](b, "location.hash"), "#"))
	b.see(".why", "It is a variant allocatable")
	b.write("#with", "grusse")
	b.see(".why", "not a variant")

	b.write("#name", "STRAẞE")
	b.see(".verdict", "Current UTS #46")

	b.write("#name", "grüßé")
	b.see(".refused mark", "é")
	b.see(".refused .fault", "U+00E9")

	b.open("table=zone:example&language=de&name=grün")
	b.see("#recommended", "Provisioned")
	b.see("#kept", "grun.example")

	b.open("table=draft&name=a")
	b.see("#answer", "another browser")
}

func overruledMappings(b tab) {
	b.open("table=zone:example&language=sv&name=idé&with=ide")
	b.see(".why", `blocked all the same: the zone has variants = "block"`)

	b.open("view=edit")
	b.begin("first.toml", `format = 1
repertoire = ["a", "c"]
entry = [{char = "b", variants = [{to = "c", type = "blocked", when = "first"}]}]
rule = [{name = "first", pattern = "look-behind(start) anchor"}]
`)
	b.write("#name", "ab")
	b.write("#with", "ac")
	b.see(".why", "its context does not hold here")
	b.see(".why", "U+0062 → U+0063")
	assert.NotContains(b, b.text(".why"), "no mapping")
}

func countsOfALongName(b tab) {
	b.begin("long.toml", `format = 1
repertoire = ["a..z", "à"]
entry = [{char = "a", variants = [{to = "à", type = "accent"}]}, {char = "x", variants = [{to = "y", type = "few"}]}]
action = [{disposition = "blocked", any_variant = ["accent"]}, {disposition = "activated", any_variant = ["few"]}]
`)
	b.write("#name", strings.Repeat("a", 61)+"xx")
	b.see("#reserved", "IDNA refuses the rest")
	b.see("#reserved h3", "up to")
	assert.Equal(b, "Recommended 3", b.text("#recommended h3"))
}

func walkThrough(b tab) {
	b.open("view=edit")
	b.write("#start-language", "da\r")
	b.see("#about", "no problems")

	b.write("#new-characters", "æØå\r")
	b.see("#findings", "maps Ø")
	b.click(`#grid [data-key="Ø"]`)
	b.see("#inspector", "CAPITAL LETTER O WITH STROKE")
	b.click(`[data-key="Remove character"]`)
	b.see("#about", "no problems")
	b.write("#new-set", "å aa\r")
	b.see("#inspector", "allocatable")
	b.click("#inspector [type=checkbox]")
	b.see("#inspector", "activated")
	b.write("#name", "blåbær")
	b.see("#recommended", "blaabær")

	// A slip in the TOML itself.
	evaluate[bool](b, `toml.focus(), toml.setSelectionRange(0, 0), true`)
	b.do(chromedp.KeyEvent("langwage = 1\r"))
	b.see("#findings", `Did you mean "language"?`)
	b.see("#answer", "has mistakes")
	b.click("#undo")
	b.see("#recommended", "blaabær")

	b.click("#download-toml")
	inForce := string(b.downloaded("da.toml"))
	assert.Contains(b, inForce, "# of this kind of file; leave it as it is")
	b.write("#new-set", "æ, ae\r")
	b.see("#reserved", "blåbaer")

	// Neither a reload nor a server that has forgotten the table loses anything.
	b.see("#saved", "Kept")
	b.open("view=edit")
	b.see("#toml", `equivalent = [["å", "aa"], ["æ", "ae"]]`)
	b.see("#examples", "2 of 2 passed")
	b.settle()
	b.server.cache.mu.Lock()
	b.server.cache.sheets = nil
	b.server.cache.mu.Unlock()

	b.click("nav [data-view=publish]")
	b.upload("#old-file", "old.toml", inForce)
	b.see("#old-table", "old.toml")
	b.impact("registered.csv", "domain,created\nkaer.example,2020\nkær.example,2021\nhus.example,2022\n", "Impact on 3 names: 2 to decide on")
	b.see("#report td", "kaer.example, kær.example")
	b.choose("#reference", "da@1")
	b.click("#run-review")
	b.see("#report", "U+00F8")
	b.click("#run-harmonize")
	b.see("#report", "missing by symmetry")
	b.see("#report", "U+00E4from Danish (da)")

	b.click("nav [data-view=edit]")
	b.click("#download-xml")
	b.see("#editor-notes", "The table states no date")
	exported, err := lgr.Parse("da.xml", b.downloaded("da.xml"))
	require.NoError(b, err)
	edited, err := tables.Parse("da.toml", []byte(evaluate[string](b, "toml.value")))
	require.NoError(b, err)
	assert.Equal(b, edited.Digest(), exported.Digest())
}

func keyboardAndUndo(b tab) {
	b.open("view=edit")
	b.drop("abc.csv", "character,variants\na,b\nb,\nc,\n")
	b.see("#about", "3 characters")
	b.settle()
	b.do(chromedp.Focus(chromedp.CSS("#find")), chromedp.KeyEvent("\t"+kb.ArrowRight+"\r"))
	b.see("#inspector .head", "SMALL LETTER B")
	assert.Equal(b, "b", evaluate[string](b, "document.activeElement.dataset.key"))
	b.write("#new-set", "c ç\r")
	b.see("#edit-result", "not in the repertoire")

	b.click("#start-over")
	b.click(`[data-key="open da"]`)
	b.see("#about", "Table da")
}

func stopping(b tab) {
	b.open("view=publish")
	evaluate[bool](b, `{
		const dataTransfer = new DataTransfer(), names = Array.from({length: 1e6}, (_, i) => "kær" + i + "\n");
		dataTransfer.items.add(new File(names, "many.txt"));
		document.querySelector("#names-label").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
	}`)
	b.see("#names-glance", "kær0")
	b.click("#run-impact")
	b.see("#job", "names read")
	b.click("#stop")
	b.see("#report", "Stopped")
}

func markupStaysText(b tab) {
	const markup = `<img src=x onerror="document.title='ran'"><script>document.title='ran'</script><b>bold</b>`
	const quiet = `document.title !== "ran" && !document.querySelector("main :is(script, img, b)")`
	for _, kind := range []string{"text/html", "text/plain"} {
		b.open("view=edit")
		b.drop("<b>.toml", "format = 1\nversion = '"+kind+"'\ndescription_type = '"+kind+"'\ndescription = '''"+markup+"'''\n"+
			"[[entry]]\nchar = 'a'\ncomment = '''"+markup+"'''\n[[example]]\nlabel = '''"+markup+"'''\n")
		b.see("#about", "version "+kind)
		b.see("#about", "bold")
		b.click(`#grid [data-key="a"]`)
		b.see("#inspector", markup)
		b.click("#examples button")
		b.see(".refused", markup)
		assert.True(b, evaluate[bool](b, quiet))
		b.see("#saved", "Kept")
	}
	b.see("#about", markup)
}

// shaping holds each marked name against its plain text, and looks for anything that sticks out of a narrow window.
func shaping(b tab) {
	b.do(chromedp.EmulateViewport(360, 700))
	for _, c := range []struct{ lang, name, direction string }{{"ar", "مكتبة", "rtl"}, {"hi", "फ़िल्म", "ltr"}, {"zh", "电话", "ltr"}} {
		b.open("table=" + c.lang + "&name=" + c.name)
		b.until(`document.querySelector(".names mark")`)
		for _, name := range evaluate[[]struct {
			Lang, Direction string
			Marked, Plain   float64
		}](b, `[...document.querySelectorAll(".names bdi.name")].map(name => {
			const marked = name.getBoundingClientRect().width;
			name.textContent += "";
			return {lang: name.lang, direction: getComputedStyle(name).direction, marked, plain: name.getBoundingClientRect().width};
		})`) {
			assert.Equal(b, []string{c.lang, c.direction}, []string{name.Lang, name.Direction})
			assert.InDelta(b, name.Plain, name.Marked, 0.5)
		}
	}
	for _, view := range []string{"preview", "edit", "drafts", "publish", "policy", "help"} {
		b.open("table=de&name=grüße&with=gruesse&view=" + view)
		b.settle()
		assert.True(b, evaluate[bool](b, "document.documentElement.scrollWidth <= innerWidth"), view)
	}
}

func largeTable(b tab) {
	path, name := corpus.Path(b, "tables", "icann-2022", chineseTable), strings.TrimSuffix(chineseTable, "xml")+"toml"
	b.do(chromedp.EmulateViewport(1360, 900))
	b.open("view=edit&name=电话")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#start-file"), []string{path}))
	b.see("#about", "second-level-chinese")
	b.see("#answer", "電話")
	b.write("#find", "电")
	b.click(`#grid [data-key="电"]`)
	b.click(`[data-key="Remove character"]`)
	b.click("#agree")
	b.see("#answer .refused", "U+7535")
	b.see("#saved", "Kept")

	// The TOML is shown a part at a time, and typing in one keeps the others.
	b.click("#download-toml")
	whole := strings.Split(string(b.downloaded(name)), "\n")
	b.write("#go-to-line", "50000\r")
	b.see("#part", "Lines 49,501–50,500")
	evaluate[bool](b, `toml.focus(), toml.setSelectionRange(0, 0), true`)
	b.do(chromedp.KeyEvent("#x\r"))
	b.click("#download-toml")
	assert.True(b, strings.Join(slices.Insert(whole, 49500, "#x"), "\n") == string(b.downloaded(name)))
}

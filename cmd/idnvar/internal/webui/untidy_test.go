package webui

// The parts of TestPage in which things are done out of order, or go wrong.

import (
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
)

const smallTable = "format = 1\nrepertoire = ['a..z', 'ä']\nequivalent = [['ä', 'ae']]\n"

func (b tab) begin(name, content string) {
	b.Helper()
	b.drop(name, content)
	b.see("#about h2", name)
	b.settle()
}

func (b tab) text(selector string) string {
	b.Helper()
	b.settle()
	return evaluate[string](b, `(e => e.value ?? e.textContent)(document.querySelector(%q))`, selector)
}

func (b tab) append(text string) {
	b.Helper()
	evaluate[bool](b, `toml.focus(), toml.setSelectionRange(1e9, 1e9), true`)
	b.do(chromedp.KeyEvent(text))
}

// holdChanges has the answers to changes wait until the script release() lets them through.
func (b tab) holdChanges() {
	b.Helper()
	evaluate[bool](b, `{
		const real = fetch;
		window.hold = () => window.held = new Promise(resolve => window.release = resolve);
		window.fetch = (url, options) => url === "ui/edit" ? held.then(() => real(url, options)) : real(url, options);
		hold(), true;
	}`)
}

func noWorkIsLost(b tab) {
	b.open("view=edit")
	b.begin("small.toml", smallTable)

	// Undo takes back one stretch of typing, and Redo still has it after a reload.
	evaluate[bool](b, `window.clock = 0, Date.now = () => clock, true`)
	b.append("#one")
	evaluate[bool](b, `clock += 60_000, true`)
	b.append("two")
	b.until(`!undo.disabled`)
	b.click("#undo")
	assert.Equal(b, smallTable+"#one", b.text("#toml"))
	b.open("view=edit")
	b.click("#redo")
	assert.Equal(b, smallTable+"#onetwo", b.text("#toml"))

	b.holdChanges()
	b.write("#new-characters", "é\r")
	b.append("x")
	evaluate[bool](b, `release(), hold(), true`)
	b.see("#edit-result", "not done")
	b.append("\rslip")
	b.see("#about", "1 error")
	assert.Contains(b, b.text("#edit-result"), "not done")

	b.begin("other.toml", smallTable+"# other\n")
	assert.Empty(b, b.text("#edit-result"))
	b.write("#new-set", "c ç\r")
	b.write("#new-characters", "ø\r")
	b.write("#new-characters", "þ")
	evaluate[bool](b, `release(), true`)
	b.see("#toml", "ø")
	assert.Contains(b, b.text("#edit-result"), "not in the repertoire")
	assert.Equal(b, "þ", b.text("#new-characters"))
}

func noFalseComfort(b tab) {
	b.open("view=edit&name=bär")
	b.begin("comfort.toml", smallTable+"blocked = [['ä', 'a']]\n[[example]]\nlabel = 'é'\nrecommended = []\n")
	b.see("#findings", "“Find missing variants”")
	b.click("nav [data-view=publish]")
	b.see("#publish-status", "1 failed example")

	b.impact("mine.txt", "b\xe4r\nbar\n", "1 line left out")
	b.see("#report", "mine.txt:1: byte 0xE4")
	b.choose("#reference", "fr@1")
	assert.Contains(b, b.text("#report"), "mine.txt")
	b.choose("#old-table", "fr@1")
	assert.Empty(b, b.text("#report"))

	b.click("nav [data-view=edit]")
	b.see("#spoken", "valid")
	b.begin("broken.toml", "format = 1\nslip")
	b.see("#spoken", "has mistakes")
	assert.Empty(b, b.text("#grid"))
}

func lastFileCounts(b tab) {
	b.open("view=edit")
	b.begin("ab.toml", "format = 1\nrepertoire = ['a', 'b']\n")
	b.click("nav [data-view=publish]")
	b.list("names", "names.txt", "ab\n")
	evaluate[bool](b, `{
		const read = File.prototype.arrayBuffer;
		File.prototype.arrayBuffer = async function () {
			if (this.name === "slow.toml") await new Promise(resolve => window.release = resolve);
			return read.call(this);
		};
		true;
	}`)
	b.upload("#old-file", "slow.toml", "format = 1\nrepertoire = ['a', 'b', 'c']\n")
	b.see("#old-table", "slow.toml")
	b.click("#run-impact")
	b.until(`"release" in window`)
	b.upload("#old-file", "later.toml", "format = 1\nrepertoire = ['a', 'b', 'd']\n")
	b.see("#old-table", "later.toml")
	evaluate[bool](b, `performance.clearResourceTimings(), release(), true`)
	b.until(`performance.getEntriesByType("resource").some(e => e.name.includes("import"))`)
	b.click("#run-impact")
	b.see("#report", "later.toml")
	assert.Contains(b, b.text("#report"), "U+0064")
}

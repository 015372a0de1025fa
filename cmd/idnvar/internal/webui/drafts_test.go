package webui

// The parts of TestPage in which work could be lost.

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func (b tab) drafts() []string {
	b.Helper()
	return evaluate[[]string](b, `[...document.querySelectorAll("#draft-list .title")].map(e => e.textContent)`)
}

func (b tab) switchTo(name string) {
	b.Helper()
	b.click("#start-over")
	b.click(`[data-key="open ` + name + `"]`)
	b.see("#title", name+".toml")
}

func severalDrafts(b tab) {
	b = b.elsewhere()
	b.open("view=edit")
	b.begin("mine.toml", smallTable)
	b.write("#new-characters", "ø\r")
	b.see("#toml", "ø")

	b.drop("mine.toml", smallTable)
	b.see("#title", "mine-2.toml")
	b.click("#start-over")
	b.click("#start-builtin button")
	b.see("#about", "Table de")
	b.click("#about-table summary")
	b.write("[name=draft]", "next year\r")
	b.see("#title", "next year.toml")

	b.open("view=edit")
	b.see("#title", "next year.toml")
	assert.Equal(b, []string{"next year", "mine-2", "mine"}, b.drafts())
	b.switchTo("mine")
	b.see("#toml", "ø")
	b.click("#undo")
	assert.Equal(b, smallTable, b.text("#toml"))

	// A change is made in the draft that it was asked for in.
	b.holdChanges()
	b.write("#new-characters", "þ\r")
	b.switchTo("mine-2")
	evaluate[bool](b, `release(), true`)
	b.until(`!busy.textContent`)
	assert.Equal(b, smallTable, b.text("#toml"))
	b.switchTo("mine")
	b.see("#toml", "þ")

	b.click("#start-over")
	b.click(`[data-key="delete mine-2"]`)
	b.click("#cancel")
	b.until(`!document.querySelector("dialog")`)
	b.click(`[data-key="delete mine"]`)
	b.click("#agree")
	b.until(`!document.querySelector("[data-key='open mine']")`)
	b.open("view=edit")
	assert.Equal(b, []string{"next year", "mine-2"}, b.drafts())
}

func twoTabs(b tab) {
	b = b.elsewhere()
	b.open("view=edit")
	b.begin("shared.toml", smallTable)
	b.see("#saved", "Kept")
	other := b.another()
	other.open("view=edit")
	other.write("#new-characters", "ø\r")
	b.see("#toml", "ø")

	// From here on the first tab hears nothing of the second, as if both typed at once.
	evaluate[bool](other, `BroadcastChannel.prototype.postMessage = () => {}, true`)
	other.append("# second")
	other.see("#saved", "Kept")
	b.front()
	b.append("# first")
	b.see("#title", "shared-2.toml")
	b.see("#draft-notes", "Another tab")

	// Nor does a table that one starts take the place of the other's.
	b.begin("third.toml", smallTable)
	assert.Contains(b, other.text("#toml"), "# second")
	b.open("view=edit")
	for name, ending := range map[string]string{"shared": "]]\n# second", "shared-2": "]]\n# first"} {
		b.switchTo(name)
		b.see("#toml", ending)
		b.see("#toml", "ø")
	}
}

func earlierDraft(b tab) {
	b = b.elsewhere()
	b.open("view=help")
	// As 679ea50 kept it. The step before is a table that it had replaced.
	evaluate[bool](b, `indexedDB.open("idnvar", 1).onsuccess = ({target: {result: db}}) => {
		const base = %q, work = db.transaction("work", "readwrite");
		work.objectStore("work").put({
			current: {name: "kept", text: base + "# mine", base},
			past: [{name: "replaced", text: base + "# older", base: base + "#"}],
			future: [{name: "kept", text: base + "# mine, undone", base}],
		}, "draft");
		work.oncomplete = () => window.written = true;
	}, true`, smallTable)
	b.until(`window.written`)
	for range 2 {
		b.open("view=edit")
		assert.Equal(b, smallTable+"# mine", b.text("#toml"))
		assert.Equal(b, []string{"kept", "replaced"}, b.drafts())
	}
	b.click("#redo")
	b.see("#toml", "# mine, undone")
	b.switchTo("replaced")
	b.see("#toml", "# older")
}

func downloadWaits(b tab) {
	b.open("view=edit")
	b.begin("waits.toml", smallTable)
	b.holdChanges()
	b.write("#new-characters", "ø\r")
	b.click("#download-toml")
	b.click("#about-table summary")
	b.write("[name=version]", "7") // and the field is left only by the next click
	b.click("#download-xml")
	b.see("#busy", "Changing the table… Preparing the download…")
	evaluate[bool](b, `release(), hold(), true`)
	b.see("#toml", "ø")
	evaluate[bool](b, `release(), true`)
	assert.Contains(b, string(b.downloaded("waits.toml")), "ø")
	assert.Regexp(b, `(?s)<version>7</version>.*00F8`, string(b.downloaded("waits.xml")))

	evaluate[bool](b, `hold(), true`)
	b.write("#new-set", "c ç\r")
	b.click("#download-toml")
	evaluate[bool](b, `release(), true`)
	b.see("#edit-result", "Nothing was downloaded")
	_, err := os.Stat(filepath.Join(b.downloads, "waits.toml"))
	require.ErrorIs(b, err, os.ErrNotExist)
}

func warningsStay(b tab) {
	b.open("view=edit")
	b.drop("marked.csv", "character,variants,recommended\nu,,\ne,,\nü,ue,yes\n")
	b.see("#draft-notes", "line 4")
	b.write("#new-characters", "ø\r")
	b.see("#toml", "ø")
	b.begin("plain.toml", smallTable)
	assert.Empty(b, b.text("#draft-notes"))
	b.open("view=edit")
	b.switchTo("marked")
	b.see("#draft-notes .notice", "line 4")

	// As in the command, nothing is all clear of a table that was read in part.
	b.see("#health", "read in part")
	b.click("nav [data-view=publish]")
	b.see("#publish-status", "read in part")
	b.list("words", "words.txt", "ue\n")
	b.click("#run-measure")
	b.see("#report h2.caution", "a table was read only in part")
	b.click("nav [data-view=edit]")
	b.click("#dealt-with")
	b.open("view=publish")
	b.list("words", "words.txt", "ue\n")
	b.click("#run-measure")
	b.see("#report h2.good", "none refused")
}

func addresses(b tab) {
	b.open("view=edit")
	b.begin("earlier.toml", smallTable)
	b.open("table=de")
	b.write("#name", "grüße")
	b.click(`#reserved [data-key="xn--grsse-lva"]`)
	b.click("nav [data-view=edit]")
	b.click("#start-over")
	b.write("#start-language", "nl\r")
	b.see("#title", "nl.toml")
	b.click("nav [data-view=help]")
	b.see("#glossary", "Allocatable")
	for _, seen := range [][2]string{{"#title", "nl.toml"}, {"#drafts", "Your drafts"}, {"#title", "earlier.toml"}, {".why", "It is a variant"}, {".hint", "Choose a variant"}} {
		evaluate[bool](b, `history.back(), true`)
		b.see(seen[0], seen[1])
	}
	assert.Equal(b, "grüße", b.text("#name"))
	assert.NotContains(b, b.state("name="), "draft")

	b.choose("#table", "draft")
	shared := b.state("draft=")
	b = b.elsewhere()
	b.open("view=edit")
	b.begin("own.toml", smallTable)
	for state, place := range map[string]string{shared: "#answer", shared + "&view=edit": "#start", shared + "&view=publish": "#view-publish", "table=draft&name=a": "#answer"} {
		b.open(state)
		b.see(place, "the draft is not in it")
		assert.False(b, evaluate[bool](b, `[editor, checks, document.querySelector(".verdict")].some(e => e?.checkVisibility())`), state)
	}
	b.click("nav [data-view=edit]")
	b.click(`[data-key="open own"]`)
	b.see("#title", "own.toml")
	assert.True(b, strings.HasPrefix(b.text("#toml"), smallTable))
}

package webui

// The parts of TestPage that are about lists, and the reports on them.

import (
	"encoding/csv"
	"strings"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// list drops in a list of "names" or of "words", and waits until it has been looked at.
func (b tab) list(kind, file, content string) {
	b.Helper()
	b.upload("#"+kind+"-file", file, content)
	b.see("#"+kind+"-label", file)
	b.until(`job.hidden && document.querySelector("#%s-glance :is(table, .notice)")`, kind)
}

// impact waits for the headline of the impact on a list.
func (b tab) impact(file, content, headline string) {
	b.Helper()
	b.list("names", file, content)
	b.click("#run-impact")
	b.see("#report h2", headline)
}

func (b tab) has(selector string) bool {
	b.Helper()
	return evaluate[bool](b, `Boolean(document.querySelector(%q))`, selector)
}

// relating begins a draft that relates ä to a, which the table in force does not.
func (b tab) relating(name string) {
	b.Helper()
	b.open("view=edit")
	b.begin(name, smallTable)
	b.write("#new-set", "ä a\r")
	b.see("#toml", `["ä", "a"]`)
	b.click("nav [data-view=publish]")
}

func listsAsUnderstood(b tab) {
	b.relating("lists.toml")
	b.list("names", "titled.csv", "Domains;per 1 May;\nNo;Domain;Holder\n1;bär.test;Ek\n2;bar.test;Berg\n3;mäl.test;Ek\n4;mal.test;Ek\nTotal;4;\n")
	b.see("#names-glance tbody tr", "3bär.testEk")
	assert.Empty(b, b.text("#report"), "the work has not started")
	b.click("#run-impact")
	b.see("#report h2", "Impact on 4 names: 2 to decide on")
	b.see("#report .tiles li:first-child", "1New conflicts between holders")
	b.see("#report section:nth-child(2)", "bär.test (Ek), bar.test (Berg)conflict")
	b.see("#report", "related, one holder")

	b.impact("clean.txt", "hus.test\n", "No name is affected")
	assert.True(b, b.has("#report h2.good"))
	b.impact("faulty.txt", "hus.test\ntwo words\n#N/A\n", "not judged in full; 2 lines left out")
	b.see("#names-glance .refusal", "Left out")
	assert.False(b, b.has("#report .good"))

	b.list("names", "photo.csv", "\x89PNG\r\n\x1A\n\x00\x00\x00\rIHDR\nhus\n")
	b.see("#names-glance", "this is not a list of names")
	b.click("#run-impact")
	b.see("#report .notice", "this is not a list of names")
}

// choicesAreForOneFile goes on with that draft, as the next two do.
func choicesAreForOneFile(b tab) {
	const two = "Old,New\nhus.test,bär.test\nhos.test,bar.test\n"
	b.list("names", "two.csv", two)
	b.see("#names-glance .notice", "not clear which column")
	b.choose("#names-glance [name=column][aria-invalid=true]", "2")
	b.see("#names-glance tbody", "bär.test")
	b.click("#run-impact")
	b.see("#report h2", "2 to decide on")

	b.list("names", "legacy.txt", "b\xE4r.test\nm\xE4l.test\n")
	assert.Empty(b, b.text("#report"))
	b.see("#names-glance .notice", "byte 0xE4 is not UTF-8")
	b.click("#run-impact")
	b.see("#report .notice", "legacy.txt:1: byte 0xE4 is not UTF-8")
	b.choose("#names-glance [name=encoding][aria-invalid=true]", "windows-1252")
	b.see("#names-glance tbody", "mäl.test")

	b.list("names", "again.csv", "Domain,Other\nbär.test,x\n")
	b.see("#names-glance tbody", "bär.test")
	assert.Empty(b, b.text("#names-glance [name=encoding]")+b.text("#names-glance [name=column]"))

	const legacyTable = "character,variants\na..z,\n\xE4,ae\n"
	for _, file := range []string{"first.csv", "second.csv"} {
		b.upload("#reference-file", file, legacyTable)
		b.see("#report .notice", "Cannot read "+file)
		b.choose("#reference-encoding", "windows-1252")
		b.see("#report h2", "Grade")
	}
}

func reportsArePassedOn(b tab) {
	var list strings.Builder
	list.WriteString("Domain,Holder\nbär.test,=1+1\nbar.test,<b>Berg</b>\n")
	for i := range maxRows + 1 {
		list.WriteString("ä" + strings.Repeat("b", i/26) + string(rune('a'+i%26)) + "x.test,Ek\n")
	}
	b.impact("all.csv", list.String(), "2 to decide on")
	b.see("#report", "which the downloads have")
	assert.False(b, b.has("#report b"))

	b.click(`#report [data-key=html]`)
	page := string(b.downloaded("lists-impact.html"))
	assert.Contains(b, page, "&lt;b&gt;Berg")
	assert.NotContains(b, page, "more row")
	b.click(`#report [data-key=csv]`)
	rows, err := csv.NewReader(strings.NewReader(string(b.downloaded("lists-impact.csv")))).ReadAll()
	require.NoError(b, err)
	assert.Greater(b, len(rows), maxRows)
	assert.Contains(b, rows, []string{"New conflicts between holders (1)", "bär.test (=1+1), bar.test (<b>Berg</b>)", "conflict, different holders", "", ""})

	evaluate[bool](b, `window.print = () => window.printed = document.querySelectorAll("#report tr").length, true`)
	b.click(`#report [data-key=print]`)
	b.until(`window.printed > %d`, maxRows)
}

func measuring(b tab) {
	b.list("words", "words.csv", "word,count\nbär,3\nbar,2\nhus,2\ncafé,1\nTotal,8\n")
	b.see("#words-glance tbody tr", "bär")
	b.click("#run-measure")
	b.see("#report h2", "Of 4 words: 1 refused, and 2 related to another")
	b.see("#report", "U+00E9")
}

func actingOnAReview(b tab) {
	b.open("view=edit")
	b.begin("acting.toml", "format = 1\nrepertoire = ['a..z', 'ä', 'þ']\nequivalent = [['ä', 'ae']]\n")
	b.click("nav [data-view=publish]")
	b.upload("#reference-file", "theirs.toml", "format = 1\nrepertoire = ['a..z', 'ä', 'ö']\nblocked = [['ä', 'ae'], ['i', 'j']]\n")
	b.click(`[data-key="go U+00FE"]`)
	b.see("#inspector .head", "THORN")
	evaluate[bool](b, `history.back(), true`)
	for _, chars := range []string{"U+00FE", "U+00F6", "U+00E4,U+0061 U+0065", "U+0069,U+006A"} {
		b.click(`[data-key="take ` + chars + `"]`)
		b.until(`!busy.textContent && document.querySelector("#report h2") && !document.querySelector('[data-key="take %s"]')`, chars)
	}
	b.see("#report h2.good", "Grade: match")
}

func ownWordsAndSuggestions(b tab) {
	b.open("view=edit&name=ää")
	b.begin("word.toml", "format = 1\nrepertoire = ['a..z', 'ä']\n[[rule]]\nname = 'twice'\npattern = '\"ä\" \"ä\"'\n[[action]]\ndisposition = 'refused'\nmatch = 'twice'\n")
	b.see(".verdict .badge.caution", "accepted, as “refused”")
	assert.False(b, b.has(".verdict .bad"))

	b.write("#name", "bär_")
	b.click("#use-suggestion")
	b.see(".verdict .good", "valid")
	assert.Equal(b, "bär", b.text("#name"))
}

func zonePolicy(b tab) {
	b.click("nav [data-view=policy]")
	b.see("#policy h2", "example")
	b.see("#policy .flow", "ß")
	b.choose("#policy-zone", "zone:old")
	b.see("#policy h2", "old")
	b.click(`#policy [data-key=html]`)
	assert.Contains(b, string(b.downloaded("old-policy.html")), "The fingerprint of the tables")
}

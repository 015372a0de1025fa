package webui

// The parts of TestPage in which an answer could mislead.

import (
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
)

func tableInForce(b tab) {
	const names = "bär\nbar\nhus\nhos\n"
	impact := func(want string) {
		b.Helper()
		b.click("nav [data-view=publish]")
		b.impact("names.txt", names, want)
	}
	b.open("view=edit")
	b.begin("force.toml", smallTable)
	impact("compared with itself")

	b.upload("#reference-file", "wider.toml", smallTable+"blocked = [['ä', 'a']]\n")
	b.see("#report", "against wider.toml")
	b.click("#run-harmonize")
	b.click("#download-harmonized")
	harmonized := string(b.downloaded("force-harmonized.toml"))
	b.open("view=edit")
	b.begin("force-harmonized.toml", harmonized)
	impact("4 names: 2 to decide on")
	b.see("#report", "From force (as it was when you started it)")

	// One that was chosen stays with the draft, and passes to a draft that is made from it.
	b.upload("#old-file", "live.toml", smallTable+"blocked = [['o', 'u']]\n")
	b.see("#old-table", "live.toml")
	b.click("#run-impact")
	b.see("#report", "Groups of related names that come apart")
	b.open("view=publish")
	b.upload("#reference-file", "widest.toml", smallTable+"blocked = [['i', 'j']]\n")
	b.see("#report", "against widest.toml")
	b.click("#run-harmonize")
	b.click("#open-harmonized")
	b.see("#title", "force-harmonized-harmonized.toml")
	impact("4 names: 2 to decide on")
	b.see("#report", "live.toml")
}

func reviewNeedsReference(b tab) {
	b.open("view=drafts")
	b.click("#start-builtin button")
	b.see("#draft-notes", "model-written")
	own := b.text("#toml")
	b.click("nav [data-view=publish]")
	b.click("#run-review")
	b.see("#report", "there is no grade")

	for _, choose := range []func(){
		func() { b.choose("#reference", "de@1"); b.click("#run-review") },
		func() { b.upload("#reference-file", "copy.toml", own); b.see("#report", "copy.toml") },
	} {
		choose()
		b.see("#report h2", "the reference is model-written")
		b.see("#report .notice", "model-written and is not ICANN's")
		assert.False(b, evaluate[bool](b, `Boolean(document.querySelector("#report .good"))`))
	}
}

func comparing(b tab) {
	b.open("table=de&name=grüße.de&with=grüsse")
	b.see(".why", "By itself, grüsse is valid")
	b.see(".why", "its holder may add it as a variant")
	b.see(".why", "A stranger may not have it")
	b.write("#with", "grüßé")
	b.see(".why", "By itself, grüßé is refused")

	b.open("table=ru&name=cop&with=сор")
	b.see(".refused", "cop")
	b.see(".why", "the other way round")
	b.see(".why", "It is a variant blocked")
	b.write("#with", "é")
	b.see(".why", "not known, since cop is refused")

	b.open("table=zone:old&language=de&name=pay&with=рау")
	b.see(".why", "lookalikes")
	b.see(".why", "A stranger may not have it")
}

func notices(b tab) {
	b.open("table=fr&name=www.café.de")
	b.see(".verdict", "is judged by its first label, www, which is probably not the registered one")
	assert.False(b, evaluate[bool](b, `Boolean(document.querySelector(".verdict .good"))`))
	b.click("#use-parent")
	b.see(".verdict .good", "valid")
	assert.Equal(b, "café.de", b.text("#name"))
	b.see("#answer", "The built-in table fr@1 is model-written")

	b.open("table=zone:old&language=de&name=faß")
	b.see(".verdict .large", "fass.old")
	assert.Equal(b, "nameprep", b.text("#profile"))
	b.choose("#profile", "uts46")
	b.see(".refused", "faß")
}

// leftToRight returns some words of an element in the order in which they stand on its line.
func (b tab) leftToRight(selector string, words ...any) []string {
	b.Helper()
	return evaluate[[]string](b, `{
		const left = word => {
			const texts = document.createTreeWalker(document.querySelector(%q), NodeFilter.SHOW_TEXT), range = new Range();
			while (!texts.nextNode().data.includes(word));
			range.setStart(texts.currentNode, texts.currentNode.data.indexOf(word));
			range.setEnd(texts.currentNode, range.startOffset + word.length);
			return range.getBoundingClientRect().left;
		};
		[%q, %q, %q].sort((a, b) => left(a) - left(b));
	}`, append([]any{selector}, words...)...)
}

func mixedDirections(b tab) {
	b.open("table=ar&name=كتب.مصر.example")
	b.see(".verdict .large", "example")
	assert.Equal(b, []string{"كتب", "مصر", "example"}, b.leftToRight(".verdict .large", "example", "مصر", "كتب"))

	b.open("view=edit")
	b.begin("mixed.toml", "format = 1\n[[entry]]\nchar = 'a'\ncomment = 'write كتب, قلم or 12'\n")
	b.inspect("a")
	assert.Equal(b, []string{"كتب", "قلم", "12"}, b.leftToRight("#inspector .head", "12", "قلم", "كتب"))
}

// typingOnAPhone types what makes the page longer and shorter, above the field and below it.
func typingOnAPhone(b tab) {
	b.do(chromedp.EmulateViewport(390, 450))
	defer b.do(chromedp.EmulateViewport(1360, 900))
	b.open("view=edit&name=ääää")
	b.begin("phone.toml", smallTable)
	b.inspect("a")
	for _, c := range []struct{ field, text, place, sign string }{
		{"#name", "é", ".refused", "é"},
		{"#name", "\b", "#reserved", "aeääae"},
		{"#toml", "slip", "#answer", "has mistakes"},
		{"#toml", "\b\b\b\b", "#reserved", "aeääae"},
		{"#new-variant", "b\rc", "#inspector", "allocatable"},
	} {
		b.done()
		top := evaluate[float64](b, `(e => (e.focus(), e.setSelectionRange(1e9, 1e9), e.scrollIntoView({block: "start"}), e.getBoundingClientRect().top))(document.querySelector(%q))`, c.field)
		b.do(chromedp.KeyEvent(c.text))
		b.see(c.place, c.sign)
		b.done()
		b.until(`(e => e === document.activeElement && Math.abs(e.getBoundingClientRect().top - %v) < 2)(document.querySelector(%q))`, top, c.field)
	}
	assert.Contains(b, b.text("#new-variant"), "c")
}

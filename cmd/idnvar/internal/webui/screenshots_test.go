package webui

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

// TestScreenshots saves a picture of every view, to be looked at. docs/page.png is "readme".
func TestScreenshots(t *testing.T) {
	dir := os.Getenv("IDNVAR_SCREENSHOTS")
	if dir == "" {
		t.Skip("IDNVAR_SCREENSHOTS names no folder to save them in")
	}
	b := openTab(t)
	save := func(name string, picture chromedp.Action[[]byte]) {
		b.settle()
		png, err := chromedp.Run(b.ctx, picture)
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(dir, name+".png"), png, 0o600))
	}
	shoot := func(name string) { save(name, chromedp.FullScreenshot(100)) }
	look := func(width, height int64, scheme string) {
		b.do(chromedp.EmulateViewport(width, height))
		_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
		require.NoError(t, err)
	}

	look(1200, 760, "light")
	for name, state := range map[string]string{
		"welcome": "", "start": "view=edit", "help": "view=help", "policy": "view=policy", "refused": "table=ar&name=کتاب", "zone": "table=zone:example&language=de&name=grün&with=grun",
		"readme": "table=ar&name=أحمد&with=احمد",
	} {
		b.open(state)
		save(name, chromedp.CaptureScreenshot())
	}
	for _, c := range []struct {
		lang, name, with, char, set, names, scheme string
		width                                      int64
	}{
		{"ar", "مكتبة", "مكتبه", "أ", "و ؤ", "مؤتمر\nموتمر\nأحمد\nمكتبة\n", "light", 1360},
		{"hi", "ज़मीन२४", "जमीन24", "१", "श ष", "भाषा\nभाशा\nभारत१\nज़मीन\n", "dark", 1360},
		{"zh", "头发", "頭髮", "发", "你 妳", "你好\n妳好\n头发\n电话\n", "light", 1360},
		{"fa", "کتاب", "كتاب", "ی", "ز ذ", "گزارش\nگذارش\nایران\n", "dark", 390},
	} {
		look(c.width, 800, c.scheme)
		b.open("table=" + c.lang + "&name=" + c.name + "&with=" + c.with)
		shoot(c.lang + "-preview")
		b.open("view=drafts&name=" + c.name)
		shoot(c.lang + "-drafts")
		b.choose("#start-from", evaluate[string](b, `document.querySelector("#start-from [value^='%s@']").value`, c.lang))
		b.click("#start-builtin button")
		b.see("#about", "Table "+c.lang)
		b.write("#new-set", c.set+"\r")
		b.see("#inspector", "allocatable")
		b.click("#about-table summary")
		shoot(c.lang + "-edit")
		b.write("#find", c.char)
		b.click(`#grid [data-key="` + c.char + `"]`)
		b.click(`[data-key="Remove character"]`)
		b.see("dialog", "more change")
		save(c.lang+"-removal", chromedp.CaptureScreenshot())
		b.click("#agree")
		b.until(`!busy.textContent`)
		b.click("nav [data-view=publish]")
		b.impact("registered.txt", c.names, "Impact")
		shoot(c.lang + "-impact")
		b.choose("#reference", c.lang+"@1")
		b.click("#run-review")
		b.see("#report", "Grade")
		shoot(c.lang + "-review")
		b.click("#run-harmonize")
		b.see("#report", "by symmetry")
		shoot(c.lang + "-harmonize")
		b.list("words", "words.txt", c.names)
		b.click("#run-measure")
		b.see("#report", "Totals")
		shoot(c.lang + "-measure")
	}
}

package webui

// A tab of headless Chromium on a server of the test's own.

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const patience = time.Minute

type tab struct {
	*testing.T
	ctx       context.Context
	server    *server
	url       string
	downloads string
}

func openTab(t *testing.T) tab {
	chromium, err := exec.LookPath("chromium-headless-shell") // which draws no window around the page, and so is quicker
	if err != nil {
		chromium, err = exec.LookPath("chromium")
	}
	if err != nil {
		t.Skip("chromium is not on the PATH")
	}
	s, handler := newServer(t)
	site := httptest.NewServer(handler)
	t.Cleanup(site.Close)

	options := []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(chromium), chromedp.Flag("headless", true), chromedp.DisableGPU, chromedp.NoFirstRun, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // Chromium does not start as root without it
		chromedp.Flag("hide-scrollbars", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
	}
	for _, flag := range []string{"quic", "background-networking", "component-update", "sync"} {
		options = append(options, chromedp.Flag("disable-"+flag, true))
	}
	downloads := t.TempDir()
	ctx := context.Background()
	if deadline, ok := t.Deadline(); ok { // past which nothing would close the browser
		var cancel func()
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-5*time.Second))
		t.Cleanup(cancel)
	}
	ctx, stop := chromedp.NewExecAllocator(ctx, options...) // with a new profile, which it removes
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	require.NoError(t, chromedp.Do(ctx, chromedp.EmulateViewport(1360, 900)))
	_, err = chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: downloads})
	require.NoError(t, err)

	watch(t, ctx, closeTab)
	return tab{t, ctx, s, site.URL + "/", downloads}
}

// watch closes a tab when the test ends.
func watch(t *testing.T, ctx context.Context, closeTab func()) { //nolint:revive // a test's helper takes its T first
	// An exception or a breach of the content security policy fails the test. A refused request is an answer like any other.
	messages, done := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(done)
		for m, err := range messages {
			if err == nil && (m.Type == chromedp.ConsoleException || m.Type == "error") {
				assert.Contains(t, m.Text, "the server responded with a status of 4")
			}
		}
	}()
	t.Cleanup(func() { closeTab(); <-done })
}

// another opens a second tab of the same browser.
func (b tab) another() tab {
	ctx, closeTab := chromedp.NewContext(b.ctx)
	require.NoError(b, chromedp.Do(ctx, chromedp.EmulateViewport(1360, 900)))
	watch(b.T, ctx, closeTab)
	b.ctx = ctx
	return b
}

// elsewhere is the same tab on a new port, for which the browser has kept nothing.
func (b tab) elsewhere() tab {
	s, handler := newServer(b)
	site := httptest.NewServer(handler)
	b.Cleanup(site.Close)
	here := b
	b.Cleanup(func() { here.open("view=help") })
	b.server, b.url = s, site.URL+"/"
	return b
}

func (b tab) front() {
	_, err := chromedp.Call(b.ctx, page.BringToFront, cdp.Empty{})
	require.NoError(b, err)
}

func (b tab) run(name string, test func(tab)) {
	b.Run(name, func(t *testing.T) { b.T = t; test(b) })
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	require.NoError(b, chromedp.Do(ctx, steps...))
}

func evaluate[T any](b tab, format string, args ...any) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...)))
	require.NoError(b, err)
	return value
}

// open loads the page anew, with some state in its address.
func (b tab) open(state string) {
	b.Helper()
	b.until(`document.querySelector("#saved")?.textContent !== "Saving…" && !window.busy?.textContent`) // or the page would ask before it is left
	query := "?" + rand.Text()                                                                          // a new address, though the state may be the same
	_, err := chromedp.Call(b.ctx, page.Navigate, page.NavigateParams{URL: b.url + query + "#" + state})
	require.NoError(b, err)
	b.until(`location.search === %q && document.querySelector("[aria-current]")`, query)
}

// state waits until the address has some text, and returns what follows its #.
func (b tab) state(has string) string {
	b.Helper()
	b.until(`location.hash.includes(%q)`, has)
	return evaluate[string](b, "location.hash.slice(1)")
}

// until waits for a condition, which cannot be tried while a page loads.
func (b tab) until(format string, args ...any) {
	b.Helper()
	condition := fmt.Sprintf(format, args...)
	for deadline := time.Now().Add(patience); ; time.Sleep(25 * time.Millisecond) {
		holds, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool]("Boolean("+condition+")"))
		if holds {
			return
		}
		if time.Now().After(deadline) {
			b.Fatalf("never true (%v): %s\nThe page says:\n%s", err, condition, evaluate[string](b, "document.body.innerText"))
		}
	}
}

func (b tab) settle() {
	b.Helper()
	b.until(`!document.querySelector("[aria-busy=true]")`)
}

// see waits until something in sight has a text.
func (b tab) see(selector, text string) {
	b.Helper()
	b.until(`[...document.querySelectorAll(%q)].some(e => e.checkVisibility() && (e.textContent + (e.value ?? "")).includes(%q))`, selector, text)
}

func (b tab) click(selector string) {
	b.Helper()
	b.until(`(e => (e.scrollIntoView({block: "center"}), e.checkVisibility()))(document.querySelector(%q))`, selector) // clear of any message
	b.settle()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// write types over what a field holds. "\r" is the Enter key.
func (b tab) write(selector, text string) {
	b.Helper()
	b.settle()
	b.do(chromedp.WaitVisible(chromedp.CSS(selector)), chromedp.Focus(chromedp.CSS(selector)))
	evaluate[bool](b, `document.activeElement.select(), true`)
	b.do(chromedp.KeyEvent(text))
}

func (b tab) choose(selector, value string) {
	b.Helper()
	evaluate[bool](b, `(e => (e.value = %q, e.dispatchEvent(new Event("change", {bubbles: true}))))(document.querySelector(%q))`, value, selector)
}

func (b tab) upload(selector, name, content string) {
	b.Helper()
	path := filepath.Join(b.TempDir(), name)
	require.NoError(b, os.WriteFile(path, []byte(content), 0o600))
	b.do(chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}))
}

func (b tab) drop(name, content string) {
	b.Helper()
	evaluate[bool](b, `{
		const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([%q], %q));
		document.querySelector("#view-edit").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
	}`, content, name)
}

func (b tab) downloaded(name string) (content []byte) {
	b.Helper()
	require.Eventually(b, func() bool {
		content, _ = os.ReadFile(filepath.Join(b.downloads, name))
		return len(content) > 0
	}, patience, 25*time.Millisecond)
	require.NoError(b, os.Remove(filepath.Join(b.downloads, name))) // or the next of that name would get another
	return content
}

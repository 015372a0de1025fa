package webui

import (
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

const chineseTable = "lgr-second-level-chinese-language-31may22-en.xml"

func newServer(tb testing.TB) (*server, http.Handler) {
	zone, err := policy.ParseZone(tb.Context(), "zone.toml", []byte("format = 1\nname = 'example'\ntables = ['de', 'fr', {builtin = 'sv', variants = 'block'}]\n"))
	require.NoError(tb, err)
	old, err := policy.ParseZone(tb.Context(), "old.toml", []byte("format = 1\nname = 'old'\nprofile = 'nameprep'\ntables = ['de', 'ru']\nrelated = ['lookalikes']\n"))
	require.NoError(tb, err)
	s := &server{zones: func() []*policy.Zone { return []*policy.Zone{zone, old} }, cache: cache{inUse: liveHeap}}
	return s, gate.New(gate.Options{Log: slog.New(slog.DiscardHandler), Loopback: true}, s.routes()...)
}

func post(h http.Handler, path, body string) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, httptest.NewRequest(http.MethodPost, "http://localhost/ui/"+path, strings.NewReader(body)))
	return w
}

func answerOf[T any](tb testing.TB, h http.Handler, path, body string) (out T) {
	w := post(h, path, body)
	require.Equal(tb, http.StatusOK, w.Code, w.Body)
	require.NoError(tb, json.Unmarshal(w.Body.Bytes(), &out))
	return out
}

func TestFilesMakeNoMarkupAndFetchNothing(t *testing.T) {
	names, err := fs.Glob(static, "static/*.[hcj]*")
	require.NoError(t, err)
	require.NotEmpty(t, names)
	for _, name := range names {
		text, err := static.ReadFile(name)
		require.NoError(t, err)
		assert.NotRegexp(t, `innerHTML|outerHTML|insertAdjacentHTML|document\.write|eval\(|https?://|@import|<style| style=| on[a-z]+="`, string(text), name)
	}
}

func TestBadRequests(t *testing.T) {
	_, h := newServer(t)
	broken := answerOf[named](t, h, "load", "format = 1\nrepertoire = [").Table
	for _, c := range []struct {
		path, body string
		status     int
		detail     string
	}{
		{"preview", `{"table": "../zone.toml", "name": "a"}`, 404, "no built-in table"},
		{"preview", `{"table": "zone:test", "name": "a"}`, 404, "not served"},
		{"preview", `{"table": "text:0", "name": "a"}`, 409, "not-loaded"},
		{"preview", `{"table": "de", "name": "a", "profile": "x"}`, 400, "profile"},
		{"preview", `{"table": "de", "name": "a", "profile": "legacy"}`, 400, "use uts46, idna2008 or nameprep"},
		{"check", `{"table": "de", "profile": "legacy"}`, 400, "use uts46, idna2008 or nameprep"},
		{"impact?table=de&other=fr&profile=legacy", "a", 400, "use uts46, idna2008 or nameprep"},
		{"preview", `{"table": "de", "name": "` + strings.Repeat("a", maxTyped+1) + `"}`, 400, "longer than any name"},
		{"grid", `{"table": "` + string(broken) + `"}`, 422, "has mistakes"},
		{"edit", `{"table": "de", "op": "add-characters", "chars": ["a"]}`, 422, "already"},
		{"import", "<lgr>", 422, "line 1"},
		{"import?language=!", "a", 400, "!"},
		{"load", strings.Repeat(" ", maxTable+1), 413, "limit"},
		{"review?table=de&other=" + string(broken), "", 422, "to compare with"},
		{"impact?table=de&other=fr", "", 200, `{"error":`},
	} {
		w := post(h, c.path, c.body)
		assert.Equal(t, c.status, w.Code, c.path)
		assert.Contains(t, w.Body.String(), c.detail)
	}
}

// A browser that is told to stop closes its connection, which ends the request's context.
func TestStopEndsTheReadingOfAWorkbook(t *testing.T) {
	book := excelize.NewFile()
	require.NoError(t, book.SetCellStr("Sheet1", "A1", "hus.test"))
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	ctx, stop := context.WithCancel(t.Context())
	j := &job{ctx: ctx, body: data.Bytes(), meter: &meter{}}
	_, err = j.names(func(string) {})
	require.NoError(t, err)
	stop()
	_, err = j.names(func(string) {})
	require.ErrorIs(t, err, context.Canceled)
}

func TestImportKeepsTOMLAsWritten(t *testing.T) {
	_, h := newServer(t)
	const text = "# mine\nformat = 1\nrepertoire = [\"ü\"]\n"
	assert.Equal(t, text, answerOf[file](t, h, "import", "\uFEFF"+strings.ReplaceAll(text, "\n", "\r\n")).Text)
	assert.Equal(t, text, answerOf[file](t, h, "import?encoding=windows-1252", strings.ReplaceAll(text, "ü", "\xFC")).Text)
	assert.Equal(t, text+"slip", answerOf[file](t, h, "import?ending=.toml", text+"slip").Text)
}

func TestRefusalPointsAtTheCharacter(t *testing.T) {
	_, h := newServer(t)
	for name, pieces := range map[string][]string{"CAFÉ": {"caf", "é"}, "é.example": {"", "é"}, "a.b☃c": {"a.b", "☃", "c"}, "-a-": {"", "-", "a-"}, "xn--caf-dma": {"caf", "é"}} {
		got := answerOf[struct{ Fault fault }](t, h, "preview", `{"table": "de", "name": "`+name+`"}`)
		assert.Equal(t, pieces, got.Fault.Pieces, name)
	}
}

func TestGrid(t *testing.T) {
	_, h := newServer(t)
	table := answerOf[named](t, h, "load", "format = 1\nrepertoire = [\"a..z\", \"U+4E00..U+9FFF\"]\nequivalent = [[\"电\", \"電\"]]").Table
	ask := func(more string) (g grid, chars []tables.Sequence) {
		g = answerOf[grid](t, h, "grid", fmt.Sprintf(`{"table": %q, %s}`, table, more))
		for _, c := range g.Cells {
			chars = append(chars, c.Chars)
		}
		return g, chars
	}
	g, chars := ask(`"show": "電"`)
	assert.Equal(t, []int{21018, gridPage}, []int{g.Total, len(chars)})
	assert.Contains(t, chars, tables.Sequence("電"))
	g, chars = ask(`"page": 9999`)
	assert.Equal(t, g.Total, g.First+len(chars))
	for _, filter := range []string{`"varied": true`, `"find": "電电"`, `"find": "u+7535 U+96FB"`} {
		_, chars = ask(filter)
		assert.Equal(t, []tables.Sequence{"电", "電"}, chars, filter)
	}
	_, chars = ask(`"find": "letter q"`)
	assert.Equal(t, []tables.Sequence{"q"}, chars)
}

func TestCacheCompilesOnce(t *testing.T) {
	s, _ := newServer(t)
	const text = "format = 1\nrepertoire = [\"a\"]\n#"
	first := s.cache.addText(text)
	request := previewRequest{profiled: profiled{named: named{first.ref}}}
	before, err := s.source(request)
	require.NoError(t, err)
	s.cache.inUse = func() uint64 { return 0 }
	for i := range 2 * mostSheets {
		s.cache.addText(fmt.Sprint(text, i))
		after, err := s.source(request)
		require.NoError(t, err, "a table in use stays")
		require.Same(t, before.Zone.Compiled()[0], after.Zone.Compiled()[0])
	}
	assert.Len(t, s.cache.sheets, mostSheets)
}

func TestAChangeBackToATableThatIsCached(t *testing.T) {
	_, h := newServer(t)
	first := answerOf[named](t, h, "load", "format = 1\nrepertoire = ['a']\n").Table
	second := answerOf[named](t, h, "load", "format = 1\nrepertoire = ['a', 'b']\n").Table
	assert.Equal(t, first, answerOf[edited](t, h, "edit", fmt.Sprintf(`{"table": %q, "op": "remove-character", "chars": ["b"]}`, second)).Table)
}

// TestCacheGoesByMemory uses tables that are a line long, and compile to 25 MB.
func TestCacheGoesByMemory(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, _ := newServer(t)
		runtime.GC()
		atRest, most := liveHeap(), uint64(0)
		for i := range mostSheets {
			_, err := s.cache.addText(fmt.Sprint("format = 1\nrepertoire = ['U+E000..U+10FFFF']\n#", i)).compiled()
			require.NoError(t, err)
			runtime.GC()
			most = max(most, liveHeap())
		}
		assert.Greater(t, most, uint64(mostMemory), "or these tables show nothing")
		assert.Less(t, most, uint64(mostMemory+40<<20))

		time.Sleep(idleTime - time.Second)
		inUse := s.cache.addText("format = 1\nrepertoire = ['a']")
		time.Sleep(2 * time.Second)
		assert.Equal(t, []*sheet{inUse}, s.cache.sheets)
		assert.Less(t, liveHeap(), atRest+10<<20)
	})
}

// BenchmarkChinese compares a keystroke under ICANN's Chinese table with the first use of the table.
func BenchmarkChinese(b *testing.B) {
	_, h := newServer(b)
	text := answerOf[file](b, h, "import", string(corpus.Read(b, "tables", "icann-2022", chineseTable))).Text
	table := answerOf[named](b, h, "load", text).Table
	typed := []rune("中国电话网络")
	ask := func(h http.Handler, path, more string) {
		require.Equal(b, http.StatusOK, post(h, path, fmt.Sprintf(`{"table": %q, %s}`, table, more)).Code)
	}
	keystroke := func(h http.Handler, i int) {
		ask(h, "preview", fmt.Sprintf(`"limit": 50, "name": %q`, string(typed[:1+i%len(typed)])))
	}
	b.Run("first", func(b *testing.B) {
		for b.Loop() {
			_, cold := newServer(b)
			post(cold, "load", text)
			keystroke(cold, 0)
		}
	})
	b.Run("keystroke", func(b *testing.B) {
		keystroke(h, 0)
		for i := 0; b.Loop(); i++ {
			keystroke(h, i)
		}
	})
	b.Run("grid", func(b *testing.B) {
		ask(h, "grid", `"page": 0`)
		for b.Loop() {
			ask(h, "grid", `"page": 100`)
		}
	})
	b.Run("edit", func(b *testing.B) {
		ask(h, "grid", `"page": 0`)
		for b.Loop() { // as the page does it, up to the first preview under the changed table
			changed := answerOf[edited](b, h, "edit", fmt.Sprintf(`{"table": %q, "op": "remove-character", "chars": ["发"]}`, table)).Table
			require.Equal(b, http.StatusOK, post(h, "preview", fmt.Sprintf(`{"table": %q, "limit": 50, "name": "电话"}`, changed)).Code)
		}
	})
}

package gate

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var quiet = slog.New(slog.DiscardHandler)

func echo(w *Response, _ *http.Request, body []byte) error { return w.Send("text/plain", body) }

func wait(_ *Response, r *http.Request, _ []byte) error {
	<-r.Context().Done()
	return r.Context().Err()
}

func send(h http.Handler, path string, body io.Reader) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, httptest.NewRequest(http.MethodPost, path, body))
	return w
}

func assertProblem(t *testing.T, w *httptest.ResponseRecorder, status int, code Code) {
	t.Helper()
	assert.Equal(t, status, w.Code)
	assert.Equal(t, ProblemType, w.Header().Get("Content-Type"))
	assert.Contains(t, w.Body.String(), `"code":"`+string(code)+`"`)
}

func TestHostAndOrigin(t *testing.T) {
	for _, c := range []struct {
		loopback     bool
		host, origin string
		want         Code
	}{
		{true, "127.0.0.1:8053", "", ""},
		{true, "[::1]:8053", "http://[::1]:8053", ""},
		{true, "LocalHost:9", "http://localhost:9", ""},
		{true, "gateway.example", "https://gateway.example", ""},
		{true, "localhost:8053", "https://gateway.example:8443", ""},
		{true, "xn--grn-ioa.example", "https://xn--grn-ioa.example", ""},
		{true, "gruen.example", "", CodeForeignHost},
		{true, "other.example:8053", "", CodeForeignHost},
		{true, "other.example", "http://other.example", CodeForeignHost},
		{true, "localhost.other.example", "", CodeForeignHost},
		{true, "127.0.0.1.other.example", "", CodeForeignHost},
		{true, "", "", CodeForeignHost},
		{true, "localhost:8053", "http://localhost:8054", CodeForeignOrigin},
		{true, "localhost:8053", "http://other.example", CodeForeignOrigin},
		{true, "localhost:8053", "null", CodeForeignOrigin},
		{false, "any.example", "", ""},
		{false, "any.example", "https://any.example", ""},
		{false, "any.example", "https://other.example", CodeForeignOrigin},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, "/a", nil)
			r.Host = c.host
			r.Header.Set("Origin", c.origin)
			New(Options{Log: quiet, Loopback: c.loopback, Hosts: []string{"gateway.example", "Grün.example:443", ""}}, Route{Method: http.MethodPost, Path: "/a", Handle: echo}).ServeHTTP(w, r)
			assert.Contains(t, w.Header().Get("Content-Security-Policy"), "default-src 'none'")
			if c.want == "" {
				assert.Equal(t, http.StatusOK, w.Code)
			} else {
				assertProblem(t, w, http.StatusForbidden, c.want)
			}
		})
	}
}

func TestFailures(t *testing.T) {
	var log strings.Builder
	h := New(Options{Log: slog.New(slog.NewTextHandler(&log, nil))},
		Route{Method: http.MethodGet, Path: "/get", Handle: echo},
		Route{Method: http.MethodPost, Path: "/error", Handle: func(*Response, *http.Request, []byte) error { return errors.New("private") }},
		Route{Method: http.MethodPost, Path: "/panic", Lane: Long, Handle: func(*Response, *http.Request, []byte) error { panic("private") }},
		Route{Method: http.MethodPost, Path: "/half", Handle: func(w *Response, _ *http.Request, _ []byte) error {
			fmt.Fprint(w, "half")
			return io.ErrUnexpectedEOF
		}})
	assertProblem(t, send(h, "/absent%0A%1B", nil), http.StatusNotFound, CodeNotFound)
	assert.Equal(t, 1, strings.Count(log.String(), "\n"))
	assert.NotContains(t, log.String(), "\x1b")
	w := send(h, "/get", nil)
	assertProblem(t, w, http.StatusMethodNotAllowed, CodeMethod)
	assert.Equal(t, "GET", w.Header().Get("Allow"))
	for _, path := range []string{"/error", "/panic", "/panic", "/panic"} { // more panics than turns
		log.Reset()
		w = send(h, path, nil)
		assertProblem(t, w, http.StatusInternalServerError, CodeInternal)
		assert.NotContains(t, w.Body.String(), "private")
		assert.Regexp(t, "level=ERROR.*private", log.String())
	}
	assert.PanicsWithValue(t, http.ErrAbortHandler, func() { send(h, "/half", nil) })
}

func TestBodySize(t *testing.T) {
	h := New(Options{Log: quiet}, Route{Method: http.MethodPost, Path: "/a", Handle: echo})
	for _, size := range []int{0, 1, small, small + 1, DefaultBody, DefaultBody + 1} {
		text := strings.Repeat("a", size)
		for _, body := range []io.Reader{strings.NewReader(text), io.MultiReader(strings.NewReader(text))} {
			if w := send(h, "/a", body); size > DefaultBody {
				assertProblem(t, w, http.StatusRequestEntityTooLarge, CodeTooLarge)
			} else {
				assert.Equal(t, size, w.Body.Len())
			}
		}
	}
	assert.True(t, h.(*gate).room.TryAcquire(Room), "all room is given back")
}

func TestWorkInProgress(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := New(Options{Log: quiet},
			Route{Method: http.MethodPost, Path: "/long", Lane: Long, Time: time.Hour, Handle: wait},
			Route{Method: http.MethodPost, Path: "/next", Lane: Long, Handle: echo},
			Route{Method: http.MethodPost, Path: "/quick", Handle: echo})
		for range longTurns {
			go func() { assertProblem(t, send(h, "/long", nil), http.StatusServiceUnavailable, CodeTimeout) }()
		}
		synctest.Wait()
		start := time.Now()
		for range maxWaiting {
			go func() {
				assertProblem(t, send(h, "/next", nil), http.StatusServiceUnavailable, CodeBusy)
				assert.Equal(t, DefaultTime, time.Since(start))
			}()
		}
		synctest.Wait()
		w := send(h, "/next", nil)
		assertProblem(t, w, http.StatusServiceUnavailable, CodeBusy)
		assert.Equal(t, "1", w.Header().Get("Retry-After"))
		assert.Equal(t, http.StatusOK, send(h, "/quick", nil).Code)
		assert.Zero(t, time.Since(start))

		time.Sleep(time.Hour + time.Second)
		assert.Equal(t, http.StatusOK, send(h, "/next", nil).Code)
	})
}

func TestSlowClientsHoldNoTurn(t *testing.T) {
	large := make([]byte, 16<<20) // more than a socket buffers
	web := httptest.NewServer(New(Options{Log: quiet},
		Route{Method: http.MethodPost, Path: "/send", Lane: Long, Time: 50 * time.Millisecond, Handle: echo},
		Route{Method: http.MethodGet, Path: "/read", Lane: Long, Handle: func(w *Response, r *http.Request, _ []byte) error { return echo(w, r, large) }}))
	t.Cleanup(web.Close)
	begin := func(request string) string {
		conn, err := net.Dial("tcp", web.Listener.Addr().String())
		require.NoError(t, err)
		t.Cleanup(func() { conn.Close() })
		require.NoError(t, conn.SetDeadline(time.Now().Add(DefaultTime/2)))
		fmt.Fprint(conn, request)
		status, _ := bufio.NewReader(conn).ReadString('\n')
		return status
	}
	for range longTurns + 1 {
		assert.Contains(t, begin("GET /read HTTP/1.1\r\nHost: a\r\n\r\n"), "200")
	}
	assert.Contains(t, begin("POST /send HTTP/1.1\r\nHost: a\r\nContent-Length: 10\r\n\r\nhalf"), "408")
}

func TestHeavyRequestsLetALightOneThrough(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		heavy := func(w *Response, r *http.Request, _ []byte) error {
			for i := range 1000 {
				time.Sleep(stint)
				if err := Pause(r.Context(), i*small/10); err != nil {
					return err
				}
			}
			return w.Send("text/plain", nil)
		}
		h := New(Options{Log: quiet}, Route{Method: http.MethodPost, Path: "/heavy", Time: time.Hour, Handle: heavy}, Route{Method: http.MethodPost, Path: "/light", Handle: echo})
		var all sync.WaitGroup
		for range max(4, runtime.GOMAXPROCS(0)) {
			all.Go(func() { assert.Equal(t, http.StatusOK, send(h, "/heavy", nil).Code) })
		}
		time.Sleep(time.Second)
		start := time.Now()
		assert.Equal(t, http.StatusOK, send(h, "/light", nil).Code)
		assert.LessOrEqual(t, time.Since(start), stint)
		all.Wait()
		assert.True(t, h.(*gate).room.TryAcquire(Room), "all room is given back")
	})
}

// The client sends all that it has before it reads, as many do.
func TestARefusalArrivesAfterTooMuchWasSent(t *testing.T) {
	server := httptest.NewUnstartedServer(New(Options{Log: quiet}, Route{Method: http.MethodPost, Path: "/a", Handle: echo}))
	server.Listener = Lingering(server.Listener, 10)
	server.Start()
	defer server.Close()
	flood := strings.Repeat("a", 20<<20)
	for status, request := range map[int]string{
		http.StatusRequestEntityTooLarge:       fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(flood), flood),
		http.StatusRequestHeaderFieldsTooLarge: "Padding: " + flood + "\r\n\r\n",
	} {
		conn, err := net.Dial("tcp", server.Listener.Addr().String())
		require.NoError(t, err)
		_, err = io.WriteString(conn, "POST /a HTTP/1.1\r\nHost: localhost\r\n"+request)
		require.NoError(t, err)
		response, err := http.ReadResponse(bufio.NewReader(conn), nil)
		require.NoError(t, err)
		assert.Equal(t, status, response.StatusCode)
		require.NoError(t, errors.Join(response.Body.Close(), conn.Close()))
	}
}

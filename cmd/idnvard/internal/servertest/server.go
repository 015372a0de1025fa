package servertest

import (
	"context"
	"io"
	"net/http"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/cli"
)

// Patience is how long a test waits for what should happen at once.
const Patience = 30 * time.Second

// A Server is a running idnvard serve.
type Server struct {
	*Site
	Address string
	// Command is the server's process, unless it runs inside the test's.
	Command *exec.Cmd

	monitor string
	log     log
	stop    func()
	done    chan struct{}
	status  int
}

type log struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *log) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

func (s *Site) serveArgs(flags []string) []string {
	return s.args(append([]string{"serve", "--listen", "127.0.0.1:0", "--metrics", "127.0.0.1:0"}, flags...)...)
}

// Serve starts a server inside the test's process, until the test ends.
func (s *Site) Serve(flags ...string) *Server {
	s.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	server := &Server{Site: s, stop: cancel}
	return server.start(func() int { return cli.Run(ctx, s.serveArgs(flags), nil, io.Discard, &server.log) })
}

// Spawn starts a server as a process, until the test ends. The command has the
// program, and gets its arguments here.
func (s *Site) Spawn(command *exec.Cmd, flags ...string) *Server {
	s.Helper()
	server := &Server{Site: s, Command: command, stop: func() { _ = command.Process.Kill() }}
	command.Args, command.Stderr = append(command.Args, s.serveArgs(flags)...), &server.log
	require.NoError(s, command.Start())
	return server.start(func() int {
		_ = command.Wait() // the status says it all
		return command.ProcessState.ExitCode()
	})
}

func (s *Server) start(run func() int) *Server {
	s.Helper()
	s.done = make(chan struct{})
	go func() {
		defer close(s.done)
		s.status = run()
	}()
	s.Cleanup(func() {
		s.Stop()
		if log := s.Log(); s.Failed() {
			s.Logf("the server's log ends:\n%s", log[max(0, len(log)-3000):])
		}
	})
	s.Address = s.Await(`msg=listening address=(\S+)`)
	s.monitor = s.Await(`msg="metrics and health" address=(\S+)`)
	return s
}

// Stop drains a server inside the test's process, and kills one in its own.
func (s *Server) Stop() {
	s.stop()
	s.Wait()
}

// Wait returns the exit status, once there is one.
func (s *Server) Wait() int {
	select {
	case <-s.done:
	case <-time.After(Patience):
		s.Fatal("the server has not stopped")
	}
	return s.status
}

// Log returns what the server has logged.
func (s *Server) Log() string {
	s.log.mu.Lock()
	defer s.log.mu.Unlock()
	return s.log.text.String()
}

// Await waits until the log matches a pattern, and returns the last group.
func (s *Server) Await(pattern string) string {
	s.Helper()
	re, deadline := regexp.MustCompile(pattern), time.After(Patience)
	for stopped := false; ; {
		if match := re.FindStringSubmatch(s.Log()); match != nil {
			return match[len(match)-1]
		}
		require.False(s, stopped, "the server has not logged %s:\n%s", pattern, s.Log())
		select {
		case <-time.After(2 * time.Millisecond):
		case <-s.done:
			stopped = true
		case <-deadline:
			stopped = true
		}
	}
}

// Get fetches a page from the address for metrics and health.
func (s *Server) Get(path string) (status int, body string) {
	s.Helper()
	client := http.Client{Timeout: Patience, Transport: &http.Transport{DisableKeepAlives: true}}
	response, err := client.Get("http://" + s.monitor + path)
	require.NoError(s, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	require.NoError(s, err)
	return response.StatusCode, string(data)
}

// Metric returns the value of a series, written with its labels.
func (s *Server) Metric(series string) float64 {
	s.Helper()
	_, page := s.Get("/metrics")
	_, rest, found := strings.Cut(page, "\n"+series+" ")
	require.True(s, found, "there is no series %s", series)
	text, _, _ := strings.Cut(rest, "\n")
	value, err := strconv.ParseFloat(text, 64)
	require.NoError(s, err)
	return value
}

// Until waits for a condition, which it tests in the caller's goroutine.
func (s *Site) Until(what string, holds func() bool) {
	s.Helper()
	for deadline := time.Now().Add(Patience); !holds(); time.Sleep(10 * time.Millisecond) {
		require.True(s, time.Now().Before(deadline), "gave up waiting until %s", what)
	}
}

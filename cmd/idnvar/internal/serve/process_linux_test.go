package serve

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/policy"
)

type process struct {
	*exec.Cmd
	t        *testing.T
	url, log string
}

// start runs a shell command that ends in "exec idnvar serve", on a free port.
func start(t *testing.T, command string, env ...string) *process {
	p := &process{Cmd: exec.CommandContext(t.Context(), "sh", "-c", command+" --listen 127.0.0.1:0"), t: t, log: filepath.Join(t.TempDir(), "log")}
	log, err := os.Create(p.log)
	require.NoError(t, err)
	defer log.Close()
	p.Stderr, p.Env = log, append(os.Environ(), env...)
	out, err := p.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, p.Start())
	t.Cleanup(func() { _ = p.Wait() })
	_, err = fmt.Fscanf(out, "Serving on %s", &p.url)
	require.NoError(t, err, contents(p.log))
	return p
}

func contents(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

func (p *process) await(path, text string) {
	p.t.Helper()
	require.Eventually(p.t, func() bool { return strings.Contains(contents(path), text) }, time.Minute, 5*time.Millisecond, text)
}

// post returns the status and the body, or the error.
func (p *process) post(path string, body io.Reader) string {
	response, err := http.Post(p.url+path, jsonType, body)
	if err != nil {
		return err.Error()
	}
	defer response.Body.Close()
	answer, _ := io.ReadAll(response.Body)
	return fmt.Sprintf("%d %.500s", response.StatusCode, answer)
}

func TestReloadAndDrain(t *testing.T) {
	dir := t.TempDir()
	p := start(t, "exec idnvar serve --zone "+save(t, dir, "z.toml", "format = 1\nname = 'example'\ntables = ['de']"))
	const body = `{"names": ["œuf"]}`
	assert.Contains(t, p.post("v1/validate", strings.NewReader(body)), `"valid":false`)
	for _, c := range []struct{ tables, logged string }{{"['fr']", "msg=reloaded"}, {"['de', 'absent.toml']", "reload failed"}} {
		save(t, dir, "z.toml", "format = 1\nname = 'example'\ntables = "+c.tables)
		require.NoError(t, p.Process.Signal(syscall.SIGHUP))
		p.await(p.log, c.logged)
		assert.Contains(t, p.post("v1/validate", strings.NewReader(body)), `"valid":true`)
	}

	conn, err := net.Dial("tcp", strings.Trim(strings.TrimPrefix(p.url, "http:"), "/"))
	require.NoError(t, err)
	defer conn.Close()
	fmt.Fprintf(conn, "POST /v1/validate HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n", len(body))
	from := bufio.NewReader(conn)
	line, _ := from.ReadString('\n')
	require.Contains(t, line, "100 Continue")
	require.NoError(t, p.Process.Signal(syscall.SIGTERM))
	p.await(p.log, "draining")
	fmt.Fprint(conn, body)
	answer, _ := io.ReadAll(from)
	assert.Contains(t, string(answer), `"valid":true`)
	assert.NoError(t, p.Wait())
}

func TestMistakesAtTheStart(t *testing.T) {
	for args, want := range map[string]string{
		"--zone " + german + " --zone " + scripts: "zone example is given twice",
		"--zone absent.toml":                      "absent.toml",
		"--listen 127.0.0.1":                      "--listen",
		"--listen=":                               "--listen",
	} {
		cmd := exec.CommandContext(t.Context(), "idnvar", strings.Fields("serve "+args)...)
		out, _ := cmd.CombinedOutput()
		assert.Equal(t, 2, cmd.ProcessState.ExitCode(), args)
		assert.Contains(t, string(out), want)
	}
}

// The server's PATH has nothing but the stand-in, so no real browser can start.
func TestOpen(t *testing.T) {
	program, err := exec.LookPath("idnvar")
	require.NoError(t, err)
	for standIn, browser := range map[string]string{"xdg-open": "", "mine": "mine", "unused": ""} {
		dir := t.TempDir()
		opened := filepath.Join(dir, "opened")
		save(t, dir, standIn, "#!/bin/sh\necho \"$1\" > "+opened)
		p := start(t, "PATH="+dir+" exec "+program+" serve --open", "BROWSER="+browser)
		if standIn == "unused" {
			p.await(p.log, "cannot start the browser")
		} else {
			p.await(opened, p.url)
		}
		assert.Contains(t, p.post("v1/normalize", strings.NewReader(`{"names": []}`)), "200 ")
	}
}

// Each thread's stack counts as data, so the number of processors is fixed.
func TestLimitsUnderAMemoryCap(t *testing.T) {
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) || testing.Short() {
		t.Skip("not with -short, nor with the race detector, whose memory would pass the cap")
	}
	// Together the rules remember which of 20 letters a variant has.
	table := "format = 1\nrepertoire = ['a..t']\nequivalent = [['" + strings.Join(strings.Split("abcdefghijklmnopqrst", ""), "','") + "']]"
	for c := 'a'; c <= 't'; c++ {
		table += fmt.Sprintf("\n[[rule]]\nname = '%[1]c'\npattern = '%[1]U'\n[[action]]\ndisposition = 'd%[1]c'\nnot_match = '%[1]c'", c)
	}
	dir := t.TempDir()
	save(t, dir, "t.toml", table)
	p := start(t, "ulimit -d 524288 && GOMAXPROCS=2 exec idnvar serve --zone "+german+" --zone "+save(t, dir, "zone.toml", "format = 1\nname = 'hard'\ntables = ['t.toml']"))
	fill := func(member, item string) string {
		return `{"name":"a","` + member + `":[` + strings.Repeat(item+",", (maxRecordsBody-100)/(len(item)+1)-1) + item + "]}"
	}
	zone, err := policy.ReadZone(t.Context(), german)
	require.NoError(t, err)
	// Each of these has the key of the name, and is related to it.
	var crowd []record
	for i := range maxRecords {
		label := strings.NewReplacer("0", "ae", "1", "ä").Replace(fmt.Sprintf("%016b", i))
		b, err := (&recordsRequest{Name: label + ".example", Holder: party{Registrar: "other"}, Order: 1}).bundle(zone)
		require.NoError(t, err)
		crowd = append(crowd, (&shelf{zone: zone, orders: map[string]order{}}).seal(zone.Records(b))...)
	}
	among := func(label string, records []record) string {
		return encode(t, with(application(label+".example", "ann"), "registered", records))
	}
	huge := strings.Repeat("ä", 25) + ".example"
	for _, c := range []struct {
		path, body, want string
		times            int
	}{
		{"decide", fill("registered", "{}"), "413 .*/registered has more", 6},
		{"decide", fill("variants", `""`), "413 .*/variants has more", 6},
		{"decide", fill("registered", `{"languages":[`+strings.Repeat(`"",`, 999)+`""]}`), "413 .*/registered/0/languages has more", 6},
		{"decide", `{"name":"` + strings.Repeat("a", maxRecordsBody-100) + `"}`, "200 .*name-too-long", 6},
		{"decide", among(strings.Repeat("ä", 16), crowd), "200 .*crowded", 2},
		{"decide", among(strings.Repeat("ö", 16), crowd[5000:]), `200 {"available":true`, 4},
		{"variants", encode(t, object{"names": slices.Repeat([]string{huge}, maxNames), "limit": 0}), "422 .*answer would be larger", 4},
		{"variants", encode(t, object{"names": []string{huge}}), "200 ", 200},
		{"variants", encode(t, object{"names": []string{strings.Repeat("a", 20) + ".hard"}}), "(200 .*too-complex|503 .*timeout)", 4},
	} {
		var group sync.WaitGroup
		for i := range c.times {
			group.Go(func() {
				var body io.Reader = strings.NewReader(c.body)
				if i%2 == 1 {
					body = io.MultiReader(body) // of unknown length
				}
				assert.Regexp(t, "^"+c.want, p.post("v1/"+c.path, body))
			})
		}
		group.Wait()
		require.NotContains(t, contents(p.log), "fatal error", c.want)
	}
}

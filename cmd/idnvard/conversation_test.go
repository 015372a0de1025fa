package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
)

// TestConversations plays each file in testdata/conversations on each database.
// A file is a script, and then the files that it needs; those called *.zone.toml
// are served, and by default the German zone "example" is. The file "flags" has the
// server's, and each login names every extension. An indented line continues the one before.
//
//	a> COMMAND   registrar-a sends it (see servertest.Frame); it must be valid by the schemas
//	a~ COMMAND   the same, for a command that the schemas refuse
//	$ ARGS       the operator runs idnvard; ./ is the folder of the files
//	= N          the result code or exit status, which must follow each of those
//	+ TEXT       the reply or output has the text, in which … stands for anything
//	- TEXT       it does not
//	@NAME TEXT   as +, and then @NAME stands for what the last … matched
func TestConversations(t *testing.T) {
	files, err := filepath.Glob("testdata/conversations/*.txt")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".txt"), func(t *testing.T) {
			t.Parallel()
			archive, err := txtar.ParseFile(file)
			require.NoError(t, err)
			servertest.EachDatabase(t, func(t *testing.T, dsn string) { play(t, dsn, file, archive) })
		})
	}
}

type step struct{ place, mark, text string }

func steps(file string, script []byte) []step {
	var all []step
	for i, line := range strings.Split(string(script), "\n") {
		switch mark, text, _ := strings.Cut(line, " "); {
		case line == "" || mark == "#":
		case mark == "":
			all[len(all)-1].text += strings.TrimSpace(text)
		default:
			all = append(all, step{fmt.Sprintf("%s:%d", file, i+1), mark, text})
		}
	}
	return all
}

func play(t *testing.T, dsn, file string, archive *txtar.Archive) {
	site := servertest.NewSite(t, dsn)
	var flags []string
	for _, f := range archive.Files {
		if f.Name == "flags" {
			flags = strings.Fields(string(f.Data))
		}
		if path := site.Write(f.Name, string(f.Data)); strings.HasSuffix(path, ".zone.toml") {
			site.Zones = append(site.Zones, path)
		}
	}
	if len(site.Zones) == 0 {
		site.AddZone("example.zone.toml", servertest.German)
	}
	var extensions []epp.Namespace
	for _, s := range servertest.Speakers {
		extensions = append(extensions, s.Namespaces...)
	}
	server, sessions := site.Serve(flags...), map[string]*servertest.Session{}
	for _, letter := range []string{"a", "b", "c"} {
		sessions[letter] = server.Login(letter, extensions...)
	}

	var code int
	var reply string
	var captured []string
	script := steps(file, archive.Comment)
	for i, s := range script {
		text := strings.NewReplacer(captured...).Replace(s.text)
		switch s.mark[0] {
		case '=':
			require.Equal(t, text, fmt.Sprint(code), "%s\n%s", s.place, reply)
			continue
		case '-':
			require.NotRegexp(t, pattern(text), reply, s.place)
			continue
		case '+', '@':
			match := pattern(text).FindStringSubmatch(reply)
			require.NotNil(t, match, "%s: no\n%s\nin\n%s", s.place, text, reply)
			if s.mark != "+" {
				captured = append([]string{s.mark, match[len(match)-1]}, captured...)
			}
			continue
		case '$':
			o := site.Try("", strings.Fields(strings.ReplaceAll(text, "./", site.Dir+"/"))...)
			code, reply = o.Status, strings.ReplaceAll(o.Stdout+o.Stderr, "\t", " ")
		default:
			frame := servertest.Frame(text)
			if s.mark[1] == '>' {
				servertest.ValidatorOf(t).Add(frame)
			}
			r := sessions[s.mark[:1]].Send(frame)
			code, reply = int(r.Code), r.XML
			require.Contains(t, reply, "<clTRID>placeholder-trid</clTRID>", s.place)
			if code >= 2000 {
				require.Contains(t, reply, "<extValue>", s.place)
			}
		}
		require.True(t, i+1 < len(script) && script[i+1].mark == "=", "%s: the outcome is not checked", s.place)
	}
}

func pattern(text string) *regexp.Regexp {
	return regexp.MustCompile("(?s)" + strings.ReplaceAll(regexp.QuoteMeta(text), "…", "(.*?)"))
}

//go:build linux

package faults

import (
	"net/http"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
)

func TestServersReloadAListEachInItsOwnTime(t *testing.T) {
	const zone = "format = 1\nname = 'example'\ntakeover = false\ntables = [{ builtin = 'de', aliases = [] }]\n[[list]]\nname = 'contract'\nfile = 'list.txt'\neffect = 'withhold'\n"
	site := servertest.NewSite(t, servertest.SQLite(t))
	site.AddZone("zone.toml", zone)
	site.Write("list.txt", "grün\n")
	first, second := spawn(site), spawn(site)
	reload := func(s *servertest.Server) {
		ended := func() int { return strings.Count(s.Log(), "msg=reloaded") + strings.Count(s.Log(), "reload failed") }
		before := ended()
		require.NoError(t, s.Command.Process.Signal(syscall.SIGHUP))
		site.Until("the reload has ended", func() bool { return ended() > before })
	}
	withheld := func(s *servertest.Server) (labels []string) {
		require.Equal(t, http.StatusOK, health(s))
		a := s.Login("a")
		for _, label := range []string{"gruen", "sued", "baer"} {
			if strings.Contains(a.Must(epp.Success, "check "+label+".example").XML, "Withheld") {
				labels = append(labels, label)
			}
		}
		return labels
	}

	site.Write("list.txt", "süd\nbär\n")
	site.Write("zone.toml", strings.Replace(zone, "[]", "['lb']", 1))
	reload(first)
	assert.Equal(t, []string{"sued", "baer"}, withheld(first))
	assert.Equal(t, []string{"gruen"}, withheld(second))
	assert.Contains(t, first.Log(), `what="list contract" was="withhold, 1 label" now="withhold, 2 labels"`)
	assert.Contains(t, first.Log(), `what="aliases of de" was=none now=lb`)
	second.Login("b").Must(epp.Success, "create haus.example")
	reload(second)
	assert.Equal(t, []string{"sued", "baer"}, withheld(second))

	for _, bad := range []string{"süd\nb ä r!\n", ""} {
		site.Write("list.txt", bad)
		reload(first)
		assert.Equal(t, []string{"sued", "baer"}, withheld(first))
	}
	assert.Regexp(t, `reload failed.*list.txt:2`, first.Log())

	// Unlike tables that have been replaced, an earlier list and earlier aliases may come back.
	site.Write("list.txt", "grün\n")
	site.Write("zone.toml", zone)
	reload(first)
	assert.Equal(t, []string{"gruen"}, withheld(first))
}

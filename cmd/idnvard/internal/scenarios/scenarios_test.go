package scenarios

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy"
)

// A door is one way into a registry that starts empty.
type door interface {
	do(step) answer
	domains() []policy.Bundle
	groups() []string
}

// An answer is zero for a step that simply succeeds.
type answer struct {
	refusal string // its code, and the name in the way
	// says is for a door that has no codes. It tells whether its refusal is that of a scenario.
	says    func(refusal string) bool
	warning bool
}

func answerOf(t *testing.T, err error) answer {
	refusal, ok := errors.AsType[*policy.Error](err)
	if !ok {
		require.NoError(t, err)
	}
	if refusal == nil {
		return answer{}
	}
	return answer{refusal: strings.TrimSpace(string(refusal.Code) + " " + short(refusal.Conflict))}
}

// A setting is the zone files of a scenario.
type setting struct {
	*testing.T
	files []string
	zones *policy.Zones
}

func newSetting(t *testing.T, files []txtar.File) setting {
	s, dir := setting{T: t}, t.TempDir()
	var zones []*policy.Zone
	for _, f := range files {
		require.NoError(t, os.WriteFile(filepath.Join(dir, f.Name), f.Data, 0o600))
	}
	for _, f := range files {
		if path := filepath.Join(dir, f.Name); strings.HasSuffix(path, ".zone.toml") {
			zone, err := policy.ReadZone(t.Context(), path)
			require.NoError(t, err)
			s.files, zones = append(s.files, path), append(zones, zone)
		}
	}
	var err error
	s.zones, err = policy.NewZones(zones...)
	require.NoError(t, err)
	return s
}

func (s setting) zoneOf(st step) *policy.Zone {
	if st.name.IsZero() {
		return s.zones.All()[0]
	}
	zone, _ := s.zones.Enclosing(st.name)
	return zone
}

var doors = map[string]func(setting) door{
	"stateless":       newStateless,
	"ledger/sqlite":   func(s setting) door { return newLedger(s, servertest.SQLite(s)) },
	"ledger/postgres": func(s setting) door { return newLedger(s, pgtest.DSN(s)) },
	"http":            newHTTP,
	"epp/sqlite":      func(s setting) door { return newEPP(s, servertest.SQLite(s)) },
	"epp/postgres":    func(s setting) door { return newEPP(s, pgtest.DSN(s)) },
}

// A player takes steps through a door, and words their outcomes.
type player struct {
	door
	held map[string]policy.Bundle // by primary
}

// play needs the outcome that is wanted only for a refusal, which may be worded in several ways.
func (p *player) play(text, want string) string {
	s := parseStep(text)
	if s.verb == "groups" {
		return list(p.groups())
	}
	a, before := p.do(s), p.held
	if code, _, _ := strings.Cut(a.refusal, " "); a.refusal != "" { // the next step shows if it has changed anything
		if code == want || a.says != nil && a.says(want) {
			return want
		}
		return a.refusal
	}
	p.held = map[string]policy.Bundle{}
	var changes []string
	for _, b := range p.domains() {
		if was, ok := before[short(b.Primary)]; !ok || describe(was) != describe(b) {
			changes = append(changes, describe(b))
		}
		p.held[short(b.Primary)] = b
	}
	for primary := range before {
		if _, ok := p.held[primary]; !ok {
			changes = append(changes, "gone "+primary)
		}
	}
	if a.warning {
		return list(changes) + ", with a warning"
	}
	return list(changes)
}

func list(items []string) string {
	if len(items) == 0 {
		return "nothing"
	}
	return strings.Join(slices.Sorted(slices.Values(items)), "; ")
}

// throughEveryDoor plays a scenario.
func throughEveryDoor(t *testing.T, scenario *txtar.Archive) {
	for name, open := range doors {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			through(t, open(newSetting(t, scenario.Files)), scenario)
		})
	}
}

// throughEveryDialect plays it with zones that are loaded only once.
func throughEveryDialect(t *testing.T, scenario *txtar.Archive) {
	s, replies := newSetting(t, scenario.Files), servertest.ValidatorOf(t)
	for _, speaker := range servertest.Speakers {
		t.Run("dialect/"+speaker.Name, func(t *testing.T) {
			t.Parallel()
			through(t, newEmbedder(setting{t, s.files, s.zones}, speaker, replies), scenario)
		})
	}
}

func through(t *testing.T, d door, scenario *txtar.Archive) {
	p := player{door: d}
	for i, line := range strings.Split(string(scenario.Comment), "\n") {
		if line == "" || line[0] == '#' {
			continue
		}
		text, want, _ := strings.Cut(line, " -> ")
		require.Equal(t, want, p.play(text, want), "line %d: %s", i+1, text)
	}
}

func TestScenarios(t *testing.T) {
	files, err := filepath.Glob("../../../../testdata/scenarios/*.txt")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".txt"), func(t *testing.T) {
			scenario, err := txtar.ParseFile(file)
			require.NoError(t, err)
			throughEveryDoor(t, scenario)
			throughEveryDialect(t, scenario)
		})
	}
}

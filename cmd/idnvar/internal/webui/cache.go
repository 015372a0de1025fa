package webui

import (
	"crypto/sha256"
	"encoding/hex"
	"net/http"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/edit"
	"github.com/idnvar/idnvar/tables/builtin"
)

// A few lines of sets, ranges or rules can compile to a hundred megabytes, and no count of a
// table's parts foretells it. So the cache goes by the memory that is really in use.
const (
	mostSheets   = 16
	fewestSheets = 2 // which an impact needs at once
	mostMemory   = 256 << 20
	idleTime     = 2 * time.Minute
)

// A ref names a table: "text:" and a hash, "zone:" and a name, or a built-in edition.
type ref string

const textRef, zoneRef = "text:", "zone:"

func refOf(text string) ref {
	hash := sha256.Sum256([]byte(text))
	return ref(textRef + hex.EncodeToString(hash[:]))
}

// A sheet is a table that the page has asked about.
type sheet struct {
	ref     ref
	table   *edit.Table // nil if there is an err
	err     error
	edition builtin.Edition // zero unless it is built in
	idle    *time.Timer
}

func (s *sheet) compiled() (workbench.Table, error) {
	compiled, err := s.table.Compiled()
	return workbench.Table{Compiled: compiled, Languages: s.table.Meta.Languages, Edition: s.edition}, err
}

// language returns the first tag of a table, or nothing.
func (s *sheet) language() string {
	if len(s.table.Meta.Languages) == 0 {
		return ""
	}
	return s.table.Meta.Languages[0].String()
}

// A cache keeps the sheets that were last used.
type cache struct {
	inUse func() uint64 // bytes of memory

	mu     sync.Mutex
	sheets []*sheet // from the least recently used
}

// liveHeap returns what the last collection of garbage had to keep.
func liveHeap() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func (c *cache) get(r ref) *sheet {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.sheets, func(s *sheet) bool { return s.ref == r })
	if i < 0 {
		return nil
	}
	s := c.sheets[i]
	s.idle.Reset(idleTime)
	c.sheets = append(slices.Delete(c.sheets, i, i+1), s)
	c.trim()
	return s
}

// put returns the sheet, or the one with its ref that is there already.
func (c *cache) put(s *sheet) *sheet {
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := slices.IndexFunc(c.sheets, func(other *sheet) bool { return other.ref == s.ref }); i >= 0 {
		s = c.sheets[i]
		c.sheets = slices.Delete(c.sheets, i, i+1)
		s.idle.Reset(idleTime)
	} else {
		r := s.ref // the timer must not hold the sheet
		s.idle = time.AfterFunc(idleTime, func() { c.forget(r) })
	}
	c.sheets = append(c.sheets, s)
	c.trim()
	return s
}

func (c *cache) trim() {
	keep := mostSheets
	if c.inUse() > mostMemory {
		keep = fewestSheets
	}
	surplus := max(len(c.sheets)-keep, 0)
	for _, s := range c.sheets[:surplus] {
		s.idle.Stop()
	}
	c.sheets = slices.Delete(c.sheets, 0, surplus)
}

// forget drops an idle sheet. A server at rest collects no garbage, so it gives the memory back itself.
func (c *cache) forget(r ref) {
	c.mu.Lock()
	c.sheets = slices.DeleteFunc(c.sheets, func(s *sheet) bool { return s.ref == r })
	c.mu.Unlock()
	debug.FreeOSMemory()
}

// add reads a text, unless it is there.
func (c *cache) add(r ref, text string, edition builtin.Edition) *sheet {
	if s := c.get(r); s != nil {
		return s
	}
	table, err := edit.Open(text)
	return c.put(&sheet{ref: r, table: table, err: err, edition: edition})
}

func (c *cache) addText(text string) *sheet { return c.add(refOf(text), text, builtin.Edition{}) }

// find returns a sheet, which may have mistakes.
func (c *cache) find(r ref) (*sheet, error) {
	if s := c.get(r); s != nil {
		return s, nil
	}
	if strings.HasPrefix(string(r), textRef) {
		return nil, gate.Errorf(http.StatusConflict, codeNotLoaded, "the server no longer has the table; try again")
	}
	edition, text, err := builtinText(string(r))
	if err != nil {
		return nil, err
	}
	return c.add(ref(edition.String()), text, edition), nil
}

// sound returns a sheet that has a table.
func (c *cache) sound(r ref) (*sheet, error) {
	s, err := c.find(r)
	if err == nil && s.err != nil {
		return nil, gate.Errorf(http.StatusUnprocessableEntity, codeBadTable, "the table has mistakes: put those right first")
	}
	return s, err
}

func builtinText(name string) (builtin.Edition, string, error) {
	edition, err := builtin.ParseNewest(name)
	if err != nil {
		return edition, "", gate.Errorf(http.StatusNotFound, gate.CodeNotFound, "there is no built-in table %.100q", name)
	}
	text, err := edition.Source()
	return edition, text, err
}

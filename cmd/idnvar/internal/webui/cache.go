package webui

import (
	"crypto/sha256"
	"encoding/hex"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/edit"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/variants"
)

// What a table costs grows with its text, or with its mappings where a short text stands for many.
const (
	cacheTables = 16
	cacheWeight = 2*maxTable + 4<<20 // an impact needs two tables at once
	mappingCost = 24
)

// A ref names a table: "text:" and a hash, "zone:" and a name, or a built-in edition.
type ref string

const textRef, zoneRef = "text:", "zone:"

// A sheet is the text of a table, with what has been made of it. Each is made at most once.
type sheet struct {
	ref      ref
	text     string
	table    *tables.Table // nil if there is an err
	err      error
	weight   int
	compiled func() (workbench.Table, error)
	view     func() *view.Table
	forms    func() edit.Forms
}

func newSheet(r ref, text string) *sheet {
	s := &sheet{ref: r, text: text, weight: len(text)}
	if s.table, s.err = tables.Parse("draft", []byte(text)); s.err != nil {
		return s
	}
	mappings := 0
	for i := range s.table.Entries {
		mappings += len(s.table.Entries[i].Mappings)
	}
	s.weight = max(s.weight, mappings*mappingCost)
	s.compiled = sync.OnceValues(func() (workbench.Table, error) {
		compiled, err := variants.Compile(s.table)
		return workbench.Table{Compiled: compiled, Languages: s.table.Meta.Languages}, err
	})
	s.view = sync.OnceValue(func() *view.Table { return view.Of(s.table) })
	s.forms = sync.OnceValue(func() edit.Forms { return edit.FormsOf(text) })
	return s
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
	mu     sync.Mutex
	sheets []*sheet // from the least recently used
}

func (c *cache) get(r ref) *sheet {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.sheets, func(s *sheet) bool { return s.ref == r })
	if i < 0 {
		return nil
	}
	s := c.sheets[i]
	c.sheets = append(slices.Delete(c.sheets, i, i+1), s)
	return s
}

// add parses a text, unless it is there.
func (c *cache) add(r ref, text string) *sheet {
	if s := c.get(r); s != nil {
		return s
	}
	added := newSheet(r, text)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.sheets = append(slices.DeleteFunc(c.sheets, func(s *sheet) bool { return s.ref == r }), added)
	weight := 0
	for _, s := range c.sheets {
		weight += s.weight
	}
	for len(c.sheets) > cacheTables || weight > cacheWeight && len(c.sheets) > 1 {
		weight -= c.sheets[0].weight
		c.sheets = slices.Delete(c.sheets, 0, 1)
	}
	return added
}

func (c *cache) addText(text string) *sheet {
	hash := sha256.Sum256([]byte(text))
	return c.add(ref(textRef+hex.EncodeToString(hash[:])), text)
}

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
	return c.add(ref(edition.String()), text), nil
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

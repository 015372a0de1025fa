package workbench

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/sync/errgroup"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/variants"
)

// IsLookalikes reports whether t is an edition of the built-in look-alikes, which its name then gives.
func IsLookalikes(t *tables.Table) bool {
	return t.File == "builtin/"+t.Name() && slices.Contains(builtin.LookalikesEditions(), t.Name())
}

// EditionOf returns the edition that t is, if it is a built-in table of a language.
func EditionOf(t *tables.Table) (builtin.Edition, bool) {
	name, ok := strings.CutPrefix(t.File, "builtin/")
	if !ok {
		return builtin.Edition{}, false
	}
	edition, err := builtin.ParseEdition(strings.TrimSuffix(name, ".toml"))
	if err != nil || edition.Language.String() != t.Name() {
		return builtin.Edition{}, false
	}
	return edition, true
}

var compiledEditions sync.Map // for each edition that was asked for, a func() (Table, error)

// Builtin compiles an edition of a built-in table, once for the whole process.
func Builtin(edition builtin.Edition) (Table, error) {
	once, _ := compiledEditions.LoadOrStore(edition, sync.OnceValues(func() (Table, error) { return compileEdition(edition) }))
	return once.(func() (Table, error))()
}

func compileEdition(edition builtin.Edition) (Table, error) {
	t, err := edition.Table()
	if err != nil {
		return Table{}, err
	}
	compiled, err := variants.Compile(t)
	return Table{Compiled: compiled, Languages: t.Meta.Languages, Edition: edition}, err
}

// compileEditions uses every core, since the Chinese tables take long.
func compileEditions(editions []builtin.Edition) ([]*variants.Table, error) {
	all := make([]*variants.Table, len(editions))
	var work errgroup.Group
	for i, edition := range editions {
		work.Go(func() error {
			t, err := Builtin(edition)
			all[i] = t.Compiled
			return err
		})
	}
	if err := work.Wait(); err != nil {
		return nil, err
	}
	return all, nil
}

// builtinsFor returns the newest editions that may accept a name. Unless they are at hand,
// it leaves out the Chinese and Japanese ones where a letter of another script rules them out.
func (s *Source) builtinsFor(name charprep.Name) []*variants.Table {
	if !s.HasTables() {
		return s.builtins
	}
	foreign := strings.ContainsFunc(name.Label(), func(r rune) bool {
		return r > unicode.MaxASCII && !ucd.Lookup(r).Is(ucd.HanOrKana) && ucd.Script(r) != "Zyyy"
	})
	if foreign {
		return smallBuiltins()
	}
	return allBuiltins()
}

// These are asked for with every refused name of a list. A hint is not worth failing for.
var (
	allBuiltins = sync.OnceValue(func() []*variants.Table {
		all, _ := compileEditions(NewestEditions())
		return all
	})
	smallBuiltins = sync.OnceValue(func() []*variants.Table {
		all, _ := compileEditions(slices.DeleteFunc(NewestEditions(), func(e builtin.Edition) bool {
			base, _ := e.Language.Base()
			return base.String() == "zh" || base.String() == "ja"
		}))
		return all
	})
)

// NewestEditions returns the newest edition of each built-in table.
func NewestEditions() []builtin.Edition {
	return slices.DeleteFunc(builtin.Editions(), func(e builtin.Edition) bool { return e != e.Newest() })
}

// Editions names the built-in tables that s applies, as "de@1" or "lookalikes".
func (s *Source) Editions() []string { return slices.Clone(s.editions) }

// ModelWritten is the notice that goes with an answer from some built-in tables. It is empty for none.
func ModelWritten(editions ...string) string {
	switch len(editions) {
	case 0:
		return ""
	case 1:
		return "The built-in table " + editions[0] + " is model-written: review it before a registry relies on it."
	}
	return "The built-in tables " + strings.Join(editions, ", ") + " are model-written: review them before a registry relies on them."
}

func (s *Source) addEdition(name string) {
	if !slices.Contains(s.editions, name) {
		s.editions = append(s.editions, name)
	}
}

// acceptEdition lets "zh@2" stand for "zh" in a zone that has that very edition.
func (s *Source) acceptEdition(edition builtin.Edition) {
	for i, l := range s.languages {
		if asked, err := builtin.ParseEdition(string(l)); err == nil && asked == edition && strings.Contains(string(l), "@") {
			s.languages[i] = policy.Language(edition.Language.String())
		}
	}
}

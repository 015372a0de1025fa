package serve

import (
	"net/http"
	"sync"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables/builtin"
)

// compiled compiles each edition of a built-in table when it is first asked for.
var compiled = sync.OnceValue(func() map[builtin.Edition]func() (workbench.Table, error) {
	all := map[builtin.Edition]func() (workbench.Table, error){}
	for _, edition := range builtin.Editions() {
		all[edition] = sync.OnceValues(func() (workbench.Table, error) { return workbench.Builtin(edition) })
	}
	return all
})

func builtinSource(profile charprep.Profile, languages []policy.Language) (*workbench.Source, error) {
	if len(languages) == 0 {
		return workbench.ForBuiltins(profile)
	}
	all := make([]workbench.Table, len(languages))
	for i, l := range languages {
		edition, err := builtin.ParseNewest(string(l))
		if err != nil {
			return nil, gate.Errorf(http.StatusUnprocessableEntity, codeUnknownLanguage, "/languages/%d: %v", i, err)
		}
		if all[i], err = compiled()[edition](); err != nil {
			return nil, err
		}
	}
	return workbench.ForTables(profile, all...), nil
}

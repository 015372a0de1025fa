package serve

import (
	"net/http"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables/builtin"
)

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
		if all[i], err = workbench.Builtin(edition); err != nil {
			return nil, err
		}
	}
	return workbench.ForTables(profile, all...), nil
}

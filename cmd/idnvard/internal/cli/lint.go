package cli

import (
	"context"
	"log/slog"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/reload"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/cmd/internal/workbench/zonelint"
)

// lintZones logs the warnings of idnvar zone lint.
func lintZones(ctx context.Context, log *slog.Logger, files []*reload.ZoneFile) {
	for _, file := range files {
		found, err := zonelint.Zone(file.Zone(), file.Path(), file.Text())
		if ctx.Err() != nil {
			return
		}
		if err != nil {
			log.Warn("zone lint failed", "file", file.Path(), "error", err)
		}
		for _, f := range found.Findings {
			if f.Severity == lint.Warning {
				log.Warn("zone lint", "file", f.File, "line", f.Line, "code", f.Code, "problem", f.Problem, "fix", f.Fix)
			}
		}
	}
}

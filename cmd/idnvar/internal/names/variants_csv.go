package names

import (
	"cmp"
	"strings"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// The values of the column "status", besides those of [policy.Status].
const (
	statusRefused     = "refused"
	statusLeftOut     = "left-out"
	statusAvailable   = "available"
	statusUnavailable = "unavailable"
)

// A csvRow is one name of a listing, or the end of a truncated set.
type csvRow struct {
	variants.Variant
	set, unlisted string
	invalid       bool
	refusal       *workbench.Refusal
	status, table string // in a zone
}

// writeCSV gives each name a row. A truncated set ends with a row that has no
// name, and says how many are not listed.
func (l *lister) writeCSV(out *batch.Output, got *workbench.Listing) {
	write := func(r csvRow) {
		cells := rowOf(got.Input, !r.invalid, r.refusal, r.set, r.Name.Unicode(), r.Name.ASCII(), display.Escape(string(r.Disposition)), r.unlisted)
		if l.source.IsZone() {
			cells = append(cells, r.status, display.Escape(r.table))
		} else if !l.source.HasTables() {
			cells = append(cells, strings.Join(workbench.TableNames(got.Accepting), ", "))
		}
		out.Buf = record.AppendRow(out.Buf, cells...)
	}
	if got.Err != nil {
		write(csvRow{invalid: true, refusal: got.Refusal()})
		return
	}
	primary := csvRow{Variant: got.Primary, set: "primary", status: string(policy.Active)}
	if got.Create != nil && got.Create.Refusal != nil {
		primary.status, primary.refusal = statusRefused, got.Create.Refusal
	}
	write(primary)
	for _, s := range got.Sets() {
		for v := range members(out, s) {
			r := csvRow{Variant: v, set: string(s.Kind)}
			if got.Create != nil && s.Kind == workbench.Recommended {
				var status policy.Status
				status, r.refusal = got.Create.Outcome(v.Name)
				r.status = cmp.Or(string(status), statusLeftOut)
			}
			write(r)
		}
		if s.Truncated {
			write(csvRow{set: string(s.Kind), unlisted: number(s.Unlisted(), s.Exact)})
		}
		if err := got.Stopped(s); err != nil {
			write(csvRow{set: string(s.Kind), invalid: true, refusal: workbench.RefusalOf(err)})
		}
	}
	if got.Kept != nil {
		keptCSV(got.Kept, write)
	}
}

func keptCSV(k *workbench.Kept, write func(csvRow)) {
	for _, v := range k.Names {
		write(csvRow{Variant: variants.Variant{Name: v.Name}, set: "kept", table: v.Table})
	}
	if k.Truncated {
		write(csvRow{set: "kept", unlisted: keptUnlisted(k), refusal: k.Error})
	}
	for _, t := range k.Twins {
		r := csvRow{Variant: variants.Variant{Name: t.Name}, set: "other-parent", status: statusAvailable, refusal: t.Holder.Error}
		if !t.Holder.Available {
			r.status = statusUnavailable
		}
		if k.Total != nil {
			r.unlisted = number(k.Total, k.Exact)
		}
		write(r)
	}
}

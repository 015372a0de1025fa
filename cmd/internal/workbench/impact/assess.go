package impact

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/collisions"
	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// OfTables returns the impact of a change from one table to another. It returns
// [collisions.ErrNoNames] if the list has no name.
func OfTables(ctx context.Context, before, after *tables.Table, list collisions.List) (*Impact, error) {
	var stages [2]*stage
	for i, t := range []*tables.Table{before, after} {
		compiled, err := variants.Compile(t)
		if err != nil {
			return nil, err
		}
		stages[i] = newStage(policy.ForTables(compiled))
		stages[i].meaning[t.Name()] = string(t.Digest())
	}
	found, err := assess(ctx, stages[0], stages[1], list)
	if err == nil && stages[0].meaning[before.Name()] == stages[1].meaning[after.Name()] {
		found.Conclusion.SameTable()
	}
	return found, err
}

// OfZones is [OfTables] for two states of a zone. A list does not say with which language
// a name was registered, so each name is judged with none, and with each that accepts it.
func OfZones(ctx context.Context, before, after *policy.Zone, list collisions.List) (*Impact, error) {
	return assess(ctx, newStage(before), newStage(after), list)
}

// Preparer returns what reads the lines of a list for [OfZones]. It puts a bare label under
// the old zone, and refuses a name that is in neither. It takes a name that is older than the
// profile, such as ab--cd, since that still keeps others from strangers.
func Preparer(profile charprep.Profile, before, after *policy.Zone) func(text string) (charprep.Name, error) {
	source := workbench.ForZone(profile, before)
	return func(text string) (charprep.Name, error) {
		name, err := source.Prepare(text)
		if err != nil {
			if old, refused := workbench.PrepareUnder(before.Name(), charprep.Legacy, text); refused == nil {
				name, err = old, nil
			}
		}
		if err == nil && !before.Contains(name) && !after.Contains(name) {
			_, err = after.Validate(name)
		}
		return name, err
	}
}

// A stage is the zone before the change, or after it.
type stage struct {
	zone     *policy.Zone
	config   policy.Config
	grouper  *policy.Grouper
	relating []*variants.Table // each with its variants blocked
	meaning  map[string]string // by name; equal in two stages if the tables of that name are
	withheld map[variants.Key]bool
}

func newStage(zone *policy.Zone) *stage {
	s := &stage{zone: zone, config: zone.Config(), grouper: zone.NewGrouper(), meaning: map[string]string{}, withheld: map[variants.Key]bool{}}
	for _, t := range zone.Relating() {
		s.relating = append(s.relating, t.Blocking())
	}
	settings := workbench.Parents(s.config)
	for i, parent := range zone.Parents() {
		for _, t := range parent.Tables() {
			s.meaning[string(t.Name)] += fmt.Sprintln(parent.Name().ASCII(), t.Digest, workbench.Blocks(settings[i], t.Name))
		}
	}
	for _, t := range s.config.Related {
		s.meaning[t.Name()] += fmt.Sprintln("related", t.Digest())
	}
	for name := range zone.Withheld() {
		s.withheld[zone.Key(name)] = true
	}
	return s
}

type assessment struct {
	before, after *stage
	settings      settings
	holders       collisions.Holders
	impact        Impact
	affected      map[string]bool  // by ASCII form
	claimed       []Group          // see [Decide]
	lost          []Recommendation // the variants that a setting takes away
}

func assess(ctx context.Context, before, after *stage, list collisions.List) (*Impact, error) {
	a := &assessment{before: before, after: after, settings: compareSettings(before, after), affected: map[string]bool{}}
	a.impact = Impact{
		Unjudged: []Finding{}, Invalid: []Finding{}, Valid: []Finding{}, Blocked: []Blocked{}, Recommended: []Recommendation{},
		Dispositions: []Shift{}, Settings: []Finding{}, Related: [][]Name{}, Unrelated: [][]Name{},
	}
	var counted coverage.List // what an Impact has no field for
	for line, err := range list {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if line.Undelegated {
			counted.Undelegated++
			continue
		}
		if !before.zone.Contains(line.Name) && !after.zone.Contains(line.Name) {
			a.impact.Unread++
			continue
		}
		if a.impact.Names++; line.Host {
			a.impact.Hosts++
		}
		if coverage.IsNumber(line.Name.Unicode()) {
			counted.Numbers++
		}
		before.grouper.Add(line.Name)
		after.grouper.Add(line.Name)
		a.holders.Add(line)
		if !a.affected[line.Name.ASCII()] {
			a.judge(line.Name)
		}
	}
	if a.impact.Names == 0 {
		return nil, collisions.ErrNoNames
	}
	if err := a.compareGroups(ctx); err != nil {
		return nil, err
	}
	a.impact.Affected, a.impact.Decide = len(a.affected), a.impact.decide(a.claimed, a.lost)
	a.impact.conclude(counted)
	return &a.impact, nil
}

// affect counts a name as affected, and returns it for a report.
func (a *assessment) affect(name charprep.Name) Name {
	a.affected[strings.Clone(name.ASCII())] = true
	return a.listed(name)
}

func (a *assessment) listed(name charprep.Name) Name {
	holder := a.holders.Of(name)
	return Name{workbench.Name{Unicode: strings.Clone(name.Unicode()), ASCII: strings.Clone(name.ASCII())}, holder.Registrar, holder.Registrant}
}

// note adds a finding, unless the name has it already.
func (a *assessment) note(findings *[]Finding, name charprep.Name, reason string) {
	for _, f := range slices.Backward(*findings) {
		if f.Name.ASCII != name.ASCII() {
			break
		}
		if f.Reason == reason {
			return
		}
	}
	*findings = append(*findings, Finding{a.affect(name), reason})
}

// unjudged reports err, if there is one, as a reason why a name may be affected.
func (a *assessment) unjudged(name charprep.Name, err error) {
	if err != nil {
		a.note(&a.impact.Unjudged, name, workbench.RefusalOf(err).Message)
	}
}

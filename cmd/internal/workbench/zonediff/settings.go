package zonediff

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/policy"
)

type setting struct{ key, value string }

// settingsOf returns the settings as a zone file writes them.
func settingsOf(c policy.Config) []setting {
	either := func(set bool, yes, no string) string {
		if set {
			return yes
		}
		return no
	}
	bound := func(n int) string { return either(n > 0, strconv.Itoa(n), "none") }
	return []setting{
		{"name", c.Name.Unicode()},
		{"conflicts", string(c.Conflicts)},
		{"profile", c.Name.Profile().String()},
		{"holder", either(c.HolderIsRegistrar, "registrar", "registrant")},
		{"require_language", strconv.FormatBool(c.RequireLanguage)},
		{"accept_ascii", strconv.FormatBool(!c.RefuseASCII)},
		{"min_length", bound(c.MinLength)},
		{"max_length", bound(c.MaxLength)},
		{"recommend", strconv.FormatBool(!c.RecommendNothing)},
		{"recommend_allocatable", strconv.FormatBool(c.RecommendAllocatable)},
		{"variants_start", either(c.StartReserved, "reserved", "active")},
		{"unavailable_recommended", either(c.RequireRecommended, "refuse", "drop")},
		{"max_variants", strconv.Itoa(*c.MaxVariants)},
		{"max_active", strconv.Itoa(*c.MaxActive)},
		{"takeover", strconv.FormatBool(!c.NoTakeover)},
		{"review", strconv.FormatBool(c.Review)},
	}
}

// Settings returns the changes that are quick to find: all but those of the tables
// themselves, and of which labels a list has.
func Settings(before, after *policy.Zone) []Change {
	x, y, d := before.Outline(), after.Outline(), differ{changes: []Change{}}
	old := settingsOf(x)
	for i, s := range settingsOf(y) {
		if s != old[i] {
			d.add(Setting, "", diff.Changed, s.key, old[i].value, s.value)
		}
	}
	for _, label := range missing(x.Withheld, y.Withheld) {
		d.add(Setting, "", diff.Removed, "withheld", label, "")
	}
	for _, label := range missing(y.Withheld, x.Withheld) {
		d.add(Setting, "", diff.Added, "withheld", "", label)
	}
	d.tableInfo(before.Parents(), after.Parents())
	d.lists(x.Lists, y.Lists)
	return d.changes
}

// infoOf returns what the braces around a table say.
func infoOf(info policy.TableInfo) []setting {
	var aliases []string
	for _, alias := range info.Aliases {
		aliases = append(aliases, strings.ToLower(string(alias)))
	}
	slices.Sort(aliases)
	return []setting{{"aliases", strings.Join(slices.Compact(aliases), ", ")}, {"url", info.URL}, {"policy_url", info.PolicyURL}}
}

func (d *differ) tableInfo(before, after []*policy.Zone) {
	was := map[[2]string]policy.TableInfo{}
	id := func(i policy.TableInfo) [2]string {
		return [2]string{i.Parent.ASCII(), strings.ToLower(string(i.Table))}
	}
	for _, parent := range before {
		for _, info := range parent.TableInfo() {
			was[id(info)] = info
		}
	}
	for _, parent := range after {
		under := ""
		if len(before) > 1 || len(after) > 1 {
			under = parent.Name().Unicode()
		}
		for _, info := range parent.TableInfo() {
			old := infoOf(was[id(info)])
			for i, s := range infoOf(info) {
				if s != old[i] {
					d.add(Table, under, diff.Changed, s.key+" of "+string(info.Table), cmp.Or(old[i].value, "none"), cmp.Or(s.value, "none"))
				}
			}
		}
	}
}

// missing returns the labels of names that others lacks. A name is withheld under every parent.
func missing(names, others []charprep.Name) (labels []string) {
	known := map[string]bool{}
	for _, name := range others {
		known[name.Label()] = true
	}
	for _, name := range names {
		if !known[name.Label()] {
			known[name.Label()], labels = true, append(labels, name.Label())
		}
	}
	return labels
}

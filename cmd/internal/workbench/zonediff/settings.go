package zonediff

import (
	"strconv"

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
		{"recommend_allocatable", strconv.FormatBool(c.RecommendAllocatable)},
		{"variants_start", either(c.StartReserved, "reserved", "active")},
		{"unavailable_recommended", either(c.RequireRecommended, "refuse", "drop")},
		{"max_variants", strconv.Itoa(*c.MaxVariants)},
		{"max_active", strconv.Itoa(*c.MaxActive)},
		{"takeover", strconv.FormatBool(!c.NoTakeover)},
		{"review", strconv.FormatBool(c.Review)},
	}
}

func settings(before, after policy.Config) []Change {
	changes := []Change{}
	add := func(verb diff.Verb, key, was, is string) {
		changes = append(changes, Change{Change: diff.Change{Subject: Setting, Verb: verb, What: key, Old: was, New: is}})
	}
	old := settingsOf(before)
	for i, s := range settingsOf(after) {
		if s != old[i] {
			add(diff.Changed, s.key, old[i].value, s.value)
		}
	}
	for _, label := range missing(before.Withheld, after.Withheld) {
		add(diff.Removed, "withheld", label, "")
	}
	for _, label := range missing(after.Withheld, before.Withheld) {
		add(diff.Added, "withheld", "", label)
	}
	return changes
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

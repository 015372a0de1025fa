package zonelint

// These checks are of what a zone file says for registrars and for escrow.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/policy"
)

// tableInfo finds the tables for which some aliases or addresses seem to be missing.
func (l *linter) tableInfo() {
	published := slices.ContainsFunc(l.zone.Outline().TableInfo, func(i policy.TableInfo) bool { return i.URL != "" || i.PolicyURL != "" })
	var unaliased, unpublished []string
	for _, parent := range l.zone.Parents() {
		for _, info := range parent.TableInfo() {
			name := string(info.Table)
			if strings.HasPrefix(name, "und-") && len(info.Aliases) == 0 && !slices.Contains(unaliased, name) {
				unaliased = append(unaliased, name)
			}
			if published && (info.URL == "" || info.PolicyURL == "") && !slices.Contains(unpublished, name) {
				unpublished = append(unpublished, name)
			}
		}
	}
	if unpublished != nil {
		l.findings = append(l.findings, l.finding(l.named(unpublished[0]), lint.Warning, "no-url",
			"escrow needs two addresses for every table, and one is missing for "+some(unpublished), "Add url and policy_url in the braces of each."))
	}
	if unaliased != nil {
		l.findings = append(l.findings, l.finding(l.named(unaliased[0]), lint.Note, "no-aliases",
			"registrars send tags such as de or GER, and none of those picks the table for a script: "+some(unaliased), `Add aliases = "script" in the braces of each.`))
	}
}

func (l *linter) named(name string) *table {
	return l.tables[slices.IndexFunc(l.tables, func(t *table) bool { return t.model.Name() == name })]
}

func (l *linter) emptyLists() {
	for _, list := range l.zone.Outline().Lists {
		if list.Len() == 0 {
			l.findings = append(l.findings, l.finding(&table{}, lint.Note, "empty-list", fmt.Sprintf("list %s has no labels", list.Name()), "Check that its file is the right one."))
		}
	}
}

// Package zoneshow states a zone's policy as a registry publishes it: for a registrant, who
// has not read the glossary. The rules are put into words here, but the outcome of every
// example is the zone's own.
package zoneshow

import (
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
)

// A Statement is the whole policy of a zone.
type Statement struct {
	Parents  []Parent         `json:"parents"`
	Policy   policy.Digest    `json:"policy"`
	Topics   []Topic          `json:"topics"`
	Withheld []workbench.Name `json:"withheld"`
	Examples []Example        `json:"examples"`
	Refused  []Refused        `json:"refused"`
	Tables   []*Table         `json:"tables"` // of all the parents, and then the related ones
}

// A Parent is a domain under which names are registered.
type Parent struct {
	workbench.Name
	Languages []string `json:"languages"` // the titles of its tables, in order of preference
}

// A Topic is the rules on one subject.
type Topic struct {
	Heading    string   `json:"heading"`
	Paragraphs []string `json:"paragraphs"`
}

// Zone returns the statement of a zone's policy.
func Zone(zone *policy.Zone) *Statement {
	config := zone.Config()
	s := &Statement{Policy: zone.Digest(), Withheld: []workbench.Name{}, Examples: []Example{}, Refused: []Refused{}}
	for i, settings := range workbench.Parents(config) {
		parent := Parent{Name: workbench.NameOf(settings.Name)}
		for j, info := range zone.Parents()[i].TableInfo() {
			t := newTable(settings.Tables[j], workbench.Blocks(settings, info.Table))
			t.Aliases, t.URL, t.PolicyURL = info.Aliases, info.URL, info.PolicyURL
			t = s.add(t, zone.Parents()[i])
			parent.Languages = append(parent.Languages, t.Title)
		}
		s.Parents = append(s.Parents, parent)
	}
	languages := slices.Clone(s.Tables)
	for _, t := range languages {
		t.describe(config)
	}
	for _, source := range config.Related {
		s.Tables = append(s.Tables, newRelated(source, languages, config))
	}
	for _, name := range config.Withheld {
		if label := workbench.NameOf(name); !slices.Contains(s.Withheld, label) {
			s.Withheld = append(s.Withheld, label)
		}
	}
	s.Topics = topics(config, s)
	s.work(zone, config)
	return s
}

// add returns the statement's own copy of a table, which several parents may share.
func (s *Statement) add(t *Table, parent *policy.Zone) *Table {
	i := slices.IndexFunc(s.Tables, func(other *Table) bool {
		return other.Name == t.Name && other.Digest == t.Digest && other.VariantsBlocked == t.VariantsBlocked &&
			slices.Equal(other.Aliases, t.Aliases) && other.URL == t.URL && other.PolicyURL == t.PolicyURL
	})
	if i < 0 {
		i, t.zone, s.Tables = len(s.Tables), parent, append(s.Tables, t)
	}
	s.Tables[i].Parents = append(s.Tables[i].Parents, parent.Name().Unicode())
	return s.Tables[i]
}

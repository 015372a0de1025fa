package dialect

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

var known = map[string]eppext.Dialect{}

func define(d eppext.Dialect) eppext.Dialect {
	known[d.Name] = d
	return d
}

// Names returns those of all the dialects, in alphabetical order.
func Names() []string { return slices.Sorted(maps.Keys(known)) }

// Named returns the dialects that have the names, in any letter case.
func Named(names ...string) ([]eppext.Dialect, error) {
	var chosen []eppext.Dialect
	for _, name := range names {
		d, ok := known[strings.ToLower(strings.TrimSpace(name))]
		if !ok {
			return nil, fmt.Errorf("%q is not a known extension: those are %s", name, strings.Join(Names(), ", "))
		}
		chosen = append(chosen, d)
	}
	return chosen, nil
}

// texts returns an element for each name.
func texts(ns epp.Namespace, local string, names []epp.Name) []*epp.Element {
	elements := make([]*epp.Element, len(names))
	for i, name := range names {
		elements[i] = ns.Text(local, string(name))
	}
	return elements
}

// dataOf names the element that answers a command.
var dataOf = map[epp.Verb]string{epp.Create: "creData", epp.Update: "updData", epp.Info: "infData"}

// schemaLanguage is XML Schema's type language.
var schemaLanguage = regexp.MustCompile(`^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*$`)

// tagOf returns a language as the schemas take it, or "" for a table that is known
// only by the name of its file, such as my_table.
func tagOf(language policy.Language) string {
	if !schemaLanguage.MatchString(string(language)) {
		return ""
	}
	return string(language)
}

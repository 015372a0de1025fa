package inforce

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/tables"
)

// Since says how a policy differs from an earlier one, in the words of a zone file. It is nil
// if either is.
func (d *Definition) Since(was *Definition) (found []string) {
	if d == nil || was == nil {
		return nil
	}
	holder := map[bool]string{false: "registrant", true: "registrar"}
	for _, setting := range [][3]string{
		{"the parents", d.parents(), was.parents()},
		{"profile", d.Profile.String(), was.Profile.String()},
		{"conflicts", d.Conflicts, was.Conflicts},
		{"holder", holder[d.HolderIsRegistrar], holder[was.HolderIsRegistrar]},
	} {
		if setting[1] != setting[2] {
			found = append(found, fmt.Sprintf("%s: %s in place of %s", setting[0], setting[1], setting[2]))
		}
	}
	added, removed := d.tablesNotIn(was), was.tablesNotIn(d)
	for _, name := range added {
		if slices.Contains(removed, name) {
			found = append(found, name+": changed")
		} else {
			found = append(found, name+": added")
		}
	}
	for _, name := range removed {
		if !slices.Contains(added, name) {
			found = append(found, name+": removed")
		}
	}
	if found == nil { // a definition has no more than the above
		found = []string{`which parent has which table, a table's name, or variants = "block"`}
	}
	return found
}

func (d *Definition) parents() string {
	var names []string
	for _, name := range d.Parents {
		names = append(names, name.Unicode())
	}
	slices.Sort(names)
	return strings.Join(names, " and ")
}

// tablesNotIn names the tables that mean what none of other's does.
func (d *Definition) tablesNotIn(other *Definition) (names []string) {
	known := map[tables.Digest]bool{}
	for _, t := range without(other.Tables, d.Tables) {
		_, digest := t.identify()
		known[digest] = true
	}
	for _, t := range without(d.Tables, other.Tables) {
		if name, digest := t.identify(); !known[digest] {
			names = append(names, name)
		}
	}
	return names
}

func without(all, others []Table) []Table {
	return slices.DeleteFunc(slices.Clone(all), func(t Table) bool { return slices.Contains(others, t) })
}

func (t Table) identify() (name string, _ tables.Digest) {
	role := map[bool]string{false: "table ", true: "related table "}[t.Related]
	parsed, err := tables.Parse("with no language", []byte(t.TOML))
	if err != nil {
		return role + "that cannot be read", ""
	}
	return role + parsed.Name(), tables.Digest(role) + parsed.Digest()
}

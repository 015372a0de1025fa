package zonefile

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext/epp"
)

// Outermost returns the parent that all the others lie under, if there is one.
func Outermost(parents []registry.Parent) (registry.Parent, bool) {
	for _, outer := range parents {
		if !slices.ContainsFunc(parents, func(p registry.Parent) bool { return !within(p.Name, outer.Name) }) {
			return outer, true
		}
	}
	return registry.Parent{}, false
}

// nextInside returns, in order, the parents under origin that have no other between.
func nextInside(origin epp.Name, parents []registry.Parent) []epp.Name {
	var next []epp.Name
	for _, inner := range parents {
		between := func(p registry.Parent) bool { return under(inner.Name, p.Name) && under(p.Name, origin) }
		if under(inner.Name, origin) && !slices.ContainsFunc(parents, between) {
			next = append(next, inner.Name)
		}
	}
	slices.Sort(next)
	return next
}

func under(name, outer epp.Name) bool { return strings.HasSuffix(string(name), "."+string(outer)) }

func within(name, outer epp.Name) bool { return name == outer || under(name, outer) }

// child returns the name directly under outer on the way to name, which is under it.
func child(outer, name epp.Name) epp.Name {
	return name[strings.LastIndexByte(string(name[:len(name)-len(outer)-1]), '.')+1:]
}

// Package shortform says in the terms of RFC 7940 what "recommended" means, for
// every format that has the notion: a variant is recommended when each character
// that has a recommended form takes one, and nothing else changes.
//
// A mapping to a recommended form has the type "activated". A character that has
// such a form, and is not one of them itself, also maps to itself with the type
// "unchanged". So a label whose types are all "activated" is recommended, and a
// primary, whose types are all "unchanged", is valid.
//
// A table may have several named ways of writing, such as simplified and
// traditional, each of which gives recommended variants. A type then lists the
// ways that it suits: "activated:simplified", "unchanged:traditional".
package shortform

import (
	"maps"
	"slices"
	"strings"
)

// The stems of the variant types.
const (
	Activated = "activated"
	Unchanged = "unchanged"
)

// Type returns the type with a stem that suits some ways of writing. The one way
// of a table that names none is "".
func Type(stem string, ways []string) string {
	for _, way := range ways {
		if way != "" {
			stem += ":" + way
		}
	}
	return stem
}

// Split is the inverse of [Type].
func Split(variantType string) (stem string, ways []string) {
	stem, rest, named := strings.Cut(variantType, ":")
	if !named && stem != Activated {
		return stem, nil
	}
	return stem, strings.Split(rest, ":")
}

// An Action is a [tables.Action] with only a trigger.
type Action struct {
	Disposition string
	All         bool // all-variants rather than any-variant
	Types       []string
	Comment     string
}

// Outside returns the action that keeps characters outside the repertoire out of
// primaries. It must come before all others.
func Outside() Action {
	return Action{"invalid", false, []string{"invalid"}, "a character outside the repertoire can only be in a variant"}
}

// Ways returns the ways of writing that the types of a table name, in order.
func Ways(used map[string]bool) []string {
	var all []string
	for variantType := range used {
		if stem, ways := Split(variantType); stem == Activated || stem == Unchanged {
			all = append(all, ways...)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// Actions returns the actions for a table whose mappings have the types that are
// used. If nothing is recommended there are none: the RFC's default actions do.
func Actions(used map[string]bool) []Action {
	ways := Ways(used)
	if len(ways) == 0 {
		return nil
	}
	var actions []Action
	add := func(disposition string, all bool, comment string, wanted func(stem string, ways []string) bool) {
		types := slices.DeleteFunc(slices.Sorted(maps.Keys(used)), func(t string) bool { return !wanted(Split(t)) })
		if len(types) > 0 {
			actions = append(actions, Action{disposition, all, types, comment})
		}
	}
	add("blocked", false, "a character changed to a blocked variant",
		func(stem string, _ []string) bool { return stem == "blocked" })
	add("valid", true, "no character changed",
		func(stem string, _ []string) bool { return stem == Unchanged })
	for _, way := range ways {
		comment := "every character that has a recommended form takes one, and nothing else changed"
		if way != "" {
			comment = way + ": " + comment
		}
		add("activated", true, comment, func(stem string, suits []string) bool {
			return (stem == Activated || stem == Unchanged) && slices.Contains(suits, way)
		})
	}
	add("allocatable", false, "any other mix of equivalent characters",
		func(stem string, _ []string) bool { return stem == Activated || stem == "allocatable" })
	return actions
}

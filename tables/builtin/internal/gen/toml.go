package main

// This file writes lists of characters as TOML.

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

func quote(chars ...rune) string {
	quoted := make([]string, len(chars))
	for i, r := range chars {
		quoted[i] = `"` + string(r) + `"`
	}
	return strings.Join(quoted, ", ")
}

func (in repertoire) toml() string {
	var items []string
	chars := slices.Sorted(maps.Keys(in))
	for len(chars) > 0 {
		n := 1
		for n < len(chars) && chars[n] == chars[n-1]+1 {
			n++
		}
		if n == 1 {
			items = append(items, quote(chars[0]))
		} else {
			items = append(items, fmt.Sprintf(`"%c..%c"`, chars[0], chars[n-1]))
		}
		chars = chars[n:]
	}
	return lines(items, 10)
}

func lines(items []string, perLine int) string {
	var out []string
	for line := range slices.Chunk(items, perLine) {
		out = append(out, "  "+strings.Join(line, ", ")+",")
	}
	return strings.Join(out, "\n")
}

func setsTOML(sets [][]rune) string {
	items := make([]string, len(sets))
	for i, set := range sets {
		items[i] = "[" + quote(set...) + "]"
	}
	return lines(items, 5)
}

// formsTOML lists recommended forms, but for the characters that only stay as they are.
func formsTOML(forms links) string {
	var out []string
	for _, r := range slices.Sorted(maps.Keys(forms)) {
		switch chars := slices.Compact(slices.Sorted(slices.Values(forms[r]))); {
		case len(chars) > 1:
			out = append(out, quote(r)+" = ["+quote(chars...)+"]")
		case chars[0] != r:
			out = append(out, quote(r)+" = "+quote(chars...))
		}
	}
	return strings.Join(out, "\n")
}

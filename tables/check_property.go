package tables

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/idnvar/idnvar/internal/suggest"
	"github.com/idnvar/idnvar/internal/ucd"
)

func (c *checker) property(p Property, line int) {
	_, err := ucd.Property(p.Name, p.Value)
	if err == nil || c.Full() {
		return
	}
	problem, fix := err.Error(), "Use the short names of the property and its value, as in gc:Mn or sc:Latn, or list the characters."
	if meant := scriptsMeant(p.Value); p.Name == "sc" && meant != "" {
		problem = fmt.Sprintf("the property sc has no value %q in Unicode %s", p.Value, ucd.Version)
		fix = meant
	}
	c.Add(line, problem, fix)
}

// scriptsMeant advises on a value that is not the code of a script in Unicode, or
// returns "".
func scriptsMeant(value string) string {
	const union = "No character has that script: write the union of %s."
	switch value = strings.ToLower(value); value {
	case "jpan":
		return fmt.Sprintf(union, "sc:Hani, sc:Hira and sc:Kana")
	case "kore":
		return fmt.Sprintf(union, "sc:Hang and sc:Hani")
	case "hans", "hant":
		value = "han"
	}
	names := slices.Sorted(maps.Keys(unicode.Scripts))
	begun := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return len(value) < 3 || !strings.HasPrefix(strings.ToLower(name), value) })
	if len(begun) == 0 {
		name, ok := suggest.Closest(value, names)
		if !ok {
			return ""
		}
		begun = []string{name}
	}
	var first rune
	if script := unicode.Scripts[begun[0]]; len(script.R16) > 0 {
		first = rune(script.R16[0].Lo)
	} else {
		first = rune(script.R32[0].Lo)
	}
	if ucd.Category(first) == "Cn" { // Go knows a later Unicode
		return ""
	}
	return fmt.Sprintf("Did you mean %q, the code of %s?", ucd.Script(first), ucd.ScriptName(first))
}

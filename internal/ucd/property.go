package ucd

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A Range is the code points from First to Last, both included.
type Range struct{ First, Last rune }

// A property gives every code point one of its values.
type property struct {
	values []string
	runs   []run
}

// A run is first<<8 | value. It lasts until the next one begins.
type run uint32

func (r run) first() rune { return rune(r >> 8) }
func (r run) value() int  { return int(r & 0xFF) }

func (p *property) index(r rune) int {
	next, _ := slices.BinarySearch(p.runs, run(min(uint32(r), unicode.MaxRune)+1)<<8)
	return p.runs[next-1].value()
}

func (p *property) of(r rune) string { return p.values[p.index(r)] }

// properties are those that RFC 7940, section 6.2.3, asks for.
var (
	propertyNames = []string{"gc", "sc", "ccc", "bc", "jt", "InSC", "Dep"}
	properties    = []*property{&gcProperty, &scProperty, &cccProperty, &bcProperty, &jtProperty, &inscProperty, &depProperty}
)

// Property returns, in order, the code points whose property has a value. Both
// go by their short names in UAX #42, such as "gc" and "Mn"; a value of gc may be
// a group, such as "L" or "LC". The error says what is supported.
func Property(name, value string) ([]Range, error) {
	i := slices.Index(propertyNames, name)
	if i < 0 {
		return nil, fmt.Errorf("the Unicode property %q is not supported; %s", name, suggest(name, propertyNames))
	}
	p := properties[i]
	if !slices.Contains(p.values, value) {
		hint := suggest(value, p.values)
		if j := indexFold(scriptNames, strings.ReplaceAll(value, "_", " ")); name == "sc" && j >= 0 {
			hint = fmt.Sprintf("write %q", p.values[j])
		}
		return nil, fmt.Errorf("the property %s has no value %q in Unicode %s; %s", name, value, Version, hint)
	}

	var ranges []Range
	for i, run := range p.runs {
		if v := p.values[run.value()]; v != value && (name != "gc" || !inGroup(v, value)) {
			continue
		}
		last := rune(unicode.MaxRune)
		if i+1 < len(p.runs) {
			last = p.runs[i+1].first() - 1
		}
		if n := len(ranges); n > 0 && ranges[n-1].Last+1 == run.first() {
			ranges[n-1].Last = last
		} else {
			ranges = append(ranges, Range{run.first(), last})
		}
	}
	return ranges, nil
}

func inGroup(category, group string) bool {
	if group == "LC" {
		return category == "Lu" || category == "Ll" || category == "Lt"
	}
	return category[:1] == group
}

func suggest(wrong string, choices []string) string {
	if i := indexFold(choices, wrong); i >= 0 {
		return fmt.Sprintf("write %q", choices[i])
	}
	if len(choices) > len(cccProperty.values) {
		return "write a script's four-letter code, such as Latn, Arab or Hani"
	}
	return "use one of " + strings.Join(choices, ", ")
}

func indexFold(list []string, s string) int {
	return slices.IndexFunc(list, func(t string) bool { return strings.EqualFold(s, t) })
}

// Script returns the four-letter code of the script of r, such as "Latn".
func Script(r rune) string { return scProperty.of(r) }

// ScriptName returns the English name of the script of r, such as "Latin".
func ScriptName(r rune) string { return scriptNames[scProperty.index(r)] }

// Category returns the general category of r, such as "Ll".
func Category(r rune) string { return gcProperty.of(r) }

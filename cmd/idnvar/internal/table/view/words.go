package view

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// Chars identifies a character or a sequence in a sentence.
func Chars(chars tables.Sequence) string {
	if r, size := utf8.DecodeRuneInString(string(chars)); size == 0 {
		return "nothing"
	} else if size == len(chars) {
		return ucd.Describe(r)
	}
	return fmt.Sprintf("%s (%s)", term.Name(string(chars)), term.CodePoints(string(chars)))
}

// Glyphs shows a character or a sequence as briefly as is safe on a terminal.
func Glyphs(chars tables.Sequence) string {
	if chars == "" {
		return "(nothing)"
	}
	return term.Name(string(chars))
}

// Where puts a context into words. It is empty for one that always holds.
func Where(c tables.Condition) string {
	switch {
	case c.Rule == "":
		return ""
	case c.Not:
		return fmt.Sprintf("except where %s matches", c.Rule)
	}
	return fmt.Sprintf("only where %s matches", c.Rule)
}

// When puts into words what makes an action fire.
func When(a tables.Action) string {
	var tests []string
	if a.Match.Not {
		tests = append(tests, fmt.Sprintf("rule %s does not match", a.Match.Rule))
	} else if a.Match.Rule != "" {
		tests = append(tests, fmt.Sprintf("rule %s matches", a.Match.Rule))
	}
	types := make([]string, len(a.Types))
	for i, t := range a.Types {
		types[i] = string(t)
	}
	if a.Trigger != tables.NoTrigger {
		tests = append(tests, triggerWords[a.Trigger]+strings.Join(types, " or "))
	}
	if len(tests) == 0 {
		return "otherwise"
	}
	return "if " + strings.Join(tests, " and ")
}

var triggerWords = map[tables.Trigger]string{
	tables.AnyVariant:   "any mapping used is of type ",
	tables.AllVariants:  "every mapping used is of type ",
	tables.OnlyVariants: "every character has a mapping of type ",
}

// Join joins the phrases that are not empty.
func Join(separator string, phrases ...string) string {
	var kept []string
	for _, p := range phrases {
		if p != "" {
			kept = append(kept, p)
		}
	}
	return strings.Join(kept, separator)
}

package view

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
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
	return fmt.Sprintf("%s (%s)", display.Name(string(chars)), display.CodePoints(string(chars)))
}

// Glyphs shows a character or a sequence as briefly as is safe.
func Glyphs(chars tables.Sequence) string {
	if chars == "" {
		return "(nothing)"
	}
	return display.Name(string(chars))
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

// Action puts an action into words: what it gives, and when.
func Action(a tables.Action) string { return string(a.Disposition) + " " + When(a) }

// When puts into words what makes an action fire.
func When(a tables.Action) string {
	var tests []string
	if a.Match.Not {
		tests = append(tests, fmt.Sprintf("rule %s does not match", a.Match.Rule))
	} else if a.Match.Rule != "" {
		tests = append(tests, fmt.Sprintf("rule %s matches", a.Match.Rule))
	}
	if a.Trigger != tables.NoTrigger {
		tests = append(tests, triggerWords[a.Trigger]+Types(a.Types))
	}
	if len(tests) == 0 {
		return "otherwise"
	}
	return "if " + strings.Join(tests, " and ")
}

// Types puts a choice of types into words.
func Types(types []tables.VariantType) string {
	words := make([]string, len(types))
	for i, t := range types {
		words[i] = string(t)
	}
	return strings.Join(words, " or ")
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

// Languages returns the tags of a table that say something, which "und" does not.
func Languages(meta tables.Meta) []language.Tag {
	return slices.DeleteFunc(slices.Clone(meta.Languages), func(tag language.Tag) bool { return tag == language.Und })
}

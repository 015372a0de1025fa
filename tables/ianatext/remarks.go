package ianatext

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// readHeader takes the metadata from what comes before the first entry, and
// keeps the rest of that as the description.
func (r *reader) readHeader() {
	meta := &r.table.Meta
	reference := regexp.MustCompile(`^(?i)Reference (\d+)\b:? ?(.*)`)
	version := regexp.MustCompile(`^(?i)Version (\S+) (\d{8}) ?(?:# ?(.*))?$`)
	namesLanguage := regexp.MustCompile(`^(idn )?(lang\w*|script)( tag)?( ?(or|/) ?(lang\w*|script))? ?(tag|identifier|designator|code|id|name)?$`)
	var description []string
	var tag, script language.Tag
	var stated []remark
	declared := map[tables.ReferenceID]bool{}
	for _, remark := range r.remarks {
		if m := reference.FindStringSubmatch(remark.text); m != nil && !declared[tables.ReferenceID(m[1])] {
			declared[tables.ReferenceID(m[1])] = true
			meta.References = append(meta.References, tables.Reference{ID: tables.ReferenceID(m[1]), Text: m[2]})
			continue
		}
		if remark.entries > 0 {
			continue
		}
		if m := version.FindStringSubmatch(remark.text); m != nil {
			meta.Version, meta.Date, meta.VersionComment = m[1], readDate(m[2]), m[3]
			continue
		}
		description = append(description, remark.text)
		key, value, _ := strings.Cut(remark.text, ":")
		key, value = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
		if value != "" && namesLanguage.MatchString(key) {
			stated = append(stated, remark)
		}
		switch {
		case len(key) > len("script/language identifier") || strings.Contains(key, "description"):
		case key == "version" || key == "version number" || key == "table version":
			meta.Version = cmp.Or(meta.Version, value)
		case key == "date":
			meta.Date = readDate(value)
		case key == "effective date":
			meta.ValidityStart = readDate(value)
		case strings.Contains(key, "lang"):
			tag = cmp.Or(tag, languageCalled(value), r.readLanguage(value))
		case strings.Contains(key, "script"):
			script = cmp.Or(script, r.readLanguage(value), languageCalled(value))
		}
	}
	meta.Description = strings.Join(description, "\n")
	for _, remark := range stated {
		key, _, _ := strings.Cut(strings.ToLower(remark.text), ":")
		if tag == language.Und && (script == language.Und || strings.Contains(key, "lang") && !strings.Contains(key, "script")) {
			r.warnings.Add(remark.line, fmt.Sprintf("%.80q was not understood as a language tag, so it was dropped", remark.text),
				`Write a line such as "Language: de" or "Script: Cyrl", or give the language with --lang or in the zone file.`)
		}
	}
	if tag = cmp.Or(tag, script); tag != language.Und {
		meta.Languages = []language.Tag{tag}
	}
	// RFC 7940 wants every reference declared, and some tables cite without a list.
	for _, id := range slices.Sorted(maps.Keys(r.Cited)) {
		if !declared[id] {
			meta.References = append(meta.References, tables.Reference{ID: id})
		}
	}
}

// readDate leaves out 04-12-2012 and the like, which could be either of two
// days. The description still has them.
func readDate(text string) tables.Date {
	for _, layout := range []string{time.DateOnly, "20060102", "2 January 2006", "January 2, 2006"} {
		if day, err := time.Parse(layout, text); err == nil {
			return tables.Date(day.Format(time.DateOnly))
		}
	}
	return ""
}

// readLanguage reads "de", "Polish (pl)", "Arab" or "Cyrillic", or returns und.
func (r *reader) readLanguage(text string) language.Tag {
	if _, inner, ok := strings.Cut(text, "("); ok {
		text, _, _ = strings.Cut(inner, ")")
	}
	if r.scripts == nil {
		r.scripts = map[string]string{}
		for chars := range r.Rows {
			c, _ := utf8.DecodeRuneInString(string(chars))
			r.scripts[strings.ToLower(ucd.ScriptName(c))] = ucd.Script(c)
		}
	}
	if script, err := language.ParseScript(cmp.Or(r.scripts[strings.ToLower(text)], text)); err == nil {
		return language.Make("und-" + script.String())
	}
	tag, _ := tables.ParseLanguage(text) // und if it is none
	return tag
}

// informative returns a comment unless it only names the character, which the
// TOML writer does anyway. It may also show it, and give one word for its script.
func informative(comment string, chars tables.Sequence, last rune) string {
	if comment == "" {
		return ""
	}
	rest := strings.ToUpper(comment)
	for _, c := range string(chars) {
		var named bool
		if rest, named = without(rest, ucd.Name(c)); !named {
			return comment
		}
	}
	rest, _ = without(rest, ucd.Name(last))
	words := slices.DeleteFunc(strings.Fields(rest), func(word string) bool {
		return utf8.RuneCountInString(word) == 1 || !strings.ContainsFunc(word, unicode.IsLetter)
	})
	first, _ := utf8.DecodeRuneInString(string(chars))
	if len(words) == 0 || len(words) == 1 && strings.EqualFold(words[0], ucd.ScriptName(first)) {
		return ""
	}
	return comment
}

func without(text, part string) (string, bool) {
	before, after, found := strings.Cut(text, part)
	return before + " " + after, found
}

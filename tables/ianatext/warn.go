package ianatext

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/roster"
)

// warnOfRemarks points out the comments and the prose that hold entries or rules.
func (r *reader) warnOfRemarks() {
	mention := regexp.MustCompile(`[Uu]\+([[:xdigit:]]{4,6})\b`)
	columns := regexp.MustCompile(`^(?:[Uu]\+)?[[:xdigit:]]{4,6}(?:\([\d,]+\))? ?[;|]| [0-9A-F]{4,6}(?:\([\d,]+\))?;(?:;|[0-9A-F]{4})`)
	number := regexp.MustCompile(`^(?:[Uu]\+)?(?:[0-9A-F]{4,6}\b|[0-9][[:xdigit:]]{3,5}\b|[0-9a-f]{4}(?:$| ?[;|#]))`)
	rule := regexp.MustCompile(`\b(must|shall|may not|cannot|not (be )?(allowed|permitted|mixed)|only (be )?(allowed|permitted|after|before|between|if|when)|prohibited|forbidden|blocking)\b`)
	exclusion := regexp.MustCompile(`(?i)^\W*(not (allowed|permitted)|disallowed|excluded|prohibited|forbidden|removed|withdrawn)( (code ?points|characters|letters))?\W*$`)

	ruled := -1 // one warning is enough for the rules of a block of remarks
	for _, remark := range r.remarks {
		var absent []string
		for _, m := range mention.FindAllStringSubmatch(remark.text, roster.MaxVariants) {
			if c, ok := notation.Hex(m[1]); ok && !r.Admits(tables.Sequence(c)) {
				absent = append(absent, fmt.Sprintf("%U", c))
			}
		}
		switch {
		case remark.prose && number.MatchString(remark.text):
			r.warnings.Add(remark.line, fmt.Sprintf("%.60q begins like an entry, but was read as prose", remark.text),
				"If it is an entry, begin it with U+ and put # before its comment. In a web page it must be inside <pre>, or in the <table> that lists the rest.")
		case len(absent) > 0:
			r.warnings.Add(remark.line, "a comment or prose names "+strings.Join(absent, ", ")+", which the table does not list",
				"If these are meant as entries, give each a line of its own.")
		case columns.MatchString(remark.text):
			r.warnings.Add(remark.line, "a comment holds an entry, which has no effect", "Remove the # if it is meant to.")
		case r.mayBeRow(remark):
			r.warnings.Add(remark.line, fmt.Sprintf("%.60q may hold an entry, but was not read as one", remark.text),
				"If it does, give the entry a line that begins with its code point, as in U+0061.")
		}
		if !remark.trailing && remark.entries < len(r.Rows) && exclusion.MatchString(remark.text) {
			ruled = remark.entries
			r.warnings.Add(remark.line, fmt.Sprintf("the code points below %.60q were read as allowed, like all the others", remark.text),
				"If they are not allowed, remove their lines.")
		}
		if remark.entries != ruled && mayBeRule(remark.text) && rule.MatchString(strings.ToLower(remark.text)) {
			ruled = remark.entries
			r.warnings.Add(remark.line, fmt.Sprintf("rules in comments or prose have no effect: %.80q", remark.text),
				"IDNA's own rules always apply. For any others here and below, import the table and add them as [[rule]] sections.")
		}
	}
}

// mayBeRule spares the names of characters the search for rules.
func mayBeRule(text string) bool {
	return text != strings.ToUpper(text) || strings.Contains(text, "MUST")
}

// mayBeRow reports whether a remark seems to list a character that the table
// lacks, in a layout or a notation that is not read.
func (r *reader) mayBeRow(remark remark) bool {
	text := norm.NFKC.String(remark.text) // full-width digits
	words := strings.FieldsFunc(text, func(c rune) bool { return !unicode.In(c, unicode.L, unicode.M, unicode.N) })
	words = words[:min(len(words), roster.MaxVariants)]
	if remark.prose && len(words) > 0 && isShortCode(words[0]) && (len(words) == 1 && words[0] == text || strings.HasPrefix(text, words[0]+",")) {
		return true // a spreadsheet dropped its zeros
	}
	// Addresses and years stand before and after the entries, not among them.
	among := remark.prose && 0 < remark.entries && remark.entries < len(r.Rows)
	for _, word := range words {
		digits := strings.TrimLeft(strings.TrimPrefix(word, "0X"), "Uux")
		c, ok := notation.Hex(digits)
		if !ok || !strings.ContainsAny(digits, "0123456789") || r.Admits(tables.Sequence(c)) {
			continue
		}
		if among || isCaption(text, c) || remark.prose && (digits != word || strings.HasPrefix(digits, "0") && len(words) <= 2) {
			return true
		}
	}
	// A line of the characters themselves.
	glyphs := strings.Fields(strings.ReplaceAll(remark.text, ",", " "))
	return remark.prose && !slices.ContainsFunc(glyphs, func(g string) bool { return utf8.RuneCountInString(g) > 1 }) &&
		slices.ContainsFunc(words, func(g string) bool { return !r.Admits(tables.Sequence(g)) })
}

// warnOfUnread points out what follows an entry and may be meant to take effect.
func (r *reader) warnOfUnread(l entryLine, number int) {
	text := l.unread
	if len(l.variants) == 0 && strings.Contains(strings.ToLower(l.comment), "variant") {
		text = l.comment
	}
	for _, after := range strings.Split(strings.ToUpper(text), "U+")[1:] {
		c := cursor{rest: "U+" + after}
		if other, ok := c.code(); ok && other != l.last && !strings.ContainsRune(string(l.chars), other) {
			r.warnings.Add(number, fmt.Sprintf("%U was read as part of a comment, not as a variant or the end of a range", other),
				"Write a variant as U+00E4|U+0061, and a range as U+0061..U+007A.")
			return
		}
	}
	if strings.Contains(strings.ToUpper(l.unread), "DISALLOWED") {
		r.warnings.Add(number, "the line says DISALLOWED, but was read as an entry", "Remove it, or begin it with #.")
	}
}

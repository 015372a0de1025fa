package meant

// People paste what they have: a link, an e-mail address, a name in quotes.

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/publicsuffix"
	"golang.org/x/text/width"

	"github.com/idnvar/idnvar/internal/lazy"
	"github.com/idnvar/idnvar/internal/ucd"
)

const maxLabels = 8

// Package url is of no use for these. It refuses a host with a space, and takes café.fr/menu for a path.
var (
	scheme = lazy.Regexp(`(?i)^[^/\\?#]*?(?:[a-z]:[/\\]{2,}|\b(?:https?|ftp)(?::[/\\]*|//)|\bmailto:)|^//`)
	port   = regexp.MustCompile(`:[0-9]*$`)
	www    = regexp.MustCompile(`(?i)^www[0-9]*$`)
)

// hostOf returns text without what surrounds a name, and whether that was an address.
func hostOf(text string) (host string, inAddress bool) {
	text = unwrap(text)
	if !strings.ContainsAny(text, `:/\?#@：／？＃＠`) {
		return text, false
	}
	text = width.Fold.String(text) // an East Asian keyboard has its own : and @
	prefix := scheme().FindString(text)
	host = text[len(prefix):]
	if end := strings.IndexAny(host, `/\?#`); end >= 0 {
		host = host[:end]
	}
	host = unwrap(host[strings.LastIndex(host, "@")+1:])
	host = port.ReplaceAllString(host, "")
	if prefix == "" && (host == text || !strings.ContainsFunc(host, isDot)) { // AC/DC is no address
		return text, false
	}
	if decoded, err := url.PathUnescape(host); err == nil {
		host = decoded
	}
	return host, true
}

// unwrap takes away quotes, brackets and the punctuation of a sentence. An apostrophe at only
// one end stays, since it may be a letter.
func unwrap(text string) string {
	text = strings.TrimFunc(text, func(r rune) bool {
		wraps := unicode.IsSpace(r) || unicode.In(r, unicode.Ps, unicode.Pe, unicode.Pi, unicode.Pf) || strings.ContainsRune(`"<>*.,;!?。、，،`, r)
		return wraps && !isApostrophe(r)
	})
	first, size := utf8.DecodeRuneInString(text)
	last, _ := utf8.DecodeLastRuneInString(text[size:])
	if isApostrophe(first) && isApostrophe(last) {
		return unwrap(strings.TrimFunc(text, isApostrophe))
	}
	return text
}

func isDot(r rune) bool { return r == '.' || r == '。' || r == '．' || r == '｡' }

// labelsOf splits a host at its dots. A comma is one too where the top-level domain follows it.
func labelsOf(host string) []string {
	if before, after, found := strings.Cut(host, ","); found && !strings.ContainsFunc(after, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if _, known := publicsuffix.PublicSuffix(asciiForm(after)); known {
			host = before + "." + after
		}
	}
	return strings.FieldsFunc(host, isDot)
}

// asTopLevel mends a label of mixed scripts that looks like a top-level domain, as pф with a
// Latin p does. It leaves any other as it is.
func (s *search) asTopLevel() mending {
	for _, script := range s.scripts {
		m, ok := s.within(func(r rune) bool { return ucd.Script(r) == script })
		if ok && m.changes > 0 {
			if _, known := publicsuffix.PublicSuffix(asciiForm(m.label)); known {
				return m
			}
		}
	}
	return mending{label: s.label}
}

// registered drops the labels of a host below the name that a registry would hold.
func (j Judge) registered(labels []string, inAddress bool) []string {
	if len(labels) < 2 {
		return labels
	}
	if len(j.Parents) > 0 {
		return j.underParent(labels)
	}
	if !inAddress && !www.MatchString(labels[0]) {
		return labels
	}
	if strings.Trim(labels[len(labels)-1], "0123456789") == "" { // an IP address
		return nil
	}
	ascii := make([]string, len(labels))
	for i, label := range labels {
		ascii[i] = asciiForm(label)
	}
	suffix, known := publicsuffix.PublicSuffix(strings.Join(ascii, "."))
	first := max(len(labels)-strings.Count(suffix, ".")-2, 0)
	if first == 0 && !known && www.MatchString(labels[0]) { // www.café
		return labels[1:]
	}
	// The list may not know that co.example takes registrations, but café.co.example is not meant for co.
	for i := first; i >= 0; i-- {
		if !isASCII(labels[i]) {
			return labels[i:]
		}
	}
	return labels[first:]
}

// underParent keeps one label before the longest parent that the labels end in, or seem to:
// .рф is often typed with a Latin p.
func (j Judge) underParent(labels []string) (kept []string) {
	for _, parent := range j.Parents {
		own := strings.Split(parent.Unicode(), ".")
		at := len(labels) - len(own)
		if at > 0 && len(own) >= len(kept) && slices.EqualFunc(labels[at:], own, readsAs) {
			kept = append([]string{labels[at-1]}, own...)
		}
	}
	return kept
}

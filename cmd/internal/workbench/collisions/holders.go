package collisions

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
)

// A Sameness says whether some names have one holder.
type Sameness string

// The values of a Sameness.
const (
	Same      Sameness = "same"
	Different Sameness = "different"
	Unknown   Sameness = "unknown" // the list does not say enough
)

// A Verdict says what related names mean to a zone, in the words of idnvard's report.
type Verdict string

// The verdicts.
const (
	Conflict Verdict = "conflict" // the zone would not let them stand together
	Unclear  Verdict = "unclear"  // that depends on holders whom the list does not give
	Related  Verdict = "related"  // they may stand together, as far as their holders go
)

// A Judgement is zero for a list with no holders.
type Judgement struct {
	Holders Sameness `json:"holders,omitempty"`
	Verdict Verdict  `json:"verdict,omitempty"`
}

// String returns words such as "conflict, different holders", or none for a zero Judgement.
func (j Judgement) String() string {
	switch j.Holders {
	case Same:
		return string(j.Verdict) + ", one holder"
	case Different:
		return string(j.Verdict) + ", different holders"
	case Unknown:
		return string(j.Verdict) + ", the list does not say whether the holders differ"
	}
	return ""
}

// Describe returns words such as "holder-1 at registrar-2".
func Describe(h policy.Holder) string {
	if h.Registrar == "" {
		return h.Registrant
	}
	return strings.TrimPrefix(h.Registrant+" at "+h.Registrar, " ")
}

// Holders remembers who holds each name. For a list with no holders it keeps nothing.
type Holders struct {
	of        map[string]policy.Holder   // by ASCII form
	also      map[string][]policy.Holder // for a name that is listed again with another
	registrar bool                       // some line gives one
}

// Add notes the holder of a line, if it has one.
func (h *Holders) Add(line Line) {
	if line.Holder == nil {
		return
	}
	if h.of == nil {
		h.of, h.also = map[string]policy.Holder{}, map[string][]policy.Holder{}
	}
	// The strings may be parts of a whole block of the file.
	name := strings.Clone(line.Name.ASCII())
	holder := policy.Holder{Registrar: strings.Clone(line.Holder.Registrar), Registrant: strings.Clone(line.Holder.Registrant)}
	h.registrar = h.registrar || holder.Registrar != ""
	switch first, ok := h.of[name]; {
	case !ok:
		h.of[name] = holder
	case first != holder:
		h.also[name] = append(h.also[name], holder)
	}
}

// Given reports whether the list has a column for holders.
func (h *Holders) Given() bool { return h.of != nil }

// Of returns the first holder that the list gives for a name.
func (h *Holders) Of(name charprep.Name) policy.Holder { return h.of[name.ASCII()] }

// Contested returns the ASCII forms of the names that are listed with several holders, in order.
func (h *Holders) Contested() []string { return slices.Sorted(maps.Keys(h.also)) }

// Judge says what a zone makes of names that are related.
func (h *Holders) Judge(zone *policy.Zone, names ...charprep.Name) Judgement {
	if !h.Given() || len(names) == 0 {
		return Judgement{}
	}
	holders := h.compare(zone, names)
	deciding := []Sameness{holders}
	if zone.Conflicts() == policy.FirstCome { // only one label under several parents needs one holder
		twins := map[string][]charprep.Name{}
		for _, name := range names {
			twins[name.Label()] = append(twins[name.Label()], name)
		}
		deciding = nil
		for _, same := range twins {
			if len(same) > 1 {
				deciding = append(deciding, h.compare(zone, same))
			}
		}
	}
	switch {
	case zone.Conflicts() == policy.Block, slices.Contains(deciding, Different):
		return Judgement{holders, Conflict}
	case slices.Contains(deciding, Unknown):
		return Judgement{holders, Unclear}
	}
	return Judgement{holders, Related}
}

func (h *Holders) compare(zone *policy.Zone, names []charprep.Name) Sameness {
	var registrars, registrants tally
	for _, name := range names {
		for _, holder := range append([]policy.Holder{h.Of(name)}, h.also[name.ASCII()]...) {
			registrars.add(holder.Registrar)
			registrants.add(holder.Registrant)
		}
	}
	registrantsCount := !zone.SameHolder(policy.Holder{Registrant: "a"}, policy.Holder{Registrant: "b"})
	switch {
	case registrars.differ, registrantsCount && registrants.differ:
		return Different
	case registrantsCount && registrants.missing, registrars.missing && (h.registrar || !registrantsCount):
		return Unknown
	}
	return Same
}

// A tally compares the identifiers in one column, exactly, as a zone does.
type tally struct {
	first           string
	differ, missing bool
}

// These stand where an export has no identifier, or hides it. Two of them are not one holder.
var (
	placeholders = []string{"", "0", "n/a", "na", "nan", "nil", "none", "null", "tbd", "unknown", "private", "hidden", "anonymous", "anonymized", "anonymised"}
	concealments = []string{
		"redacted", "withheld", "privacy", "proxy", "gdpr", "masked", "disclosed", "data protected", "whoisguard", "whois protect",
		"registration private", "private registration", "private person", "not available",
	}
	// A spreadsheet rounds a long number, and writes an error where a look-up fails.
	spoilt = regexp.MustCompile(`^(?:\d(?:[.,]\d+)?e\+\d+|#[a-z/0]+[!?]|#nv|\\n)$`)
)

func isPlaceholder(id string) bool {
	id = strings.ToLower(id)
	word := strings.TrimFunc(id, func(r rune) bool { return r != utf8.RuneError && !unicode.IsLetter(r) && !unicode.IsNumber(r) })
	return slices.Contains(placeholders, word) || spoilt.MatchString(id) ||
		slices.ContainsFunc(concealments, func(part string) bool { return strings.Contains(id, part) })
}

func (t *tally) add(id string) {
	if isPlaceholder(id) {
		t.missing = true
		return
	}
	t.first = cmp.Or(t.first, id)
	t.differ = t.differ || id != t.first
}

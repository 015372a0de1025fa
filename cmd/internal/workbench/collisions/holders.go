package collisions

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/policy"
)

// A Judgement is zero for a list with no holders.
type Judgement struct {
	Holders policy.Sameness `json:"holders,omitempty"`
	Verdict policy.Verdict  `json:"verdict,omitempty"`
}

// String returns words such as "conflict, different holders", or none for a zero Judgement.
func (j Judgement) String() string {
	switch j.Holders {
	case policy.Same:
		return string(j.Verdict) + ", one holder"
	case policy.Different:
		return string(j.Verdict) + ", different holders"
	case policy.Unknown:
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
	guessed   bool                       // the column of registrants may say something else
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
	h.registrar, h.guessed = h.registrar || holder.Registrar != "", h.guessed || line.Guessed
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
//
// A list may hide some holders, as "REDACTED" does. The zone is then asked twice: as if the
// hidden ones were all one that the list does give, and as if each were somebody else. What
// differs between the two answers is not known. Cells that may not be holders at all count as
// hidden the second time.
func (h *Holders) Judge(zone *policy.Zone, names ...charprep.Name) Judgement {
	if !h.Given() || len(names) == 0 {
		return Judgement{}
	}
	var listed []policy.Record
	for _, name := range names {
		for _, holder := range append([]policy.Holder{h.Of(name)}, h.also[name.ASCII()]...) {
			listed = append(listed, policy.Record{Name: name, Holder: h.read(zone, holder)})
		}
	}
	best, worst := slices.Clone(listed), slices.Clone(listed)
	for _, cell := range []func(*policy.Record) *string{
		func(r *policy.Record) *string { return &r.Holder.Registrar },
		func(r *policy.Record) *string { return &r.Holder.Registrant },
	} {
		given := map[string]string{"": hidden} // by label, and for any label
		for _, r := range listed {
			if id := *cell(&r); id != hidden {
				given[r.Name.Label()], given[""] = id, id
			}
		}
		for i, r := range listed {
			if *cell(&r) == hidden {
				*cell(&best[i]) = cmp.Or(given[r.Name.Label()], given[""])
			}
			if *cell(&r) == hidden || h.guessed {
				*cell(&worst[i]) = fmt.Sprint(hidden, i)
			}
		}
	}
	j, other := judge(zone, best), judge(zone, worst)
	if j.Holders != other.Holders {
		j.Holders = policy.Unknown
	}
	if j.Verdict != other.Verdict {
		j.Verdict = policy.VerdictUnclear
	}
	return j
}

// hidden stands for an identifier that the list does not give.
const hidden = "\x00"

// read says what the cells of a line mean. An empty registrant beside a registrar is a domain
// that has none, as in the registry itself.
func (h *Holders) read(zone *policy.Zone, cells policy.Holder) policy.Holder {
	if isPlaceholder(cells.Registrant) && (cells.Registrant != "" || cells.Registrar == "") {
		cells.Registrant = hidden
	}
	if !h.registrar && !zone.Outline().HolderIsRegistrar { // a list of registrants alone will do
		cells.Registrar = "the same"
	} else if isPlaceholder(cells.Registrar) {
		cells.Registrar = hidden
	}
	return cells
}

func judge(zone *policy.Zone, group []policy.Record) Judgement {
	j := Judgement{policy.Same, zone.Judge(group)}
	for _, r := range group[1:] {
		if s := zone.Compare(group[0].Holder, r.Holder); s != policy.Same && j.Holders != policy.Different {
			j.Holders = s
		}
	}
	return j
}

// These stand where an export has no identifier, or hides it. Two of them are not one holder.
var (
	placeholders = []string{"", "0", "n/a", "na", "nan", "nil", "none", "null", "tbd", "unknown", "private", "hidden", "anonymous", "anonymized", "anonymised"}
	concealments = []string{
		"redacted", "withheld", "privacy", "proxy", "gdpr", "masked", "disclosed", "data protected", "whoisguard", "whois protect",
		"registration private", "private registration", "private person", "not available",
	}
	// A spreadsheet rounds a long number, and a database has a mark for no value.
	spoilt = regexp.MustCompile(`^(?:\d(?:[.,]\d+)?e\+\d+|\\n)$`)
)

func isPlaceholder(id string) bool {
	id = strings.ToLower(id)
	word := strings.TrimFunc(id, func(r rune) bool { return r != utf8.RuneError && !unicode.IsLetter(r) && !unicode.IsNumber(r) })
	return slices.Contains(placeholders, word) || spoilt.MatchString(id) || sheet.IsFailure(strings.ToUpper(id)) ||
		slices.ContainsFunc(concealments, func(part string) bool { return strings.Contains(id, part) })
}

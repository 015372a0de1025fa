package workbench

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/meant"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/variants"
)

// Refusal is [RefusalOf] for a text that s has refused with err, and adds the name that was
// probably meant. A nil Source stands for none having been asked.
func (s *Source) Refusal(text string, err error) *Refusal {
	if err == nil || s == nil {
		return RefusalOf(err)
	}
	judge := meant.Judge{Profile: s.profile, Tables: s.candidates(err)}
	if s.IsZone() {
		for _, parent := range s.Zone.Parents() {
			judge.Parents = append(judge.Parents, parent.Name())
		}
	}
	judge.Accept = func(guess string) (charprep.Name, bool) {
		if guess == text {
			return charprep.Name{}, false
		}
		v := s.Judge(guess)
		return v.Name, v.Registrable()
	}
	return suggesting(RefusalOf(err), judge, text)
}

// candidates returns the tables that a text may have been meant for.
func (s *Source) candidates(err error) (all []*variants.Table) {
	if !s.HasTables() {
		return s.builtins
	}
	for _, parent := range s.Zone.Parents() {
		all = append(all, parent.Compiled()...)
	}
	if e, ok := errors.AsType[*variants.Error](err); ok && (len(s.languages) > 0 || !s.IsZone()) {
		return slices.DeleteFunc(all, func(t *variants.Table) bool { return t.Name() != e.Table })
	}
	return all
}

func suggesting(r *Refusal, judge meant.Judge, text string) *Refusal {
	if r.Code == Code(variants.CodeTooComplex) { // the name may be valid as it is
		return r
	}
	if guess, ok := judge.Find(text); ok {
		r.Suggestion, r.Put = guess.Name.Unicode(), guess.Put
	}
	return r
}

// Question puts the suggestion to a person, if there is one. It may look the same as what was
// typed, so the first few characters that differ are named.
func (r *Refusal) Question() string {
	if r.Suggestion == "" {
		return ""
	}
	const most = 3
	var put []string
	for _, c := range r.Put[:min(len(r.Put), most)] {
		put = append(put, ucd.Describe(unicode.ToLower(c)))
	}
	if len(r.Put) > most {
		put = append(put, display.Count(len(r.Put)-most, "other"))
	}
	if len(put) == 0 {
		return "Did you mean " + display.Name(r.Suggestion) + "?"
	}
	return "Did you mean " + display.Name(r.Suggestion) + ", with " + strings.Join(put, " and ") + "?"
}

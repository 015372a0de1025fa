package zoneshow

// The tables only propose names. What becomes of each is asked of the zone, as it would be for
// a registrar, in a registry that is empty but for that one domain.

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

const (
	namesOfAKind = 2  // in one example
	maxListed    = 50 // of a set, to choose those from
)

// An Example is a domain, and who may have some other names once it exists.
type Example struct {
	Name   workbench.Name `json:"name"`
	Table  string         `json:"table,omitempty"` // applied for; empty for a plain name
	Others []Other        `json:"others"`
	More   bool           `json:"more"` // the domain has variants that are not among Others

	Language *Table `json:"-"` // nil for a plain name
	Shows    *Table `json:"-"` // its language, or a related table
}

// An Other is a name that has to do with the domain of an [Example].
type Other struct {
	Name     workbench.Name   `json:"name"`
	Holder   workbench.Access `json:"holder"`
	Stranger workbench.Access `json:"stranger"`
	Status   policy.Status    `json:"status,omitempty"` // if it comes with the domain
}

// A Refused is an application that the zone refuses, whatever is registered.
type Refused struct {
	Name  workbench.Name     `json:"name"`
	Table string             `json:"table,omitempty"` // applied for
	Error *workbench.Refusal `json:"error"`

	Language *Table `json:"-"`
}

// work finds an example for each table, and some refusals.
func (s *Statement) work(zone *policy.Zone, c policy.Config) {
	words := sync.OnceValue(builtinWords)
	for _, t := range s.Tables {
		var (
			e  Example
			ok bool
		)
		if t.Related {
			e, ok = s.lookalikeExample(zone, twins(t))
		} else if e, ok = bestExample(t, ownWords(t)); !ok {
			e, ok = bestExample(t, borrow(t, words()))
		}
		if ok {
			e.Shows, s.Examples = t, append(s.Examples, e)
		}
	}
	s.refusals(zone, c)
}

// An application is a label under one parent, in one language or none.
type application struct {
	parent   *policy.Zone
	language *Table
	label    string
}

func (a application) tag() string {
	if a.language == nil {
		return ""
	}
	return a.language.Name
}

func (a application) source() *workbench.Source {
	return workbench.ForZone(a.parent.Profile(), a.parent, policy.Language(a.tag()))
}

func (a application) text() string { return a.label + "." + a.parent.Name().Unicode() }

// A working is an example that is being worked out.
type working struct {
	Example
	listing workbench.Listing
	holding *workbench.Holding
}

// create returns nil if the zone would not create the domain.
func (a application) create() *working {
	s := a.source()
	w := &working{listing: s.List(a.text(), maxListed)}
	if !w.listing.Passed() {
		return nil
	}
	e, err := s.Evaluate(w.listing.Name)
	if err != nil {
		return nil
	}
	w.holding = s.Hold(e)
	w.Example = Example{Name: workbench.NameOf(w.listing.Name), Table: a.tag(), Language: a.language, Others: []Other{}}
	return w
}

// add asks the zone about another name.
func (w *working) add(name charprep.Name) {
	status, _ := w.listing.Create.Outcome(name)
	w.Others = append(w.Others, Other{workbench.NameOf(name), w.holding.Holder(name), w.holding.Stranger(name), status})
}

// fill shows a few names of each kind, and reports whether the holder is offered any.
func (w *working) fill(zone *policy.Zone) bool {
	var offered []charprep.Name
	shown := map[tables.Disposition]int{}
	for _, set := range w.listing.Sets() {
		for v := range set.Members {
			if shown[v.Disposition] == namesOfAKind || v.Disposition == tables.Blocked && !registrable(zone, v.Name) {
				w.More = true
				continue
			}
			shown[v.Disposition]++
			w.add(v.Name)
			if v.Disposition != tables.Blocked {
				offered = append(offered, v.Name)
			}
		}
		w.More = w.More || set.Truncated
	}
	kept := w.listing.Kept
	if i := slices.IndexFunc(kept.Names, func(k workbench.KeptName) bool { return registrable(zone, k.Name) }); i >= 0 {
		w.add(kept.Names[i].Name)
		w.More = w.More || len(kept.Names) > 1
	}
	for _, twin := range kept.Twins[:min(len(kept.Twins), namesOfAKind)] {
		w.add(twin.Name)
		if len(offered) > 0 {
			if name, err := twin.Name.WithLabel(offered[0].Label()); err == nil {
				w.add(name)
			}
		}
	}
	return len(offered) > 0
}

// registrable reports whether a name could be had in an empty registry. To be told that one
// is kept from strangers says nothing if it could not.
func registrable(zone *policy.Zone, name charprep.Name) bool {
	languages := []policy.Language{""}
	for _, t := range zone.For(name).Tables() {
		languages = append(languages, t.Name)
	}
	return slices.ContainsFunc(languages, func(l policy.Language) bool {
		_, err := zone.Validate(name, l)
		return err == nil
	})
}

// bestExample takes the first label that brings a variant or, failing that, that is offered one,
// or has any. An IDN goes before a plain name.
func bestExample(t *Table, labels []string) (best Example, found bool) {
	most := 0
	for _, label := range labels {
		w := application{t.zone, t, label}.create()
		if w == nil {
			continue
		}
		score := 1
		switch offered := w.fill(t.zone); {
		case len(w.listing.Create.Variants) > 0:
			score += 6
		case offered:
			score += 4
		case len(w.Others) > 0:
			score += 2
		}
		if !isASCII(label) {
			score++
		}
		if score > most {
			best, most = w.Example, score
		}
	}
	return best, most > 0
}

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }

// lookalikeExample takes the first pair of labels that could both be had in an empty registry.
func (s *Statement) lookalikeExample(zone *policy.Zone, pairs [][2]string) (Example, bool) {
	for _, pair := range pairs {
		first, ok := s.applicationFor(zone, pair[0])
		second, otherOK := s.applicationFor(zone, pair[1])
		if ok && otherOK {
			w := first.create()
			w.add(second.create().listing.Name)
			return w.Example, true
		}
	}
	return Example{}, false
}

// applicationFor finds a way to create a label, with no language if it is plain.
func (s *Statement) applicationFor(zone *policy.Zone, label string) (application, bool) {
	var ways []application
	if isASCII(label) {
		ways = append(ways, application{zone, nil, label})
	}
	for _, t := range s.Tables {
		if !t.Related {
			ways = append(ways, application{t.zone, t, label})
		}
	}
	if i := slices.IndexFunc(ways, func(a application) bool { return a.create() != nil }); i >= 0 {
		return ways[i], true
	}
	return application{}, false
}

// refusals shows the zone's rules at work, and a rule of each table that has an example of one.
func (s *Statement) refusals(zone *policy.Zone, c policy.Config) {
	if len(c.Withheld) > 0 {
		s.refuse(application{zone, nil, relativeOf(zone, c.Withheld)}, policy.CodeWithheld)
	}
	s.refuse(application{zone, nil, "plain"}, policy.CodeASCII)
	if len(s.Examples) > 0 && s.Examples[0].Language != nil {
		e := s.Examples[0]
		label, _, _ := strings.Cut(e.Name.Unicode, ".")
		s.refuse(application{e.Language.zone, nil, label}, policy.CodeLanguageRequired)
	}
	for _, t := range s.Tables {
		if t.Related {
			continue
		}
		for _, label := range ownWords(t) {
			if t.gives(Refusing) && s.refuse(application{t.zone, t, label}, policy.CodeTooManyVariants) {
				break
			}
		}
		if i := slices.IndexFunc(t.view.Examples, func(e tables.Example) bool { return e.Refused }); i >= 0 {
			s.refuse(application{t.zone, t, t.view.Examples[i].Label}, policy.CodeInvalid)
		}
	}
}

// refuse shows an application if the zone refuses it for the reason that it is to show.
func (s *Statement) refuse(a application, code policy.Code) (shown bool) {
	l := a.source().List(a.text(), 1)
	refusal := l.Refusal()
	if l.Create != nil && l.Create.Refusal != nil && l.Create.Refusal.Code == workbench.Code(code) {
		refusal = l.Create.Refusal
	} else if policy.CodeOf(l.Err) != code {
		return false
	}
	s.Refused = append(s.Refused, Refused{workbench.NameOf(l.Name), a.tag(), refusal, a.language})
	return true
}

// relativeOf returns a recommended variant of a withheld name or, failing that, the first itself.
func relativeOf(zone *policy.Zone, withheld []charprep.Name) string {
	for _, name := range withheld[:min(len(withheld), maxListed)] {
		if set, err := variants.Of(name, zone.RelatingTo(name)...); err == nil {
			for v := range set.List(tables.Activated) {
				return v.Name.Label()
			}
		}
	}
	return withheld[0].Label()
}

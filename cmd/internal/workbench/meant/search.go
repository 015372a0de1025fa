package meant

// A label is mended one refusal at a time. The character at fault gives way to each of its
// look-alikes, and the results are judged again, breadth first so that the fewest edits win. A
// character that was put in is never replaced, so a look-alike that the table lacks too is a dead end.

import (
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/variants"
)

// maxTries is how many forms of a label are put to one table.
const maxTries = 128

// A mending is a label, with what has been done to it.
type mending struct {
	label   string
	put     []rune
	changes int // in characters
}

// A search mends one label.
type search struct {
	profile charprep.Profile
	label   string
	scripts []string // of its letters

	// askTable has the table's own variants tried too, which is too slow to do for many tables.
	askTable bool
}

func newSearch(profile charprep.Profile, label string) *search {
	s := &search{profile: profile, label: label}
	for _, r := range label {
		if script := ucd.Script(r); !slices.Contains(s.scripts, script) && unicode.IsLetter(r) {
			s.scripts = append(s.scripts, script)
		}
	}
	return s
}

// under mends the label for a table or, with nil, for IDNA alone.
func (s *search) under(t *variants.Table) (mending, bool) {
	queue := []mending{{label: s.label}}
	for i := 0; i < min(len(queue), maxTries); i++ {
		m := queue[i]
		name, err := s.judge(t, m.label)
		if err == nil {
			m.label = name.Unicode()
			return m, true
		}
		for _, r := range suspects(m.label, err) {
			switch {
			case slices.Contains(m.put, r):
			case s.isIdle(r):
				queue = append(queue, m.without(r))
			default:
				queue = append(queue, s.replacing(m, r)...)
			}
		}
		if mended, ok := s.byTable(t, m, name, err); ok {
			queue = append(queue, mended)
		}
	}
	return mending{}, false
}

// replacing returns what may become of a label in which r is at fault, from the likeliest.
func (s *search) replacing(m mending, r rune) (all []mending) {
	if double, ok := doubled[r]; ok && strings.Contains(m.label, string([]rune{r, r})) {
		all = append(all, m.joining(r, double))
	}
	for _, ended := range m.endings(r) {
		if ended.label != m.label {
			all = append(all, ended)
		}
		for _, other := range s.lookalikes(r) {
			if other != alefMaksura { // which passes for a yeh only at the end of a word
				all = append(all, ended.with(r, other))
			}
		}
	}
	if isApostrophe(r) && slices.Equal(s.scripts, []string{"Latn"}) { // l'oréal is registered as loréal
		all = append(all, m.without(r))
	}
	return all
}

func (s *search) judge(t *variants.Table, label string) (charprep.Name, error) {
	name, err := s.profile.Prepare(label)
	if err == nil && t != nil {
		_, err = t.Validate(name)
	}
	return name, err
}

// stranger returns the character that a table refuses for not having it, or 0.
func stranger(err error) rune {
	if e, ok := errors.AsType[*variants.Error](err); ok && e.Code == variants.CodeNotInTable {
		return e.Rune
	}
	return 0
}

// suspects returns the characters of label, as they were typed, that may be to blame for a
// refusal. A rule against mixing two letters points at the later one, though the earlier may
// be the slip, so then all are suspects.
func suspects(label string, err error) []rune {
	blamed := stranger(err)
	if e, ok := errors.AsType[*charprep.Error](err); ok && e.Code != charprep.CodeBidiMixed {
		blamed = e.Rune
	} else if blamed == 0 {
		return slices.Compact(slices.Sorted(slices.Values([]rune(label))))
	}
	for _, r := range label {
		if r == blamed || ucd.Lookup(r).Is(ucd.UTS46Mapped) && ucd.MapUTS46(r) == string(blamed) {
			return []rune{r}
		}
	}
	return nil
}

// byTable replaces a character that the table lists only as a variant of one of its own. If
// it is a variant of several, none is more likely than another.
func (s *search) byTable(t *variants.Table, m mending, name charprep.Name, err error) (only mending, ok bool) {
	fault := stranger(err)
	if !s.askTable || fault < utf8.RuneSelf || slices.Contains(m.put, fault) { // the look-alikes of a to z are all known
		return m, false
	}
	explanation, _ := t.Explain(name)
	i := slices.IndexFunc(explanation.Parts, func(p variants.Part) bool { return string(p.Chars) == string(fault) })
	if i < 0 {
		return m, false
	}
	m.label = name.Label()
	for _, mapping := range explanation.Parts[i].Mappings {
		target := []rune(mapping.Target)
		if len(target) != 1 || !s.fits(fault, target[0]) {
			continue
		}
		mended := m.with(fault, target[0])
		if name, err := s.judge(t, mended.label); name.IsZero() || stranger(err) == target[0] {
			continue
		}
		if ok {
			return m, false
		}
		only, ok = mended, true
	}
	return only, ok
}

// within mends a label that has a few letters of another kind than it should.
func (s *search) within(kind func(rune) bool) (mending, bool) {
	m := mending{label: s.label}
	for _, r := range s.label {
		if kind(r) {
			continue
		}
		others := s.lookalikes(r)
		i := slices.IndexFunc(others, kind)
		if i < 0 {
			return m, false
		}
		m = m.with(r, others[i])
	}
	m.label = strings.ToLower(m.label)
	return m, true
}

// with replaces a character wherever it stands. One digit takes the other nine with it.
func (m mending) with(from, to rune) mending {
	fromZero, toZero := zeroOf(from), zeroOf(to)
	m.put = slices.Clip(m.put)
	m.label = strings.Map(func(r rune) rune {
		switch {
		case fromZero != 0 && toZero != 0 && zeroOf(r) == fromZero:
			r += toZero - fromZero
		case r == from:
			r = to
		default:
			return r
		}
		m.changes++
		if !slices.Contains(m.put, r) {
			m.put = append(m.put, r)
		}
		return r
	}, m.label)
	return m
}

// without leaves a character out.
func (m mending) without(idle rune) mending {
	m.changes += strings.Count(m.label, string(idle))
	if idle == zeroWidthJoiner {
		m.label = joinedLetters.Replace(m.label)
	}
	m.label = hyphenate(strings.ReplaceAll(m.label, string(idle), ""))
	return m
}

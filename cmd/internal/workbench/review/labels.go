package review

// The search for labels of shared characters that the tables judge differently. It tries all
// the short ones, then texts that each rule matches, and then long ones, grown at random from
// a fixed seed so that a review can be repeated.

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// The bounds of the search.
const (
	maxShort       = 60_000 // labels
	maxShortLength = 6
	samplesOfRule  = 200
	maxSamples     = 40_000
	maxSampleSteps = 1000
	longLabels     = 100
	maxLabel       = 63
)

const (
	codeLeftToIDNA Code = "left-to-idna"
	codeLooser     Code = "looser-rule"
	codeStricter   Code = "stricter-rule"
)

func (r *reviewer) labels() {
	if len(r.parts) == 0 {
		return
	}
	// Where the table leaves a rule to IDNA, a label that IDNA accepts may still show more.
	var alone []verdict
	seen := map[topic]bool{}
	for label := range r.candidates {
		if r.stopped() != nil {
			return
		}
		switch v := r.judgeAlone(label); {
		case !v.differs() || !r.shared(v):
		case !v.Alone:
			r.label(v)
		default:
			if t := (topic{Code(v.idna.Code), ruleOf(v.own) + "\n" + ruleOf(v.ref)}); !seen[t] {
				seen[t], alone = true, append(alone, v)
			}
		}
	}
	for _, v := range alone {
		r.withoutIDNA(v)
	}
}

func ruleOf(refusal *variants.Error) string {
	if refusal == nil {
		return ""
	}
	return string(refusal.Rule)
}

// shared reports whether neither table refuses a label for a character that it lacks.
func (r *reviewer) shared(v verdict) bool {
	lacks := func(refusal *variants.Error) bool { return refusal != nil && refusal.Code == variants.CodeNotInTable }
	label := tables.Sequence(v.Label)
	return !lacks(v.own) && !lacks(v.ref) && view.Within(label, r.own.admitted) && view.Within(label, r.ref.admitted)
}

// cause returns the rule by which a table refuses or blocks a label, if any, and the words for that.
func (s *side) cause(label string, refusal *variants.Error) (rule, words string) {
	rule = ruleOf(refusal)
	if name, err := prepare(tables.Sequence(label)); refusal == nil && err == nil {
		if explained, _ := s.engine.Explain(name); explained.Action != nil {
			rule = string(explained.Action.Match.Rule)
		}
	}
	if rule == "" {
		return "", "by an action"
	}
	return rule, "by its rule " + rule
}

func refuses(d tables.Disposition) bool { return d == tables.Invalid || d == tables.Blocked }

// label reports a label that the tables judge differently, once for each cause.
func (r *reviewer) label(v verdict) {
	f := Finding{Section: Rules, Example: v.Example}
	ownRule, ownWords := r.own.cause(v.Label, v.own)
	refRule, refWords := r.ref.cause(v.Label, v.ref)
	switch {
	case refuses(v.Reference) && !refuses(v.Table):
		if f.Grade, f.Code = Review, codeLooser; r.first(f.Code, refRule) {
			r.add(f.under(refRule), "the table accepts a label of shared characters that the reference refuses %s", refWords)
		}
	case refuses(v.Table) && !refuses(v.Reference):
		if f.Grade, f.Code = Note, codeStricter; r.first(f.Code, ownRule) {
			r.add(f.under(ownRule), "the table refuses, %s, a label that the reference accepts", ownWords)
		}
	default:
		if f.Section, f.Grade, f.Code = Actions, ManualCheck, "other-disposition"; r.first(f.Code, string(v.Table), string(v.Reference)) {
			r.add(f, "the table makes a label %s that the reference makes %s", v.Table, v.Reference)
		}
	}
}

// under moves a finding that no rule caused to the actions.
func (f Finding) under(rule string) Finding {
	if rule == "" {
		f.Section = Actions
	}
	return f
}

// withoutIDNA reports a label that IDNA refuses, and only one of the tables.
func (r *reviewer) withoutIDNA(v verdict) {
	f, own, ref := Finding{Section: Rules, Example: v.Example}, ruleOf(v.own), ruleOf(v.ref)
	switch {
	case v.Reference == tables.Invalid && !refuses(v.Table):
		if f.Grade, f.Code = ManualCheck, codeLeftToIDNA; !r.reported[topic{codeLooser, ref}] && r.first(f.Code, ref) {
			r.add(f, "the reference has a rule on %s (%s), which the table leaves to IDNA; the exported file is judged alone, so add the rule",
				subjectOf(v), cmp.Or(ref, "an action"))
		}
	case v.Table == tables.Invalid && !refuses(v.Reference):
		if f.Grade, f.Code = Note, codeStricter; r.first(f.Code, own) {
			r.add(f, "the table has a rule on %s (%s), which the reference leaves to IDNA", subjectOf(v), cmp.Or(own, "an action"))
		}
	}
}

// subjectOf says what IDNA has against a label.
func subjectOf(v verdict) string {
	switch code := v.idna.Code; {
	case slices.Contains([]charprep.Code{charprep.CodeLeadingHyphen, charprep.CodeTrailingHyphen, charprep.CodeDoubleHyphen}, code):
		return "hyphens"
	case code == charprep.CodeLeadingMark:
		return "leading marks"
	case code == charprep.CodeBidiDigits || ucd.Category(v.idna.Rune) == "Nd":
		return "digits"
	}
	return "where a character may stand"
}

// candidates yields the labels to try.
func (r *reviewer) candidates(yield func(tables.Sequence) bool) {
	shorter, count := []tables.Sequence{""}, 0
	for length := 1; length <= maxShortLength && count < maxShort; length++ {
		var longer []tables.Sequence
		// Where there are too many, they are thinned evenly.
		total := len(shorter) * len(r.parts)
		stride := 1 + total/maxShort
		for stride > 1 && gcd(stride, len(r.parts)) > 1 {
			stride++
		}
		for i := 0; i < total; i += stride {
			label := shorter[i/len(r.parts)] + r.parts[i%len(r.parts)]
			if longer = append(longer, label); !yield(label) {
				return
			}
		}
		shorter, count = longer, count+len(longer)
	}

	random := newRandom()
	for _, s := range []*side{r.ref, r.own} {
		for _, d := range s.Rules {
			for label := range r.samples(s, d.Name, min(samplesOfRule, maxSamples/len(s.Rules)), random) {
				if !yield(label) {
					return
				}
			}
		}
	}

	for range longLabels {
		label, favourite := tables.Sequence(""), pick(random, r.parts)
		for range 2 * maxLabel {
			longer := label + pick(random, []tables.Sequence{favourite, pick(random, r.parts)})
			if !r.own.accepts(longer) && !r.ref.accepts(longer) {
				continue
			}
			if label = longer; !yield(label) {
				return
			}
		}
	}
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(0, 0)) } //nolint:gosec // it must repeat

func pick[T any](random *rand.Rand, options []T) T { return options[random.IntN(len(options))] }

// samples yields texts that a rule matches, alone and with neighbours.
func (r *reviewer) samples(s *side, rule tables.Identifier, n int, random *rand.Rand) func(func(tables.Sequence) bool) {
	return func(yield func(tables.Sequence) bool) {
		if r.ruleShape(s, rule) == impossible || len(r.parts) == 0 {
			return
		}
		w := sampler{reviewer: r, side: s, random: random, letters: map[*tables.Expr][]rune{}}
		w.anchors = slices.DeleteFunc(slices.Clone(r.parts), func(chars tables.Sequence) bool {
			e := s.Find(chars)
			return e == nil || e.Context.Rule != rule
		})
		if len(w.anchors) == 0 {
			w.anchors = r.parts
		}
		for range n {
			w.text, w.steps = "", 0
			w.write(&s.Rule(rule).Expr)
			before, after := pick(random, r.parts), pick(random, r.parts)
			for _, label := range []tables.Sequence{w.text, before + w.text, w.text + after, before + w.text + after} {
				if label != "" && !yield(label) {
					return
				}
			}
		}
	}
}

// A sampler walks through a rule at random.
type sampler struct {
	*reviewer
	side    *side
	random  *rand.Rand
	anchors []tables.Sequence
	letters map[*tables.Expr][]rune
	text    tables.Sequence
	steps   int
}

func (w *sampler) write(e *tables.Expr) {
	times := 1
	if n := e.Count; n != nil {
		if times = pick(w.random, []int{n.Min, n.Min, n.Min + 1, n.Min + 2, max(n.Min, n.Max)}); n.Max != tables.Unbounded {
			times = min(times, n.Max)
		}
	}
	for ; times > 0 && w.steps < maxSampleSteps; times-- {
		switch w.steps++; {
		case e.Op.IsClass() || e.Op == tables.OpAny:
			if letters := w.lettersOf(e); len(letters) > 0 {
				w.text += tables.Sequence(pick(w.random, letters))
			}
		case e.Op == tables.OpAnchor:
			w.text += pick(w.random, w.anchors)
		case e.Op == tables.OpRuleRef:
			w.write(&w.side.Rule(e.Name).Expr)
		case e.Op == tables.OpChoice:
			w.write(&e.Sub[w.random.IntN(len(e.Sub))])
		default:
			w.text += e.Chars
			for i := range e.Sub {
				w.write(&e.Sub[i])
			}
		}
	}
}

func (w *sampler) lettersOf(e *tables.Expr) []rune {
	if _, done := w.letters[e]; !done {
		w.letters[e] = nil
		for i, in := range w.members(w.side, e) {
			if r := w.alphabet.letters[i]; in && w.own.admitted[r] && w.ref.admitted[r] {
				w.letters[e] = append(w.letters[e], r)
			}
		}
	}
	return w.letters[e]
}

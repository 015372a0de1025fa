package review

// Every example comes from here, so each has been through the engine under both tables.

import (
	"cmp"
	"errors"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// The bounds on the paddings tried.
const (
	maxTries       = 3_000_000 // in a review
	maxTriesForOne = 30_000
	maxRemembered  = 64
)

// A verdict is an example with the reasons for any refusal.
type verdict struct {
	Example
	own, ref *variants.Error
	idna     *charprep.Error
}

func prepare(label tables.Sequence) (charprep.Name, error) {
	name, err := charprep.IDNA2008.Prepare(string(label))
	if err == nil && name.Label() != string(label) { // capitals, a dot or xn--
		err = &charprep.Error{Code: charprep.CodeDisallowed}
	}
	return name, err
}

// judge validates a label. One that IDNA refuses is invalid under both tables.
func (r *reviewer) judge(label tables.Sequence) (v verdict) {
	v.Example = Example{Label: string(label), Table: tables.Invalid, Reference: tables.Invalid}
	name, err := prepare(label)
	if err != nil {
		v.idna, _ = errors.AsType[*charprep.Error](err)
		return v
	}
	v.Table, v.own = r.validate(r.own.engine, name)
	v.Reference, v.ref = r.validate(r.ref.engine, name)
	return v
}

// judgeAlone is judge for a label of the alphabet, with no regard to IDNA.
func (r *reviewer) judgeAlone(label tables.Sequence) verdict {
	v := r.judge(label)
	if v.idna == nil || r.own.alone == nil || r.ref.alone == nil {
		return v
	}
	if name, err := prepare(r.disguise(label)); err == nil {
		v.Alone = true
		v.Table, v.own = r.validate(r.own.alone, name)
		v.Reference, v.ref = r.validate(r.ref.alone, name)
	}
	return v
}

func (r *reviewer) validate(t *variants.Table, name charprep.Name) (tables.Disposition, *variants.Error) {
	d, err := t.Validate(name)
	if errors.Is(err, variants.ErrTooComplex) {
		r.failure = cmp.Or(r.failure, err)
	}
	refusal, _ := errors.AsType[*variants.Error](err)
	return d, refusal
}

// A relation is an example of a variant, with how each table derives it.
type relation struct {
	Example
	own, ref   variants.Relation
	comparable bool // both tables accept the label
}

// relate returns what each table makes of a variant. It reports false if IDNA refuses either label.
func (r *reviewer) relate(label, variant tables.Sequence) (rel relation, ok bool) {
	from, err := prepare(label)
	if err != nil || label == variant {
		return rel, false
	}
	to, err := prepare(variant)
	if err != nil {
		return rel, false
	}
	rel.comparable = true
	derive := func(s *side) variants.Relation {
		if !s.engine.Accepts(from) {
			rel.comparable = false
			return variants.Relation{Disposition: tables.Invalid}
		}
		derived, err := s.engine.Derive(from, to)
		r.failure = cmp.Or(r.failure, err)
		return derived
	}
	rel.own, rel.ref = derive(r.own), derive(r.ref)
	rel.Example = Example{Label: string(label), Variant: string(variant), Table: rel.own.Disposition, Reference: rel.ref.Disposition}
	return rel, true
}

func (s *side) accepts(label tables.Sequence) bool {
	name, err := prepare(label)
	return err == nil && s.engine.Accepts(name)
}

// A padding gives a character the neighbours that its context and the rules demand.
type padding struct{ before, after tables.Sequence }

func (p padding) around(core tables.Sequence) tables.Sequence { return p.before + core + p.after }

// pad tries paddings, the shortest first, until one serves.
func (r *reviewer) pad(serves func(padding) bool) bool {
	if serves(padding{}) || slices.ContainsFunc(r.paddings, serves) {
		return true
	}
	tries := min(r.tries, maxTriesForOne)
	for p := range r.allPaddings {
		if tries--; tries < 0 || r.stopped() != nil {
			break
		}
		if r.tries--; serves(p) {
			r.paddings = slices.Insert(r.paddings[:min(len(r.paddings), maxRemembered-1)], 0, p)
			return true
		}
	}
	return false
}

func (r *reviewer) allPaddings(yield func(padding) bool) {
	for _, x := range r.fillers {
		if !yield(padding{x, ""}) || !yield(padding{"", x}) || !yield(padding{x, x}) {
			return
		}
	}
	for _, x := range r.fillers {
		for _, y := range r.fillers {
			if !yield(padding{x, y}) || !yield(padding{x + y, ""}) || !yield(padding{x + y, x}) || !yield(padding{"", x + y}) {
				return
			}
		}
	}
}

// show returns a label with chars in it that passes the first of some tests that any does,
// and else chars itself.
func (r *reviewer) show(chars tables.Sequence, tests ...func(verdict) bool) Example {
	var v verdict
	for _, passes := range tests {
		if r.pad(func(p padding) bool { v = r.judge(p.around(chars)); return passes(v) }) {
			return v.Example
		}
	}
	return r.judge(chars).Example
}

func tableAccepts(v verdict) bool { return v.Table != tables.Invalid }

// anyExample returns a label of the table, for a finding that no one label shows.
func (r *reviewer) anyExample() Example {
	if e := r.show("", tableAccepts); e.Label != "" {
		return e
	}
	return r.judge(r.own.Entries[len(r.own.Entries)-1].Chars).Example
}

// strictness orders the dispositions of variants as the engine does.
func strictness(d tables.Disposition) int {
	const named = 3 // by the table itself
	if i := slices.Index([]tables.Disposition{tables.Activated, tables.Allocatable, tables.Valid, "", tables.Blocked}, d); i >= 0 {
		return i
	}
	return named
}

// grade returns what a variant shows of the table, and the code and the words for that.
func (r *reviewer) grade(rel relation) (Grade, Code, string) {
	switch own, ref := rel.Table, rel.Reference; {
	case own == ref || !rel.comparable:
	case own == tables.Invalid && (len(rel.own.Derivations) == 0 && rel.own.Ineligible == nil || r.own.accepts(tables.Sequence(rel.Variant))):
		return Review, codeMissingVariant, "is " + string(ref) + " in the reference, and no variant in the table"
	case own == tables.Invalid: // nobody can have it, which the repertoire or the rules report
	case ref == tables.Invalid:
		return ManualCheck, "extra-variant", "is " + string(own) + " in the table, and no variant in the reference"
	case strictness(own) < strictness(ref):
		return Review, "looser-variant", "is " + string(own) + " in the table, and " + string(ref) + " in the reference"
	case strictness(own) > strictness(ref):
		return Note, "stricter-variant", "is " + string(own) + " in the table, and " + string(ref) + " in the reference"
	default:
		return ManualCheck, "other-disposition", "is " + string(own) + " in the table, and " + string(ref) + " in the reference"
	}
	return Match, "", ""
}

const codeMissingVariant Code = "missing-variant"

package policy

import (
	"cmp"
	"iter"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// An Evaluation is a primary with its recommended and reserved sets. Nothing is
// listed until it is asked for. It is for one goroutine at a time.
type Evaluation struct {
	zone   *Zone
	refs   []TableRef        // the tables applied for
	tables []*variants.Table // the tables behind set
	set    *variants.Set
	exempt *exemption
	err    error // why set holds the primary alone, if it should hold more
}

// Evaluate validates name as [Zone.Validate] does, and returns its sets.
//
// With several languages the sets are the union. With none, an IDN takes the
// zone's first table that accepts it. A plain ASCII name with none takes no
// table and has no recommended variants; its reserved set comes from every table
// that accepts it.
func (z *Zone) Evaluate(name charprep.Name, languages ...Language) (*Evaluation, error) {
	e, refusal := z.evaluate(name, languages, nil)
	return e, refusal.orNil()
}

func (z *Zone) evaluate(name charprep.Name, languages []Language, x *exemption) (*Evaluation, *Error) {
	z = z.For(name)
	var room [4]int
	name, applied, refusal := z.apply(name, languages, room[:0])
	if refusal != nil {
		return nil, refusal
	}
	e := &Evaluation{zone: z, refs: borrow(z.refs, applied), tables: borrow(z.tables, applied), exempt: x}
	if len(applied) == 0 {
		e.tables = accepting(name, z.tables)
	}
	set, err := variants.Of(name, e.tables...)
	if err != nil || len(applied) > 0 && z.refuses(set.Primary().Disposition, x) {
		// Only now is it worth asking the tables one by one, to say which is at fault.
		if _, refusal = z.disposition(name, applied, x); refusal == nil {
			refusal = z.invalid(name, err)
		}
		return nil, refusal
	}
	if refusal = z.permits(name, x); refusal != nil {
		return nil, refusal
	}
	e.set = set
	return e, nil
}

// Reevaluate returns the sets that a registered primary has under today's version
// of its tables. A table that has left the zone, or that now refuses the name,
// adds nothing to them.
func (z *Zone) Reevaluate(b Bundle) *Evaluation {
	z = z.For(b.Primary)
	name := z.adopt(b.Primary)
	e := &Evaluation{zone: z, exempt: &exemption{domain: name}}
	if len(b.Tables) == 0 {
		e.tables = accepting(name, z.tables)
	}
	for _, ref := range b.Tables {
		if i := z.tableFor(ref.Name); i >= 0 && z.tables[i].Accepts(name) {
			e.refs, e.tables = append(e.refs, z.refs[i]), append(e.tables, z.tables[i])
		}
	}
	if e.set, e.err = variants.Of(name, e.tables...); e.err != nil {
		e.set, _ = variants.Of(name) // with no tables, nothing can refuse it
	}
	return e
}

// Primary returns the name applied for, with its own disposition.
func (e *Evaluation) Primary() variants.Variant {
	if len(e.refs) == 0 { // no table judges it
		return variants.Variant{Name: e.name(), Disposition: tables.Valid}
	}
	return e.set.Primary()
}

func (e *Evaluation) name() charprep.Name { return e.set.Primary().Name }

// Key returns the key that the primary shares with every related name.
func (e *Evaluation) Key() variants.Key { return e.zone.Key(e.name()) }

// Tables identifies the tables applied for. It is empty for a plain ASCII name
// that came with no language.
func (e *Evaluation) Tables() []TableRef {
	if len(e.refs) == 1 { // as in nearly every decision, and in half the time of a clone
		return []TableRef{e.refs[0]}
	}
	return slices.Clone(e.refs)
}

// Compiled returns the tables that the sets come from.
func (e *Evaluation) Compiled() []*variants.Table { return slices.Clone(e.tables) }

// Count counts the variants by disposition, without listing them.
func (e *Evaluation) Count() (variants.Counts, error) { return e.set.Count() }

// Recommended lists the variants that are provisioned with the primary, in a
// stable order. Check [Evaluation.RecommendedErr] or [Evaluation.Err] afterwards.
func (e *Evaluation) Recommended() iter.Seq[variants.Variant] {
	return func(yield func(variants.Variant) bool) { e.list(e.recommended(), yield) }
}

// Reserved lists every other variant, allocatable ones first. There may be more than
// could ever be listed. Check [Evaluation.ReservedErr] or [Evaluation.Err] afterwards.
func (e *Evaluation) Reserved() iter.Seq[variants.Variant] {
	return func(yield func(variants.Variant) bool) { e.list(e.reserved(), yield) }
}

// Err returns the limit that stopped a listing, or nil.
func (e *Evaluation) Err() error { return cmp.Or(e.err, e.set.Err()) }

// RecommendedErr is [Evaluation.Err] for the recommended set alone.
func (e *Evaluation) RecommendedErr() error { return e.errFor(e.recommended()) }

// ReservedErr is [Evaluation.Err] for the reserved set alone.
func (e *Evaluation) ReservedErr() error { return e.errFor(e.reserved()) }

// recommendable are the dispositions that a zone may recommend, in the order of a listing.
var recommendable = []tables.Disposition{tables.Activated, tables.Allocatable}

func (e *Evaluation) recommended() []tables.Disposition {
	switch {
	case len(e.refs) == 0, e.zone.config.RecommendNothing:
		return nil
	case e.zone.config.RecommendAllocatable:
		return recommendable
	}
	return recommendable[:1]
}

func (e *Evaluation) reserved() []tables.Disposition {
	return slices.DeleteFunc(e.set.Dispositions(), e.Recommends)
}

func (e *Evaluation) list(dispositions []tables.Disposition, yield func(variants.Variant) bool) {
	for _, d := range dispositions {
		for v := range e.set.List(d) {
			if !yield(v) {
				return
			}
		}
	}
}

func (e *Evaluation) errFor(dispositions []tables.Disposition) error {
	err := e.err
	for _, d := range dispositions {
		err = cmp.Or(err, e.set.ErrFor(d))
	}
	return err
}

// Recommends reports whether variants with disposition d are recommended, and so
// which counts of [Evaluation.Count] belong to which set.
func (e *Evaluation) Recommends(d tables.Disposition) bool {
	return slices.Contains(e.recommended(), d)
}

// Sets holds the three sets of a name, or their beginnings.
type Sets struct {
	Primary     variants.Variant
	Recommended []variants.Variant
	Reserved    []variants.Variant
	Truncated   bool // a set has more members than it shows
}

// Sets lists at most limit members of each set. A limit of 0 lists them all,
// which is safe only after a look at [Evaluation.Count]. With an error, the sets
// hold what was found before it.
func (e *Evaluation) Sets(limit int) (Sets, error) {
	recommended, moreRecommended := take(e.Recommended(), limit)
	reserved, moreReserved := take(e.Reserved(), limit)
	err := e.Err()
	return Sets{e.Primary(), recommended, reserved, moreRecommended || moreReserved || err != nil}, err
}

func take(all iter.Seq[variants.Variant], limit int) (first []variants.Variant, more bool) {
	for v := range all {
		if limit > 0 && len(first) == limit {
			return first, true
		}
		first = append(first, v)
	}
	return first, false
}

// lends says whether the holder of the primary may have a name under any parent: the same
// label under another, or what would be an allocatable variant under its own.
func (e *Evaluation) lends(name charprep.Name) *Error {
	primary, here := e.name(), name
	if parentOf(name) != parentOf(primary) {
		if name.Label() == primary.Label() {
			return nil
		}
		if moved, err := primary.WithLabel(name.Label()); err == nil {
			here = moved
		}
	}
	_, refusal := e.offers(here)
	if refusal != nil {
		refusal.Name = name
	}
	return refusal
}

const otherParent = "it is under another parent than %s, so it can only be a domain of its own"

// offers says whether the holder of the primary may have name, and with which
// disposition.
func (e *Evaluation) offers(name charprep.Name) (tables.Disposition, *Error) {
	primary := e.name()
	if same(name, primary) {
		return "", isPrimary(name)
	}
	d, ok, err := e.set.Match(name)
	switch err = cmp.Or(e.err, err); {
	case err != nil:
		return "", tooComplex(name, err)
	case parentOf(name) != parentOf(primary) && e.zone.space(name) == e.zone.space(primary):
		return "", conflict(CodeNotVariant, name, primary, otherParent)
	case !ok:
		return "", conflict(CodeNotVariant, name, primary, "it is not a variant of %s")
	case d != tables.Activated && d != tables.Allocatable:
		return d, conflict(CodeNotAllocatable, name, primary, "it is a variant of %s that nobody may have")
	}
	return d, nil
}

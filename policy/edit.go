package policy

import (
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
)

// An Edit is what one step in a domain's life does to a registry's records. Make its three
// kinds of change in one transaction, in this order.
type Edit struct {
	Delete []charprep.Name
	Insert []Record // as the newest
	Update []Record // each in place of the record of that name, and as old as it was

	Domains []Bundle // those that the step changes or makes, the named one first

	remarks bool // it changes a mark
}

// edit returns what turns some bundles into others. A name that is renewed has left its
// bundle on the way, and gets a new record if it has come back.
func (z *Zone) edit(before, after []Bundle, renewed []charprep.Name) Edit {
	old := map[string]Record{}
	for _, b := range before {
		for _, r := range z.Records(b) {
			old[r.Name.ASCII()] = r
		}
	}
	e := Edit{Domains: after}
	for _, name := range renewed {
		if _, was := old[name.ASCII()]; was {
			e.Delete = append(e.Delete, name)
			delete(old, name.ASCII())
		}
	}
	for _, b := range after {
		for _, r := range z.Records(b) {
			switch was, known := old[r.Name.ASCII()]; {
			case !known:
				e.Insert = append(e.Insert, r)
			case was.Status != r.Status || was.Holder != r.Holder || was.Apart != r.Apart:
				e.remarks = e.remarks || was.Apart != r.Apart
				e.Update = append(e.Update, r)
			}
		}
	}
	return e
}

// domain finds the bundle of a primary among some records.
func (z *Zone) domain(primary charprep.Name, registered []Record) (Bundle, *Error) {
	b, refusal := z.holding(primary, registered)
	if refusal == nil && !same(b.Primary, primary) {
		return Bundle{}, conflict(CodeNotPrimary, primary, b.Primary, "it is a variant of %s, not a domain of its own")
	}
	return b, refusal
}

// holding finds the bundle that has a name, as its primary or as a variant.
func (z *Zone) holding(name charprep.Name, registered []Record) (Bundle, *Error) {
	if !z.Contains(name) {
		return Bundle{}, z.outside(name)
	}
	if err := damage(registered, parentOf(name) != ""); err != nil {
		return Bundle{}, &Error{Code: CodeBadRecord, Name: name, Err: err}
	}
	i := slices.IndexFunc(registered, func(r Record) bool { return same(r.Name, name) })
	if i < 0 {
		return Bundle{}, refuse(CodeNotFound, name, "it is not registered")
	}
	elsewhere := func(r Record) bool { return !same(r.primary(), registered[i].primary()) }
	return z.bundles(slices.DeleteFunc(slices.Clone(registered), elsewhere))[0], nil
}

// damage is about the first record that cannot be judged, or is nil. Bare labels are for previews.
func damage(registered []Record, needParent bool) error {
	for i, r := range registered {
		var problem string
		switch {
		case r.Name.IsZero():
			problem = "has no name"
		case parentOf(r.Name) == "" && needParent:
			problem = fmt.Sprintf("is the bare label %s, where a name with its zone is needed", r.Name)
		case parentOf(r.primary()) != parentOf(r.Name):
			problem = fmt.Sprintf("is %s, whose primary %s is not in the same zone", r.Name, r.Primary)
		default:
			continue
		}
		return fmt.Errorf("record %d of the registered names %s", i+1, problem)
	}
	return nil
}

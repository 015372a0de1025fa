package edit

import (
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// A Way is a way of writing, as in [recommended.simplified]. Most tables have only the empty one.
type Way string

// forms is what the short form says of recommended forms.
type forms struct {
	ways       []Way // never none
	equivalent map[pair]bool
	listed     map[pair][]Way
}

// A Choice is a way of writing in which a form could be recommended.
type Choice struct {
	Way         Way  `json:"way"`
	Recommended bool `json:"recommended"`
}

func (d *document) forms() forms {
	f := forms{equivalent: d.pairs(equivalent), listed: map[pair][]Way{}}
	for _, section := range d.named("recommended") {
		way := wayOf(section)
		f.ways = append(f.ways, way)
		for _, forms := range section.items {
			from, _ := Chars(forms.key[0])
			for _, form := range forms.list() {
				p := pair{from, form.chars()}
				f.listed[p] = append(f.listed[p], way)
			}
		}
	}
	if f.ways = slices.DeleteFunc(f.ways, func(w Way) bool { return w == "" }); len(f.ways) == 0 {
		f.ways = []Way{""}
	}
	return f
}

// Choices returns the ways in which a variant could be recommended: none, if it is not for the
// holder. A character that is listed under [recommended] may be a form of itself, and so also stay.
func (t *Table) Choices(chars, form tables.Sequence) (choices []Choice) {
	f, m := t.forms(), t.mappingOf(chars, form)
	switch {
	case chars == form && !t.listsForms(chars):
	case f.equivalent[pair{chars, form}]:
		for _, way := range f.ways {
			choices = append(choices, Choice{way, slices.Contains(f.listed[pair{chars, form}], way)})
		}
	case m != nil && form != "" && forHolder(m.Effect):
		choices = []Choice{{"", m.Effect == tables.Activated}}
	}
	return choices
}

func (t *Table) listsForms(chars tables.Sequence) bool {
	f, entry := t.forms(), t.Find(chars)
	return f.listed[pair{chars, chars}] != nil || entry != nil &&
		slices.ContainsFunc(entry.Variants, func(m view.Variant) bool { return f.listed[pair{chars, m.Target}] != nil })
}

func wayOf(section *node) Way {
	if len(section.key) > 1 {
		return Way(section.key[1])
	}
	return ""
}

// formsOf returns the section of a way, and its line for chars. Either may be nil.
func (d *document) formsOf(chars tables.Sequence, way Way) (section, forms *node) {
	for _, section := range d.named("recommended") {
		if wayOf(section) != way {
			continue
		}
		for _, forms := range section.items {
			if from, _ := Chars(forms.key[0]); from == chars {
				return section, forms
			}
		}
		return section, nil
	}
	return nil, nil
}

// checkChoice checks that a form can become recommended in a way, or be no longer so.
func (e *editor) checkChoice(chars, form tables.Sequence, want Choice) error {
	choices := e.before.Choices(chars, form)
	switch {
	case slices.ContainsFunc(e.top().items, func(n *node) bool { return n.key[0] == "recommended" }):
		return byHand("the recommended forms are not under a [recommended] header")
	case len(choices) == 0:
		return fmt.Errorf("%s and %s must first be in an equivalent set", view.Chars(chars), view.Chars(form))
	case slices.Contains(choices, want):
		return errAlready
	case !slices.Contains(choices, Choice{want.Way, !want.Recommended}):
		return fmt.Errorf("the table has no way of writing called %.40q", want.Way)
	}
	return nil
}

func (e *editor) recommend(chars, form tables.Sequence, way Way) (promise, error) {
	if err := e.checkChoice(chars, form, Choice{way, true}); err != nil {
		return promise{}, err
	}
	section, forms := e.formsOf(chars, way)
	line := quote(chars) + " = " + quote(form)
	switch {
	case !e.related[pair{chars, form}]:
		e.retype(chars, form, e.recommendedType)
	case forms != nil:
		e.appendItem(forms, quote(form))
	case section != nil:
		e.appendLine(section, line)
	default:
		e.appendLine(e.top(), "\n[recommended]\n"+line)
	}
	return e.choosing(chars, form, Choice{way, true}), nil
}

func (e *editor) unrecommend(chars, form tables.Sequence, way Way) (promise, error) {
	if err := e.checkChoice(chars, form, Choice{way, false}); err != nil {
		return promise{}, err
	}
	if _, forms := e.formsOf(chars, way); e.related[pair{chars, form}] {
		e.remove(unwantedOf(forms, func(n *node) bool { return n.chars() == form })...)
	} else {
		e.retype(chars, form, e.allocatableType)
	}
	return e.choosing(chars, form, Choice{way, false}), nil
}

// recommendedType returns the type that makes a variant of an entry recommended.
func (e *editor) recommendedType(old tables.VariantType) tables.VariantType {
	allocates := func(a action) bool { return a.disposition == tables.Allocatable && slices.Contains(a.types, old) }
	switch {
	case e.before.effectOf(old) != tables.Allocatable: // the same variant in another context
		return old
	case !e.hasOwnActions():
		return tables.VariantType(tables.Activated)
	case slices.ContainsFunc(e.actions(), allocates):
		return recommendedAs(old)
	}
	return madeRecommended
}

// allocatableType is the inverse of recommendedType.
func (e *editor) allocatableType(old tables.VariantType) tables.VariantType {
	switch {
	case e.before.effectOf(old) != tables.Activated:
		return old
	case !e.hasOwnActions():
		return tables.VariantType(tables.Allocatable)
	}
	return baseOf(old)
}

// choosing promises that variants only pass between allocatable and activated, and that no
// mapping does so but the one.
func (e *editor) choosing(chars, form tables.Sequence, want Choice) promise {
	listed := e.related[pair{chars, form}]
	return promise{
		judge: func(c diff.Change) verdict {
			if c.Subject == diff.Variant && c.Verb == diff.Changed && c.Chars == chars && c.Target == form || listed && shiftsForms(c) {
				return expected
			}
			if shiftsForms(c) {
				return follows
			}
			return broken
		},
		achieved: func(after *Result) error {
			m := after.mappingOf(chars, form)
			switch {
			case chars == form:
			case want.Recommended && m.Effect != tables.Activated:
				return byHand("the table's own actions would keep %s from being recommended", view.Chars(form))
			case !forHolder(m.Effect) || !slices.Contains(after.Choices(chars, form), want):
				return byHand("the table's own actions would keep %s from being allocatable", view.Chars(form))
			}
			return nil
		},
	}
}

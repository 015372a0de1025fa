package edit

import (
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// Forms are the recommended forms that a file lists under its [recommended] headers.
type Forms struct {
	Ways       []Way // never none
	equivalent map[pair]bool
	listed     map[pair][]Way
}

// FormsOf reads the TOML of a table that has no mistakes.
func FormsOf(toml string) Forms {
	d, _ := newDocument(toml) // one that cannot be followed has no sections, and so nothing to offer
	return d.forms()
}

// Offered reports whether a form can be recommended here, or be no longer so.
func (f Forms) Offered(chars, form tables.Sequence) bool { return f.equivalent[pair{chars, form}] }

// In returns the ways in which a form is recommended.
func (f Forms) In(chars, form tables.Sequence) []Way { return f.listed[pair{chars, form}] }

func (d *document) forms() Forms {
	f := Forms{equivalent: d.pairs(equivalent), listed: map[pair][]Way{}}
	for _, section := range d.named("recommended") {
		way := wayOf(section)
		f.Ways = append(f.Ways, way)
		for _, forms := range section.items {
			from, _ := Chars(forms.key[0])
			for _, form := range forms.list() {
				p := pair{from, form.chars()}
				f.listed[p] = append(f.listed[p], way)
			}
		}
	}
	if f.Ways = slices.DeleteFunc(f.Ways, func(w Way) bool { return w == "" }); len(f.Ways) == 0 {
		f.Ways = []Way{""}
	}
	return f
}

func wayOf(section *node) Way {
	if len(section.key) > 1 {
		return Way(section.key[1])
	}
	return ""
}

// formsOf returns the section of the editor's way, and its line for chars. Either may be nil.
func (e *editor) formsOf(chars tables.Sequence) (section, forms *node) {
	for _, section := range e.named("recommended") {
		if wayOf(section) != e.way {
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

func (e *editor) recommend(chars, form tables.Sequence) (intent, error) {
	known := e.forms()
	section, forms := e.formsOf(chars)
	line := quote(chars) + " = " + quote(form)
	switch {
	case slices.ContainsFunc(e.sections[0].items, func(n *node) bool { return n.key[0] == "recommended" }):
		return intent{}, byHand("the recommended forms are not under a [recommended] header")
	case !slices.Contains(known.Ways, e.way):
		return intent{}, fmt.Errorf("the table has no way of writing called %.40q", e.way)
	case !known.Offered(chars, form) && mappingOf(e.before, chars, form) != nil:
		return intent{}, byHand("%s is a blocked variant, or one of an [[entry]], where its type decides", view.Chars(form))
	case !known.Offered(chars, form):
		return intent{}, fmt.Errorf("%s and %s must first be in an equivalent set", view.Chars(chars), view.Chars(form))
	case forms.find(form) != nil:
		return intent{}, fmt.Errorf("%s is recommended already", view.Chars(form))
	case forms != nil:
		e.appendItem(forms, quote(form))
	case section != nil:
		e.appendLine(section, line)
	default:
		e.appendLine(e.sections[0], "\n[recommended]\n"+line)
	}
	return intent{mapping: startsAt(chars), achieved: func(after *view.Table) error {
		if m := mappingOf(after, chars, form); chars != form && (m == nil || m.Effect != tables.Activated) {
			return byHand("the table's own actions would keep %s from being recommended", view.Chars(form))
		}
		return nil
	}}, nil
}

func (e *editor) unrecommend(chars, form tables.Sequence) (intent, error) {
	_, forms := e.formsOf(chars)
	item := forms.find(form)
	if item == nil {
		return intent{}, byHand("%s is not listed for %s under a [recommended] header", view.Chars(form), view.Chars(chars))
	}
	e.remove(unwantedOf(forms, func(n *node) bool { return n == item })...)
	return intent{mapping: startsAt(chars), achieved: func(*view.Table) error {
		if slices.Contains(e.forms().In(chars, form), e.way) {
			return byHand("%s is listed twice", view.Chars(form))
		}
		return nil
	}}, nil
}

func startsAt(chars tables.Sequence) func(from, to tables.Sequence) bool {
	return func(from, _ tables.Sequence) bool { return from == chars }
}

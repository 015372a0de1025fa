package edit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/examples"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// maxPinned is the most variants of one set that an example lists. A larger set is left out.
const maxPinned = 20

// addExample pins what the table now makes of a name, in the place of any example of it.
func (e *editor) addExample(typed string) (promise, error) {
	compiled, err := e.before.Compiled()
	if err != nil {
		return promise{}, err
	}
	label, _, _ := strings.Cut(strings.TrimSpace(typed), ".")
	var set *variants.Set
	name, err := workbench.Prepare(e.profile, label)
	if err == nil {
		label = name.Label()
		set, err = workbench.Registrable(name, compiled)
	}
	if label == "" || len(label) > maxTyped || errors.Is(err, variants.ErrTooComplex) {
		return promise{}, errors.New("that name cannot be an example")
	}
	lines := []string{"label = " + quoteLabel(label)}
	if err != nil {
		lines = append(lines, "refused = true")
	} else {
		reserved := slices.DeleteFunc(set.Dispositions(), func(d tables.Disposition) bool { return d == tables.Activated })
		lines = slices.Concat(lines, pin(set, "recommended", tables.Activated), pin(set, "allocatable", tables.Allocatable), pin(set, "reserved", reserved...))
	}
	old := e.examplesOf(label)
	e.remove(old...)
	e.addSection("example", nil, lines...)

	return promise{achieved: func(after *Result) error {
		if len(old) > 0 {
			after.Also = append(after.Also, diff.Change{Subject: "example", Verb: diff.Changed, What: "the example " + display.Name(label) + " that the table has"})
		}
		added := &tables.Table{Examples: after.Examples[len(after.Examples)-1:]}
		if result := examples.RunCompiled(added, compiled, e.profile).Examples[0]; !result.Passed {
			return byHand("the example would fail, since %s", result.Problems[0])
		}
		return nil
	}}, nil
}

// pin returns the line that lists the variants of some dispositions, if they are few enough.
func pin(set *variants.Set, key string, dispositions ...tables.Disposition) []string {
	var labels []string
	for _, d := range dispositions {
		for v := range set.List(d) {
			if labels = append(labels, quoteLabel(v.Name.Label())); len(labels) > maxPinned {
				return nil
			}
		}
	}
	line := key + " = [" + strings.Join(labels, ", ") + "]"
	if len(line) > lineWidth || len(labels) > 1 && display.IsRTL(line) { // which an editor would show in reverse
		line = key + " = [\n  " + strings.Join(labels, ",\n  ") + ",\n]"
	}
	return []string{line}
}

// quoteLabel writes codes for a label that the reader would tidy, or that hides a character.
func quoteLabel(label string) string {
	if display.Escape(label) != label || notation.Compose(label) != label || strings.Contains(label, "U+") {
		label = notation.Codes(label)
	}
	return quoteText(label)
}

func (e *editor) examplesOf(label string) (found []*node) {
	for i, section := range e.named("example") {
		if e.before.Examples[i].Label == label {
			found = append(found, section)
		}
	}
	return found
}

func (e *editor) removeExample(label string) (promise, error) {
	found := e.examplesOf(label)
	if len(found) == 0 {
		return promise{}, fmt.Errorf("no [[example]] has the label %s", display.Name(display.Abridge(label)))
	}
	e.remove(found...)
	return promise{}, nil
}

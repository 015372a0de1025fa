package edit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
)

// A Field is a key at the top of a table that describes it.
type Field string

// The fields. An empty value removes the key.
const (
	Language    Field = "language" // tags, parted by commas or spaces
	Version     Field = "version"
	Date        Field = "date"
	Description Field = "description"
)

var fields = []Field{Language, Version, Date, Description}

// About returns the value of each field.
func (t *Table) About() map[Field]string {
	var tags []string
	for _, tag := range t.Meta.Languages {
		tags = append(tags, tag.String())
	}
	return map[Field]string{Language: strings.Join(tags, ", "), Version: t.Meta.Version, Date: string(t.Meta.Date), Description: t.Meta.Description}
}

func (e *editor) describe(about map[Field]string) (promise, error) {
	for field := range about {
		if !slices.Contains(fields, field) {
			return promise{}, fmt.Errorf("a table has no field %.40q", field)
		}
	}
	above := "format" // the key under which a new one goes
	for _, field := range fields {
		if text, given := about[field]; given {
			e.setKey(string(field), valueOf(field, text), above)
		}
		if e.top().get(string(field)) != nil {
			above = string(field)
		}
	}
	return promise{judge: func(c diff.Change) verdict {
		if c.Subject == diff.Language {
			return expected
		}
		return broken
	}}, nil
}

func valueOf(field Field, text string) string {
	tags := strings.Fields(strings.ReplaceAll(text, ",", " "))
	switch {
	case strings.TrimSpace(text) == "":
		return ""
	case field == Description:
		return quoteText(text)
	case field == Language && len(tags) != 1:
		return "[" + quoteAll(tags) + "]"
	case field == Language:
		return quoteText(tags[0])
	}
	return quoteText(strings.TrimSpace(text))
}

// setKey gives a key at the top of the file a value or, if that is empty, removes it.
func (d *document) setKey(key, value, above string) {
	switch old := d.top().get(key); {
	case old != nil && value == "":
		d.remove(old)
	case old != nil:
		d.replace(old, value)
	case value != "" && d.top().get(above) != nil:
		d.lineAfter(d.top().get(above), key+" = "+value)
	case value != "":
		d.appendLine(d.top(), key+" = "+value)
	}
}

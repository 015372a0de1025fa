package lgr

// The first drafts of RFC 7940 had the root idntable, and no rules. Tables were
// converted to it column by column, so a variant's type names its column in
// RFC 3743, and one variant may be given several times.

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/roster"
)

// idntable reads the data of such a table.
func (r *reader) idntable(parent *element) {
	r.data(parent)
	listed := r.table.Entries
	r.table.Entries = nil
	types, rows := r.draftTypes(listed), roster.New(&r.Log, &r.warnings)
	for _, e := range listed {
		if rows.Exhausted() {
			break
		}
		if e.Chars == "" {
			r.Add(e.Line, "an entry has no character", "Give it one, or remove it.")
			continue
		}
		r.refuseContext(e.Context, e.Line)
		row := rows.Add(e.Chars, e.Last, e.Note, e.Line)
		for _, m := range e.Mappings {
			r.refuseContext(m.Context, m.Line)
			v, known := types[tables.VariantType(strings.ToLower(string(m.Type)))]
			if !known {
				r.Add(m.Line, fmt.Sprintf("it is not known what the variant type %.40q means in an <idntable>", m.Type),
					"Write preferred, preferred-sc, preferred-tc, character or blocked.")
			}
			if v.Chars, v.Refs = m.Target, m.Refs; row != nil {
				rows.Link(row, v, m.Line)
			}
		}
	}
	rows.Build(r.table)
}

func (r *reader) refuseContext(context tables.Condition, line int) {
	if context.Rule != "" {
		r.Add(line, fmt.Sprintf("an <idntable> does not define the context %.40q", context.Rule), addRules)
	}
}

const addRules = "Remove it, convert the table with idnvar table import, and add the rule there as a [[rule]] section."

// draftTypes returns what the types of variants mean in a table with some entries.
func (r *reader) draftTypes(entries []tables.Entry) map[tables.VariantType]roster.Variant {
	types := map[tables.VariantType]roster.Variant{
		"": {}, "character": {}, "allocatable": {}, "column3": {},
		"preferred": {Recommended: roster.Always}, "column2": {Recommended: roster.Always},
		"preferred-sc": {Recommended: roster.Simplified}, "preferred-tc": {Recommended: roster.Traditional},
		"blocked": {Blocked: true},
	}
	for _, e := range entries {
		if i := slices.IndexFunc(e.Mappings, func(m tables.Mapping) bool { return m.Type == "column4" }); i >= 0 {
			types["column2"], types["column3"], types["column4"] = types["preferred-sc"], types["preferred-tc"], types["character"]
			r.warnings.Add(e.Mappings[i].Line, "column2 and column3 were read as the preferred simplified and traditional forms, as in DotAsia's tables of four columns",
				"If they are not, change the types to preferred or character.")
			break
		}
	}
	return types
}

// draftMeta reads an element that the drafts had in meta, and reports whether e is one.
func (r *reader) draftMeta(e *element) bool {
	meta := &r.table.Meta
	switch e.name.Local {
	case "domain":
		if domain := strings.Trim(r.value(e), "."); domain != "" {
			meta.Scopes = append(meta.Scopes, tables.Scope{Type: "domain", Value: domain})
		}
	case "language", "script":
		text := r.value(e)
		if _, err := language.ParseScript(text); err == nil {
			text = "und-" + text
		}
		if tag, err := tables.ParseLanguage(text); err == nil {
			meta.Languages = append(meta.Languages, tag)
		} else {
			r.warnings.Add(e.line, err.Error()+", so it was dropped", "Correct it, or give the language with --lang or in the zone file.")
		}
	default:
		return false
	}
	return true
}

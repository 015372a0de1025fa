// Package statement lays out a zone's policy for a registry to publish, as text or as one page.
package statement

import (
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/zoneshow"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// Write writes s, whose title the report has. A list has at most so many items, or with 0 all.
func Write(to report.Writer, s *zoneshow.Statement, most int) {
	r := writer{to, most}
	for _, topic := range s.Topics {
		r.Section(topic.Heading)
		for _, text := range topic.Paragraphs {
			r.Paragraph(text)
		}
	}
	if len(s.Withheld) > 0 {
		r.Section("Withheld names")
		report.List(r, most, s.Withheld, "name", nil, func(name workbench.Name) report.Markup { return r.Chars(name.Unicode) })
	}
	if len(s.Examples)+len(s.Refused) > 0 {
		r.Section("Examples")
		r.Paragraph("Each was worked out from these rules, for a registry that has no other names.")
	}
	for _, e := range s.Examples {
		r.example(e)
	}
	r.refused(s.Refused)
	for _, t := range s.Tables {
		r.table(t, s.Under(t))
	}
	r.Section("This version")
	r.Paragraph("The fingerprint of the tables and of the rules on holders is " + string(s.Policy) + ".")
}

type writer struct {
	report.Writer
	most int
}

func (r writer) in(t *zoneshow.Table) {
	if t == nil {
		r.In(language.Und)
	} else {
		r.In(t.Language)
	}
}

func (r writer) example(e zoneshow.Example) {
	heading := "You register " + display.Name(e.Name.Unicode)
	if e.Language != nil {
		heading += " in " + e.Language.Title
	}
	if len(e.Others) == 0 {
		r.Subsection(heading)
		r.Paragraph("No variant comes with it, and none is offered.")
		return
	}
	r.in(e.Language)
	r.Subsection(heading, "Name", "You", "Anybody else")
	for _, o := range e.Others {
		name := report.Join(" ", r.Variant(e.Name.Unicode, o.Name.Unicode), report.Contrast(r, labelOf(o.Name), labelOf(e.Name)))
		stranger := "may not have it"
		if o.Stranger.Available {
			stranger = "may register it"
		}
		r.Row(name, r.Prose(holderWords(o)), r.Prose(stranger))
	}
	if e.More {
		r.Paragraph("The name has more variants than these.")
	}
}

func labelOf(name workbench.Name) string {
	label, _, _ := strings.Cut(name.Unicode, ".")
	return label
}

// obstacles are the reasons that are not the domain's, which a reader would not think of.
var obstacles = map[workbench.Code]string{
	workbench.Code(variants.CodeNotInTable): ": no language of that ending has all its characters",
	workbench.Code(policy.CodeTooShort):     ": it is too short",
	workbench.Code(policy.CodeTooLong):      ": it is too long",
	workbench.Code(policy.CodeWithheld):     ": it is withheld",
}

func holderWords(o zoneshow.Other) string {
	switch {
	case !o.Holder.Available:
		return "may not have it" + obstacles[o.Holder.Error.Code]
	case o.Status == policy.Active:
		return "get it with the domain"
	case o.Holder.As == workbench.Provisioned:
		return "get it with the domain, held but not in the DNS"
	case o.Holder.As == workbench.AsVariant:
		return "may ask for it"
	}
	return "may register it as a separate domain"
}

func (r writer) refused(all []zoneshow.Refused) {
	if len(all) > 0 {
		r.Subsection("Applications that are refused", "Name", "Language", "Why")
	}
	for _, a := range all {
		in := "none"
		if r.in(a.Language); a.Language != nil {
			in = a.Language.Title
		}
		r.Row(r.Chars(a.Name.Unicode), r.Prose(in), r.Prose(a.Error.Message))
	}
}

func (r writer) table(t *zoneshow.Table, under string) {
	r.in(t)
	r.Section(t.Title + under)
	r.Paragraph(provenance(t))
	for _, script := range t.Scripts {
		heading := script.Name + ": " + display.Count(len(script.Chars), "character")
		if slices.ContainsFunc(script.Chars, func(chars tables.Sequence) bool { return len([]rune(chars)) > 1 }) {
			heading += " and sequences"
		}
		r.Subsection(heading)
		r.characters(script.Chars)
	}
	if len(t.Rules) > 0 {
		r.Subsection("Rules")
	}
	for _, rule := range t.Rules {
		r.Paragraph(rule.Text)
		r.characters(rule.Chars)
	}
	if len(t.Variants) == 0 {
		r.Paragraph("No character has a variant.")
	}
	for _, v := range t.Variants {
		if !t.Related {
			r.Subsection(offerHeadings[v.Offer])
		}
		r.replacements(v.Replacements)
		if slices.ContainsFunc(v.Replacements, func(r zoneshow.Replacement) bool { return r.Limited }) {
			r.Paragraph("* Only in some places in a name." + elsewhere[v.Offer])
		}
	}
	if slices.ContainsFunc(t.Variants, func(v zoneshow.Variants) bool { return v.Offer != zoneshow.NotOffered }) {
		r.Paragraph("Where a name has several of these characters, the spelling as a whole decides. One that changes only some of them, " +
			"or mixes two ways of writing, may be on request only, or not offered.")
	}
}

var offerHeadings = map[zoneshow.Offer]string{
	zoneshow.Refusing:   "Variants that would have to come with the domain, so that the name is refused",
	zoneshow.AsDomain:   "Variants that you may register as separate domains",
	zoneshow.Included:   "Variants that come with the domain",
	zoneshow.OnRequest:  "Variants that you may ask for",
	zoneshow.NotOffered: "Variants that are not offered",
}

var elsewhere = map[zoneshow.Offer]string{
	zoneshow.Included:  " In others it is on request, or is not offered.",
	zoneshow.OnRequest: " In others it is not offered.",
	zoneshow.AsDomain:  " In others it is not offered.",
}

func provenance(t *zoneshow.Table) string {
	text := "Table " + t.Name
	if t.Version != "" {
		text += ", version " + t.Version
	}
	if t.Date != "" {
		text += ", of " + string(t.Date)
	}
	if text += "."; t.BuiltIn {
		text += " It comes with the idnvar software, and is model-written."
	}
	if t.Related {
		text += " Only the characters that names here can have are shown."
	}
	return text
}

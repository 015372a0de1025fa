package names

import (
	"fmt"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/page"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/explain"
)

func namesTable(last string) string {
	return "<table class=\"names\">\n<tr><th>Name<th>ASCII form<th>" + last + "\n"
}

// writeHTML writes one section of the page.
func (l *lister) writeHTML(out *batch.Output, got *workbench.Listing) {
	printf := func(format string, args ...any) { out.Buf = fmt.Appendf(out.Buf, format, args...) }
	paragraph := func(class, text string) {
		if text != "" {
			printf("<p class=\"%s\">%s</p>\n", class, page.Prose(text))
		}
	}
	printf("<section>\n")
	defer printf("</section>\n")
	if got.Err != nil {
		printf("<h2>%s <span class=\"bad\">refused</span></h2>\n", page.Name(display.Abridge(got.Input), language.Und))
		refusal := got.Refusal()
		paragraph("reason", refusal.Message)
		paragraph("note", comment(refusal))
		paragraph("reason", refusal.Question())
		paragraph("note", otherTables(l.source, got.Verdict))
		return
	}

	primary, lang := got.Primary.Name.Unicode(), got.Language()
	row := func(name charprep.Name, last string) {
		shown := page.Variant(primary, name.Unicode(), lang)
		if points := display.ContrastInList(name.Label(), got.Primary.Name.Label()); points != "" {
			shown += " <small>(" + points + ")</small>"
		}
		printf("<tr><td>%s<td><code>%s</code><td>%s\n", shown, name.ASCII(), last)
	}
	printf("<h2>%s</h2>\n", page.Name(primary, lang))
	paragraph("note", deviation(workbench.DeviationOf(l.source.Profile(), got.Input)))
	printf("<h3>Primary (%s)</h3>\n%s", page.Prose(underTables(workbench.TableNames(got.Under()))), namesTable("Disposition"))
	row(got.Primary.Name, display.Accepted(got.Primary.Disposition)+page.Disposition(got.Primary.Disposition))
	printf("</table>\n")
	if got.Create != nil {
		for _, sentence := range createSentences(got) {
			paragraph("reason", sentence)
		}
	}

	for _, s := range got.Sets() {
		printf("<h3>%s (%s)</h3>\n", headings[s.Kind], page.Prose(summary(got, s)))
		for v := range members(out, s) {
			column, last := "Disposition", page.Disposition(v.Disposition)
			if got.Create != nil && s.Kind == workbench.Recommended {
				column, last = "In a create", page.Prose(outcome(got.Create, v.Name))
			}
			if s.Listed == 0 {
				printf("%s", namesTable(column))
			}
			row(v.Name, last)
		}
		if s.Listed > 0 {
			printf("</table>\n")
		}
		paragraph("note", rest(got, s))
		if err := got.Stopped(s); err != nil {
			paragraph("bad", workbench.RefusalOf(err).Message)
		}
	}
	if got.Create != nil {
		for _, part := range keptParts(got.Kept) {
			printf("<h3>%s (%s)</h3>\n%s", part.title, page.Prose(part.summary), namesTable(part.column))
			for _, r := range part.rows {
				row(r.name, page.Prose(r.remark))
			}
			printf("</table>\n")
			paragraph("note", part.note)
		}
	}
	printf("%s", causesHTML(explain.Causes(got.Primary.Name, got.Tables()), lang))
}

func causesHTML(all []explain.Cause, lang language.Tag) string {
	if len(all) == 0 {
		return ""
	}
	sequence := func(text string) string {
		if text == "" {
			return "nothing"
		}
		return page.Name(text, lang) + "&nbsp;<code>" + display.CodePoints(text) + "</code>"
	}
	var b strings.Builder
	b.WriteString("<h3>Characters with variants</h3>\n<table>\n<tr><th>Character<th>Variants\n")
	for _, c := range all {
		targets := make([]string, len(c.Targets))
		for i, target := range c.Targets {
			targets[i] = sequence(string(target))
		}
		fmt.Fprintf(&b, "<tr><td>%s<td>%s\n", sequence(string(c.Chars)), strings.Join(targets, " &emsp;"))
	}
	return b.String() + "</table>\n"
}

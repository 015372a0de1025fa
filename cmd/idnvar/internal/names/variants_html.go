package names

import (
	"fmt"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/page"
	"github.com/idnvar/idnvar/internal/workbench"
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/workbench/explain"
	"github.com/idnvar/idnvar/variants"
)

const namesTable = `<table class="names">
<tr><th>Name<th>ASCII form<th>Disposition
`

// writeHTML writes one section of the page.
func (l *lister) writeHTML(out *batch.Output, got *listing) {
	printf := func(format string, args ...any) { out.Buf = fmt.Appendf(out.Buf, format, args...) }
	paragraph := func(class, text string) {
		if text != "" {
			printf("<p class=\"%s\">%s</p>\n", class, page.Text(text))
		}
	}
	printf("<section>\n")
	defer printf("</section>\n")
	if got.Err != nil {
		printf("<h2>%s <span class=\"bad\">refused</span></h2>\n", page.Name(display.Abridge(got.entry.Text), language.Und))
		paragraph("reason", workbench.RefusalOf(got.Err).Message)
		paragraph("note", otherTables(l.source, got.Verdict))
		return
	}

	applied := got.evaluation.Compiled()
	primary, lang := got.Primary.Name.Unicode(), l.source.Language(applied)
	row := func(v variants.Variant) {
		printf("<tr><td>%s<td><code>%s</code><td>%s\n", page.Variant(primary, v.Name.Unicode(), lang), v.Name.ASCII(), page.Disposition(v.Disposition))
	}
	printf("<h2>%s</h2>\n", page.Name(primary, lang))
	paragraph("note", deviation(workbench.DeviationOf(l.source.Profile(), got.entry.Text)))
	printf("<h3>Primary (%s)</h3>\n%s", page.Text(underTables(workbench.TableNames(applied))), namesTable)
	row(got.Primary)
	printf("</table>\n")

	for _, s := range got.sets {
		printf("<h3>%s (%s)</h3>\n", s.heading, page.Text(got.summary(s)))
		for v := range s.members(out) {
			if s.listed == 0 {
				printf("%s", namesTable)
			}
			row(v)
		}
		if s.listed > 0 {
			printf("</table>\n")
		}
		if s.truncated {
			paragraph("note", s.more())
		}
	}
	if err := got.evaluation.Err(); err != nil {
		paragraph("bad", workbench.RefusalOf(err).Message)
	}
	printf("%s", causesHTML(explain.Causes(got.Primary.Name, applied), lang))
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

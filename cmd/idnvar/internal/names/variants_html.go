package names

import (
	"fmt"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/page"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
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
	if got.err != nil {
		printf("<h2>%s <span class=\"bad\">refused</span></h2>\n", page.Name(abridge(got.entry.Text), language.Und))
		paragraph("reason", refusalOf(got.err).message)
		paragraph("note", otherTables(l.source, got.name, got.err))
		return
	}

	applied := got.evaluation.Compiled()
	primary, lang := got.primary.Name.Unicode(), l.source.Language(applied)
	row := func(v variants.Variant) {
		printf("<tr><td>%s<td><code>%s</code><td>%s\n", page.Variant(primary, v.Name.Unicode(), lang), v.Name.ASCII(), page.Disposition(v.Disposition))
	}
	printf("<h2>%s</h2>\n", page.Name(primary, lang))
	paragraph("note", deviation(l.source.Profile(), got.entry.Text))
	printf("<h3>Primary (%s)</h3>\n%s", page.Text(underTables(applied)), namesTable)
	row(got.primary)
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
		paragraph("bad", refusalOf(err).message)
	}
	printf("%s", causesHTML(causes(got.primary.Name, applied), lang))
}

func causesHTML(all []cause, lang language.Tag) string {
	if len(all) == 0 {
		return ""
	}
	sequence := func(text string) string {
		if text == "" {
			return "nothing"
		}
		return page.Name(text, lang) + "&nbsp;<code>" + term.CodePoints(text) + "</code>"
	}
	var b strings.Builder
	b.WriteString("<h3>Characters with variants</h3>\n<table>\n<tr><th>Character<th>Variants\n")
	for _, c := range all {
		targets := make([]string, len(c.targets))
		for i, target := range c.targets {
			targets[i] = sequence(string(target))
		}
		fmt.Fprintf(&b, "<tr><td>%s<td>%s\n", sequence(string(c.chars)), strings.Join(targets, " &emsp;"))
	}
	return b.String() + "</table>\n"
}

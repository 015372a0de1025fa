package view

// What a table says to its readers.

import (
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// Description returns the lines of the description, or the paragraphs of one in HTML, as plain text.
func (v *Table) Description() (lines []string) {
	text := v.Meta.Description
	if strings.Contains(strings.ToLower(v.Meta.DescriptionType), "html") {
		text = withoutMarkup(text)
	}
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	return lines
}

var blocks = []string{"p", "div", "br", "li", "dt", "dd", "tr", "ul", "ol", "table", "pre", "blockquote", "h1", "h2", "h3", "h4", "h5", "h6"}

func withoutMarkup(page string) string {
	var b strings.Builder
	for z, hidden := html.NewTokenizer(strings.NewReader(page)), false; ; {
		kind := z.Next()
		switch name, _ := z.TagName(); {
		case kind == html.ErrorToken: // the end, since the page is in memory
			return b.String()
		case kind == html.TextToken && !hidden:
			b.WriteString(strings.ReplaceAll(string(z.Text()), "\n", " "))
		case string(name) == "script" || string(name) == "style":
			hidden = kind == html.StartTagToken
		case string(name) == "td" || string(name) == "th":
			b.WriteByte(' ')
		case slices.Contains(blocks, string(name)):
			b.WriteByte('\n')
		}
	}
}

// Remark returns the comment of e, less the Unicode name with which many begin.
func (e *Entry) Remark() string {
	rest, named := strings.CutPrefix(e.Comment, Names(e.Chars))
	if !named || rest != "" && !strings.ContainsAny(rest[:1], ";,:") {
		return e.Comment
	}
	return strings.TrimLeft(rest, ";,: ")
}

// Names returns the Unicode names of chars.
func Names(chars tables.Sequence) string {
	var names []string
	for _, r := range chars {
		names = append(names, ucd.Name(r))
	}
	return strings.Join(names, " + ")
}

// Contrast returns the code points that tell a variant of e from e and from its other
// variants, if it could be mistaken for one of them.
func (e *Entry) Contrast(target tables.Sequence) string {
	// Beside e alone is enough, and spares large sets the comparison of every pair.
	if points := display.Contrast(string(target), string(e.Chars)); points != "" {
		return points
	}
	for _, v := range e.Variants {
		if points := display.Contrast(string(target), string(v.Target)); points != "" {
			return points
		}
	}
	return ""
}

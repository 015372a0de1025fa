// Package webpage takes the text out of a saved web page.
package webpage

import (
	"bytes"
	"cmp"
	"regexp"
	"strings"

	"golang.org/x/net/html"

	"github.com/idnvar/idnvar/internal/lazy"
)

// Is reports whether text is a web page, or a piece of one.
func Is(text []byte) bool {
	return bytes.HasPrefix(bytes.TrimSpace(text), []byte("<")) &&
		regexp.MustCompile(`(?i)<(!doctype html|html|head|body|pre|tr)[\s>]`).Match(text)
}

// A Line is a line of a page's text.
type Line struct {
	Number int // in the page's source
	Text   string
	Pre    bool   // it is inside a pre element
	Table  *Table // in one of whose cells it is, if any
}

// Read returns the text of a page without its markup, scripts and styles, and its tables.
func Read(page []byte) ([]Line, []*Table) {
	var (
		lines   []Line
		current strings.Builder
		number  = 1
		pre     bool
		hidden  bool
		tables  grids
		within  *Table // where the current line was last in a cell
	)
	row := regexp.MustCompile(`\n\s*(?:[Uu]\+)?[[:xdigit:]]{4,6}\b`)
	flush := func() {
		if current.Len() > 0 {
			lines = append(lines, Line{number, current.String(), pre, within})
		}
		current.Reset()
		within = nil
	}
	for z := html.NewTokenizer(bytes.NewReader(page)); ; {
		kind := z.Next()
		raw := string(z.Raw())
		name, _ := z.TagName()
		// Registries paste text into a page unescaped: <U+0061>, <name@example>.
		// A stray < in a comment must not swallow the rows after it.
		if pre {
			z.NextIsNotRawText()
		}
		if kind == html.TextToken && !hidden || pre && (bytes.ContainsAny(name, "+@:") || kind != html.CommentToken && row.MatchString(raw)) {
			if !pre {
				tables.write(html.UnescapeString(raw))
			}
			for piece := range strings.Lines(raw) {
				within = cmp.Or(tables.within(), within)
				text, ends := strings.CutSuffix(piece, "\n")
				if current.WriteString(html.UnescapeString(text)); ends {
					flush()
					number++
				}
			}
			if kind != html.ErrorToken {
				continue
			}
		}
		if kind == html.CommentToken {
			lines = append(lines, commentedRows(raw, number)...)
		}
		tables.tag(z, string(name), kind != html.EndTagToken, number)
		switch string(name) {
		case "pre":
			flush()
			pre = kind == html.StartTagToken
		case "br", "p", "div", "tr", "li":
			flush()
		case "table":
			if within != nil {
				flush()
			}
		case "td", "th":
			current.WriteByte(' ')
		case "script", "style":
			hidden = kind == html.StartTagToken && !pre
		}
		if kind == html.ErrorToken { // the end, since the page is in memory
			flush()
			return lines, tables.finish()
		}
		number += strings.Count(raw, "\n")
	}
}

var commentedRow = lazy.Regexp(`^\s*(?:[Uu]\+[[:xdigit:]]{4}|[[:xdigit:]]{4,6}[(;|])`)

// commentedRows returns the lines of an HTML comment that begin with a code point, as
// the comments of a text table, so that its reader can warn of them.
func commentedRows(comment string, number int) (lines []Line) {
	for i, text := range strings.Split(strings.TrimSuffix(strings.TrimPrefix(comment, "<!--"), "-->"), "\n") {
		if commentedRow().MatchString(text) {
			lines = append(lines, Line{Number: number + i, Text: "# " + text})
		}
	}
	return lines
}

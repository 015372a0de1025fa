package edit

// Adding and deleting in the manner of the text around. After each, all nodes are stale.

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/tomlfile"
)

// lineWidth is the length past which a list of several lines gets another.
const lineWidth = 80

func (d *document) replace(start, end int, text string) {
	d.text = d.text[:start] + text + d.text[end:]
}

func (d *document) splice(start, end int, text string) {
	if d.err == nil {
		d.replace(start, end, text)
		d.scan()
	}
}

// appendItem adds to a list, or makes a list of a single value.
func (d *document) appendItem(list *node, item string) {
	switch {
	case list.kind != tomlfile.List:
		d.splice(list.start, list.end, "["+d.text[list.start:list.end]+", "+item+"]")
		return
	case len(list.items) == 0 && d.lineStart(list.end) > list.start:
		at := d.lineStart(list.end)
		d.splice(at, at, "  "+item+",\n")
		return
	case len(list.items) == 0:
		d.splice(list.start, list.end, "["+item+"]")
		return
	}
	last := list.items[len(list.items)-1]
	line, end := d.lineStart(last.start), d.lineEnd(last.end)
	rest := d.text[last.end:end]
	shares := len(list.items) > 1 && list.items[len(list.items)-2].end > line
	fits := utf8.RuneCountInString(d.text[line:end]+item) < lineWidth && !strings.Contains(rest, "#")
	if list.end <= end || shares && fits {
		d.splice(last.end, last.end, ", "+item)
		return
	}
	indent := d.text[line : len(d.text)-len(strings.TrimLeft(d.text[line:], " \t"))]
	if line <= list.start {
		indent += "  "
	}
	if comma := d.skip(last.end, ""); d.text[comma] != ',' {
		d.splice(last.end, end, ","+rest+"\n"+indent+item)
	} else {
		end = min(d.lineEnd(comma), list.end-1)
		d.splice(end, end, "\n"+indent+item+",")
	}
}

// appendLine adds a line to a section, after its last value or else under its header's comments.
func (d *document) appendLine(section *node, line string) {
	at := d.lineEnd(section.end)
	if n := len(section.items); n > 0 {
		at = d.lineEnd(section.items[n-1].end)
	}
	for len(section.items) == 0 && strings.HasPrefix(d.text[at:], "\n#") {
		at = d.lineEnd(at + 1)
	}
	d.splice(at, at, "\n"+line)
}

// appendTo adds an item to a list at the top of the file, which it makes if need be.
func (d *document) appendTo(key, item string) {
	if list := d.sections[0].get(key); list != nil {
		d.appendItem(list, item)
	} else {
		d.appendLine(d.sections[0], key+" = ["+item+"]")
	}
}

// remove deletes sections, keys with their values, and items with their commas, none of which
// is within another. It works from the end, so that the text need be read again only once.
func (d *document) remove(nodes ...*node) {
	if len(nodes) == 0 || d.err != nil {
		return
	}
	slices.SortFunc(nodes, func(a, b *node) int { return b.start - a.start })
	for _, n := range nodes {
		switch {
		case n.kind == tomlfile.Section:
			d.cutSection(n)
		case n.parent.kind == tomlfile.Section:
			d.replace(d.lineStart(n.keyStart), min(d.lineEnd(n.end)+1, len(d.text)), "")
		default:
			d.cutItem(n)
		}
	}
	d.scan()
}

func (d *document) cutItem(n *node) {
	start, end, between := n.keyStart, n.end, ""
	comma := d.skip(end, "")
	hasComma := d.text[comma] == ','
	if hasComma {
		between, end = strings.TrimLeft(d.text[end:comma], " \t"), comma+1
	}
	line := d.lineStart(start)
	before := strings.TrimRight(d.text[line:start], " \t")
	rest := strings.TrimLeft(d.text[end:d.lineEnd(end)], " \t")
	endsLine := rest == "" || rest[0] == '#'
	switch {
	case between != "":
	case before == "" && endsLine:
		start, end = line, d.lineEnd(end)+1
	case !hasComma && strings.HasSuffix(before, ","):
		start = line + len(before) - 1
	case endsLine:
		start = line + len(before)
	default:
		end = d.lineEnd(end) - len(rest)
	}
	d.replace(start, end, between)
}

// cutSection leaves the comments that have lines of their own.
func (d *document) cutSection(section *node) {
	var kept strings.Builder
	at := min(d.lineEnd(section.end)+1, len(d.text))
	for _, n := range section.items {
		kept.WriteString(d.text[at:d.lineStart(n.keyStart)])
		at = min(d.lineEnd(n.end)+1, len(d.text))
	}
	if kept.Len() == 0 && strings.HasSuffix(d.text[:section.start], "\n\n") && strings.HasPrefix(d.text[at:], "\n") {
		at++
	}
	d.replace(section.start, at, kept.String())
}

// unwantedOf returns what to remove for some items of a list to go: the list itself, if all are to.
func unwantedOf(list *node, unwanted func(item *node) bool) []*node {
	items := where(list.list(), unwanted)
	if len(items) > 0 && len(items) == len(list.list()) {
		return []*node{list}
	}
	return items
}

func where(nodes []*node, test func(*node) bool) (found []*node) {
	for _, n := range nodes {
		if test(n) {
			found = append(found, n)
		}
	}
	return found
}

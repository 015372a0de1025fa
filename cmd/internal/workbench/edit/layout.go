package edit

// Adding and deleting in the manner of the text around. After each, the nodes of the section
// that changed are stale.

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/tomlfile"
)

// lineWidth is the length past which a list of several lines gets another.
const lineWidth = 80

// A splice puts a text in the place of some bytes of a section.
type splice struct {
	start, end int
	text       string
}

func (s source) with(p splice) source { return s[:p.start] + source(p.text) + s[p.end:] }

func (d *document) splice(in *node, p splice) { d.rewrite(in.section(), in.source().with(p)) }

func (d *document) replace(value *node, text string) {
	d.splice(value, splice{value.start, value.end, text})
}

// appendItem adds to a list, or makes a list of a single value.
func (d *document) appendItem(list *node, item string) { d.splice(list, appending(list, item)) }

func appending(list *node, item string) splice {
	s := list.source()
	switch {
	case list.kind != tomlfile.List:
		return splice{list.start, list.end, "[" + string(s[list.start:list.end]) + ", " + item + "]"}
	case len(list.items) == 0 && s.lineStart(list.end) > list.start:
		at := s.lineStart(list.end)
		return splice{at, at, "  " + item + ",\n"}
	case len(list.items) == 0:
		return splice{list.start, list.end, "[" + item + "]"}
	}
	last := list.items[len(list.items)-1]
	line, end := s.lineStart(last.start), s.lineEnd(last.end)
	whole, rest := string(s[line:end]), string(s[last.end:end])
	shares := len(list.items) > 1 && list.items[len(list.items)-2].end > line
	fits := utf8.RuneCountInString(whole+item) < lineWidth && !strings.Contains(rest, "#")
	if list.end <= end || shares && fits {
		return splice{last.end, last.end, ", " + item}
	}
	indent := strings.TrimSuffix(whole, strings.TrimLeft(whole, " \t"))
	if line <= list.start {
		indent += "  "
	}
	comma := s.skip(last.end)
	if s[comma] != ',' {
		return splice{last.end, end, "," + rest + "\n" + indent + item}
	}
	end = min(s.lineEnd(comma), list.end-1)
	return splice{end, end, "\n" + indent + item + ","}
}

// appendLine adds a line to a section, after its last value or else under its header's comments.
func (d *document) appendLine(section *node, line string) {
	if n := len(section.items); n > 0 {
		d.lineAfter(section.items[n-1], line)
		return
	}
	s := section.source()
	at := s.lineEnd(section.end)
	for strings.HasPrefix(string(s[at:]), "\n#") {
		at = s.lineEnd(at + 1)
	}
	d.splice(section, splice{at, at, "\n" + line})
}

func (d *document) lineAfter(value *node, line string) {
	at := value.source().lineEnd(value.end)
	d.splice(value, splice{at, at, "\n" + line})
}

// appendTo adds an item to a list of a section, which it makes if need be.
func (d *document) appendTo(section *node, key, item string) {
	if list := section.get(key); list != nil {
		d.appendItem(list, item)
	} else {
		d.appendLine(section, key+" = ["+item+"]")
	}
}

// addSection adds a [[name]] with some lines before another section or, if that is nil, after
// the last of its name or else at the end.
func (d *document) addSection(name string, before *node, lines ...string) {
	after := d.sections[len(d.sections)-1]
	if before != nil {
		after = d.sections[slices.Index(d.sections, before)-1]
	} else if like := d.named(name); len(like) > 0 {
		after = like[len(like)-1]
	}
	d.appendLine(after, "\n[["+name+"]]\n"+strings.Join(lines, "\n"))
}

// remove deletes sections, keys with their values, and items with their commas, none of which
// is within another. It works from the end, so that each section need be read again only once.
func (d *document) remove(nodes ...*node) {
	if len(nodes) == 0 {
		return
	}
	texts := map[*node]source{}
	for _, n := range nodes {
		texts[n.section()] = n.source()
	}
	for _, n := range slices.SortedFunc(slices.Values(nodes), func(a, b *node) int { return b.start - a.start }) {
		section := n.section()
		switch s := texts[section]; {
		case n == section:
		case n.parent == section:
			texts[section] = s.with(splice{s.lineStart(n.keyStart), s.nextLine(n.end), ""})
		default:
			texts[section] = s.with(s.cutting(n))
		}
	}
	for i, section := range slices.Backward(d.sections) {
		if _, touched := texts[section]; !touched || !slices.Contains(nodes, section) {
			continue
		}
		above, ok := texts[d.sections[i-1]]
		if !ok {
			above = d.sections[i-1].source()
		}
		texts[d.sections[i-1]] = above.followedBy(comments(section, texts[section]), i == len(d.sections)-1)
		delete(texts, section)
		d.sections = slices.Delete(d.sections, i, i+1)
	}
	for section, text := range texts {
		d.rewrite(section, text)
	}
}

// cutting takes an item out of a list or a pair of braces.
func (s source) cutting(n *node) splice {
	start, end, between := n.keyStart, n.end, ""
	comma := s.skip(end)
	hasComma := s[comma] == ','
	if hasComma {
		between, end = strings.TrimLeft(string(s[end:comma]), " \t"), comma+1
	}
	line := s.lineStart(start)
	before := strings.TrimRight(string(s[line:start]), " \t")
	rest := strings.TrimLeft(string(s[end:s.lineEnd(end)]), " \t")
	endsLine := rest == "" || rest[0] == '#'
	switch {
	case between != "":
	case before == "" && endsLine:
		start, end = line, s.nextLine(end)
	case !hasComma && strings.HasSuffix(before, ","):
		start = line + len(before) - 1
	case endsLine:
		start = line + len(before)
	default:
		end = s.lineEnd(end) - len(rest)
	}
	return splice{start, end, between}
}

// comments returns what stays of a section that is removed: the lines that hold no value.
func comments(section *node, s source) (kept source) {
	at := s.nextLine(section.end)
	for _, n := range section.items {
		kept, at = kept+s[at:s.lineStart(n.keyStart)], s.nextLine(n.end)
	}
	return kept + s[at:]
}

// followedBy joins two texts, and leaves no blank line twice or at the end of the file.
func (s source) followedBy(next source, last bool) source {
	if strings.HasSuffix(string(s), "\n\n") && (strings.HasPrefix(string(next), "\n") || next == "" && last) {
		s = s[:len(s)-1]
	}
	return s + next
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

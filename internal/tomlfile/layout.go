package tomlfile

// A layout is for editing a file in place. Unlike an outline it keeps everything as it
// is written and in that order, with its bytes, and so takes only a file that has been read.

// A Shape is what a [Node] is.
type Shape uint8

// The shapes.
const (
	Scalar Shape = iota
	List
	Braces
	Section
)

// A Node is a piece of a file, with its key if it has one.
type Node struct {
	Shape      Shape
	Key        []string
	KeyStart   int    // Start, if it has no key
	Start, End int    // of the value, or of the key in a section's header
	Text       string // of a scalar, without its quotes
	Items      []*Node
}

// Layout returns the top of a file as a section, and then one for each header. It
// reports false if it cannot follow the text.
func Layout(text string) (sections []*Node, ok bool) {
	o := &outline{text: text}
	for sections = []*Node{{Shape: Section}}; o.more(); {
		if !o.take("[") {
			last := sections[len(sections)-1]
			last.Items = append(last.Items, o.placeAssignment(0))
			continue
		}
		repeated := o.take("[")
		key, start, end := o.placeKey()
		if o.need("]"); repeated {
			o.need("]")
		}
		sections = append(sections, &Node{Shape: Section, Key: key, KeyStart: start, Start: start, End: end})
	}
	return sections, !o.lost
}

func (o *outline) placeKey() (key []string, start, end int) {
	o.more()
	for start = o.at; key == nil || o.take("."); end = o.at {
		o.more()
		key = append(key, o.unquoted(".=]#\r\n"))
	}
	return key, start, end
}

// unquoted is word without the quotes.
func (o *outline) unquoted(ends string) string {
	word, quoted := o.word(ends)
	if quoted {
		return unquote(word)
	}
	return word
}

func (o *outline) placeAssignment(depth int) *Node {
	key, start, _ := o.placeKey()
	o.need("=")
	n := o.placeValue(depth)
	n.Key, n.KeyStart = key, start
	return n
}

func (o *outline) placeValue(depth int) *Node {
	o.lost = o.lost || depth > maxDepth
	o.more()
	n := &Node{KeyStart: o.at, Start: o.at}
	switch {
	case o.take("["):
		n.Shape = List
		o.items("]", func() { n.Items = append(n.Items, o.placeValue(depth+1)) })
	case o.take("{"):
		n.Shape = Braces
		o.items("}", func() { n.Items = append(n.Items, o.placeAssignment(depth+1)) })
	case !o.lost:
		n.Text = o.unquoted(",]}#\r\n")
	}
	n.End = o.at
	return n
}

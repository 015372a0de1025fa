package tomlfile

// A bracket that is never closed shows only where the next key or header begins, which may
// be a thousand lines on. So the brackets of the whole text are paired, to find the odd one.

import (
	"fmt"
	"iter"
	"strings"
)

var closing = map[byte]byte{'[': ']', '{': '}'}

// marks yields the offset of each bracket outside strings and comments, and of each quote
// that is not closed.
func marks(text string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for at := 0; at < len(text); at++ {
			switch text[at] {
			case '#':
				at = lineEnd(text, at)
			case '"', '\'':
				o := outline{text: text, at: at}
				if !strings.HasPrefix(text[at:], `"""`) && !strings.HasPrefix(text[at:], "'''") {
					o.text = text[:lineEnd(text, at)]
				}
				if o.word(""); o.lost && !yield(at) {
					return
				}
				at = o.at - 1
			case '[', ']', '{', '}':
				if !yield(at) {
					return
				}
			}
		}
	}
}

// oddBracket returns the offset of the bracket that has no partner, if that explains a
// syntax error at an offset, or else -1.
func oddBracket(text string, fault int) int {
	var open []int
	outdented := -1 // an inner bracket that the layout shows to be the one
	for at := range marks(text) {
		mark, last := text[at], len(open)-1
		if last >= 0 && outdented < 0 && endsByLayout(text, open[last], at) {
			outdented = open[last]
		}
		switch {
		case mark == '"' || mark == '\'':
			if at <= lineEnd(text, fault) {
				return -1 // it hides the brackets after it
			}
		case closing[mark] != 0:
			open = append(open, at)
		case last < 0:
			return at
		case closing[text[open[last]]] != mark:
			return open[last]
		case last == 0:
			open, outdented = nil, -1
		default:
			open = open[:last]
		}
	}
	if outdented >= 0 {
		return outdented
	}
	for i := len(open) - 1; i >= 0; i-- {
		if open[i] <= fault {
			return open[i]
		}
	}
	return -1
}

// endsByLayout reports whether a later bracket begins its line where the list that is open
// should have ended: as the next item of the list around it, or as the end of that.
func endsByLayout(text string, open, later int) bool {
	column, first := indentation(text, open)
	laterColumn, laterFirst := indentation(text, later)
	return first && laterFirst && (laterColumn < column || laterColumn == column && text[later] == text[open])
}

// indentation counts the spaces before an offset, and reports whether its line has nothing else before it.
func indentation(text string, at int) (column int, first bool) {
	before := strings.TrimRight(text[:at], " \t")
	return at - len(before), before == "" || strings.HasSuffix(before, "\n")
}

// unclosed words the mistake of a bracket that is never closed.
func unclosed(text string, at int) mistake {
	return mistake{
		line:    lineOf(text, at),
		problem: fmt.Sprintf("a %c opens on this line, and is never closed", text[at]),
		fix:     fmt.Sprintf("Add a %c after the last thing that belongs inside it.", closing[text[at]]),
	}
}

// unopened words the mistake of a bracket that closes nothing, which shows at an earlier offset.
func unopened(text string, at, fault int) mistake {
	return mistake{
		line:    lineOf(text, fault),
		problem: fmt.Sprintf("the %c on line %d has nothing to close", text[at], lineOf(text, at)),
		fix:     "Add the opening bracket that is missing here or just above, or remove a closing one.",
	}
}

func lineOf(text string, at int) int { return 1 + strings.Count(text[:at], "\n") }

func lineEnd(text string, at int) int {
	if n := strings.IndexByte(text[at:], '\n'); n >= 0 {
		return at + n
	}
	return len(text)
}

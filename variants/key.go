package variants

// The index label of RFC 7940, section 8.5 misses collisions once sequences or
// contexts are involved, and covers one table. The key is right by construction
// instead. It comes from a map h from code points to strings, such that
// h(source) = h(target) for every mapping of every table. A label's key is the
// concatenation, so applying mappings to a label cannot change it.
//
// h starts as the identity, and the equations are solved shortest first. Each step
// replaces one code point everywhere, which keeps the solved equations solved, and
// there are only so many code points.

import (
	"cmp"
	"iter"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// maxImage is the most code points that h gives for one. It keeps every key short
// enough for a database index.
const maxImage = 8

// A Key is equal for any two names whose sets overlap. Unrelated names may share one
// too, so equal keys give candidates and [Set.Overlap] decides. A Key is valid UTF-8
// of at most 2,016 bytes, and may be empty.
type Key string

// A KeyerID identifies a key function. Keys are comparable only if the Keyers that
// made them have the same ID.
type KeyerID string

// A Keyer makes the keys for a group of tables. It is safe for concurrent use.
type Keyer struct {
	replaced []rune         // in order
	images   []string       // one for each of replaced
	index    runeMap[int32] // 1 + the index in images, or 0 where h is the identity
	id       func() KeyerID
}

// NewKeyer returns the key function for names under any of the tables. Their order
// does not matter.
func NewKeyer(in ...*Table) *Keyer { return solve(mappingsOf(in)).keyer() }

func newKeyer(replaced []rune, images []string) *Keyer {
	k := &Keyer{replaced: replaced, images: images}
	for i, r := range replaced {
		*k.index.at(r) = int32(i + 1)
	}
	k.id = sync.OnceValue(k.digest)
	return k
}

// ID returns a digest of the key function. An edit to a table that leaves every key
// as it was leaves the ID too.
func (k *Keyer) ID() KeyerID { return k.id() }

// Key returns the key of the first label of name, which need not be valid in any table.
func (k *Keyer) Key(name charprep.Name) Key {
	text := name.Label()
	var buf [256]byte
	key := k.appendKey(buf[:0], text)
	if string(key) == text {
		return Key(text)
	}
	return Key(key)
}

func (k *Keyer) appendKey(key []byte, text string) []byte {
	for _, r := range text {
		if i := k.index.get(r); i > 0 {
			key = append(key, k.images[i-1]...)
		} else {
			key = utf8.AppendRune(key, r)
		}
	}
	return key
}

// A morphism is h while it is being solved.
type morphism struct {
	images   runeMap[*[]rune] // may hold code points that were replaced since
	replaced []rune
}

type equation struct{ left, right tables.Sequence }

func mappingsOf(in []*Table) iter.Seq[equation] {
	return func(yield func(equation) bool) {
		for _, t := range in {
			for i := range t.entries {
				for _, m := range t.entries[i].others {
					if !yield(equation{t.entries[i].chars, m.target}) {
						return
					}
				}
			}
		}
	}
}

func solve(systems ...iter.Seq[equation]) *morphism {
	h := &morphism{}
	var longer []equation
	for _, system := range systems {
		for eq := range system {
			// Between single code points the order does not matter: the lowest of
			// each group stands for it. These are nearly all, and need no sorting.
			if single(eq.left) != nothing && single(eq.right) != nothing {
				h.equate(eq)
			} else {
				longer = append(longer, equation{min(eq.left, eq.right), max(eq.left, eq.right)})
			}
		}
	}
	length := func(eq equation) int { return utf8.RuneCountInString(string(eq.left + eq.right)) }
	slices.SortFunc(longer, func(a, b equation) int {
		return cmp.Or(length(a)-length(b), cmp.Compare(a.left, b.left), cmp.Compare(a.right, b.right))
	})
	for _, eq := range slices.Compact(longer) {
		h.equate(eq)
	}
	// Bring every image up to date, in an order that does not depend on the tables'.
	for before := -1; before != len(h.replaced); {
		before = len(h.replaced)
		for _, r := range slices.Sorted(slices.Values(h.replaced)) {
			h.apply([]rune{r})
		}
	}
	return h
}

func (h *morphism) keyer() *Keyer {
	slices.Sort(h.replaced)
	images := make([]string, len(h.replaced))
	for i, r := range h.replaced {
		images[i] = string(h.apply([]rune{r}))
	}
	return newKeyer(h.replaced, images)
}

func (h *morphism) replace(r rune, image ...rune) {
	image = slices.Clone(image)
	*h.images.at(r) = &image
	h.replaced = append(h.replaced, r)
}

func (h *morphism) isReplaced(r rune) bool { return h.images.get(r) != nil }

// apply returns h(word). It brings the images that it uses up to date, and where one
// has grown too long it erases a code point of it.
func (h *morphism) apply(word []rune) []rune {
	for slices.ContainsFunc(word, h.isReplaced) {
		var next []rune
		for _, r := range word {
			image := h.images.get(r)
			if image == nil {
				next = append(next, r)
				continue
			}
			for *image = h.apply(*image); len(*image) > maxImage; *image = h.apply(*image) {
				h.replace(slices.Max(*image))
			}
			next = append(next, *image...)
		}
		word = next
	}
	return word
}

func (h *morphism) equate(eq equation) {
	short, long := []rune(eq.left), []rune(eq.right)
	for {
		before := len(h.replaced)
		if short, long = h.apply(short), h.apply(long); len(h.replaced) != before {
			continue
		}
		if short, long = cancel(short, long); len(short) > len(long) {
			short, long = long, short
		}
		switch {
		case len(long) == 0:
			return
		case len(short) == len(long):
			h.replace(max(short[0], long[0]), min(short[0], long[0]))
		case len(short) == 1 && !slices.Contains(long, short[0]):
			h.replace(short[0], long...)
		default:
			// The highest code point is the likeliest to be a rare one or a mark.
			h.replace(slices.Max(long))
		}
	}
}

// cancel drops the common prefix and suffix of two words.
func cancel(a, b []rune) ([]rune, []rune) {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return a, b
}

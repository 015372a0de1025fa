package variants

const pageBits = 8

// A runeMap is a sparse array indexed by code point. A look-up is two loads, where
// a Go map would cost more than all the rest of validation.
type runeMap[T any] struct {
	pages []*[1 << pageBits]T
}

// get returns the value for r, or the zero value.
func (m *runeMap[T]) get(r rune) (value T) {
	if page := int(r >> pageBits); page < len(m.pages) && m.pages[page] != nil {
		value = m.pages[page][uint8(r)]
	}
	return value
}

// at returns the place of the value for r.
func (m *runeMap[T]) at(r rune) *T {
	page := int(r >> pageBits)
	if page >= len(m.pages) {
		m.pages = append(m.pages, make([]*[1 << pageBits]T, page+1-len(m.pages))...)
	}
	if m.pages[page] == nil {
		m.pages[page] = new([1 << pageBits]T)
	}
	return &m.pages[page][uint8(r)]
}

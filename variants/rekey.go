package variants

// A store keeps the key function itself, so that keys can be rebuilt while a zone
// serves: for a time they come from a function that belongs to no one set of tables.

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"iter"
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/tables"
)

// Equates reports whether k gives equal keys to all the names that the tables relate.
func (k *Keyer) Equates(in ...*Table) bool { return k.solves(mappingsOf(in)) }

// Widen returns a key function for the tables under which names that share a key
// under k still do. It is [NewKeyer]'s own wherever that will do.
func (k *Keyer) Widen(in ...*Table) *Keyer {
	if own := NewKeyer(in...); own.solves(k.equations) {
		return own
	}
	return solve(k.equations, mappingsOf(in)).keyer()
}

func (k *Keyer) solves(equations iter.Seq[equation]) bool {
	var left, right []byte
	for eq := range equations {
		left, right = k.appendKey(left[:0], string(eq.left)), k.appendKey(right[:0], string(eq.right))
		if !slices.Equal(left, right) {
			return false
		}
	}
	return true
}

// equations yields each code point that k replaces, with its image.
func (k *Keyer) equations(yield func(equation) bool) {
	for i, r := range k.replaced {
		if !yield(equation{tables.Sequence(r), tables.Sequence(k.images[i])}) {
			return
		}
	}
}

// MarshalBinary implements [encoding.BinaryMarshaler]. Every later version reads
// what it writes.
func (k *Keyer) MarshalBinary() ([]byte, error) { return k.encode(), nil }

func (k *Keyer) encode() []byte {
	var data []byte
	for i, r := range k.replaced {
		data = binary.BigEndian.AppendUint32(data, uint32(r))
		data = append(append(data, byte(len(k.images[i]))), k.images[i]...)
	}
	return data
}

func (k *Keyer) digest() KeyerID {
	sum := sha256.Sum256(k.encode())
	return KeyerID(hex.EncodeToString(sum[:16]))
}

// ParseKeyer reads what [Keyer.MarshalBinary] wrote.
func ParseKeyer(data []byte) (*Keyer, error) {
	const head = 5
	var replaced []rune
	var images []string
	for len(data) > 0 {
		if len(data) < head || len(data) < head+int(data[head-1]) {
			return nil, errors.New("the key function is cut short")
		}
		r, image := rune(binary.BigEndian.Uint32(data)), string(data[head:head+int(data[head-1])])
		if !utf8.ValidRune(r) || !utf8.ValidString(image) || utf8.RuneCountInString(image) > maxImage {
			return nil, errors.New("the key function is damaged")
		}
		replaced, images, data = append(replaced, r), append(images, image), data[head+len(image):]
	}
	return newKeyer(replaced, images), nil
}

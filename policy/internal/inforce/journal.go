package inforce

import (
	"cmp"
	"fmt"
	"sort"
)

// A Journal is a list that only grows. Its entries are notes, named by their numbers, so any
// store that has notes can keep one. Whoever appends must keep other writers from it.
type Journal string

func (j Journal) note(i int) string { return fmt.Sprint(j, "/", i) }

// Get returns an entry by its number, from 0.
func (j Journal) Get(notes Notes, i int) (body []byte, found bool, err error) {
	return notes.Get(j.note(i))
}

// Len counts the entries, with a number of reads that grows as its logarithm.
func (j Journal) Len(notes Notes) (_ int, err error) {
	absent := func(i int) bool {
		_, found, failure := j.Get(notes, i)
		err = cmp.Or(err, failure)
		return !found
	}
	most := 0
	for !absent(most) {
		most = 2*most + 1
	}
	n := sort.Search(most, absent)
	return n, err
}

// Append adds an entry.
func (j Journal) Append(notes Notes, body []byte) error {
	n, err := j.Len(notes)
	if err != nil {
		return err
	}
	return notes.Add(j.note(n), body)
}

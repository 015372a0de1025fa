package main

import (
	"bufio"
	"compress/bzip2"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/ucd"
)

// A unihan holds the fields of UAX #38, by name and then by character.
type unihan struct {
	version string
	fields  map[string]map[rune]string
}

func readUnihan(folder string) (*unihan, error) {
	db := &unihan{fields: map[string]map[rune]string{}}
	for _, name := range []string{"Unihan_Variants.txt.bz2", "Unihan_OtherMappings.txt.bz2"} {
		if err := db.read(filepath.Join(folder, name)); err != nil {
			return nil, err
		}
	}
	if db.version != ucd.Version {
		return nil, fmt.Errorf("%s has Unicode %q, not %s: %w", folder, db.version, ucd.Version, os.ErrNotExist)
	}
	return db, nil
}

func (db *unihan) read(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	lines := bufio.NewScanner(bzip2.NewReader(file))
	for lines.Scan() {
		if version, ok := strings.CutPrefix(lines.Text(), "# Unicode version: "); ok {
			db.version = version
		}
		columns := strings.Split(lines.Text(), "\t")
		if char := mentioned(columns[0]); len(columns) == 3 && len(char) == 1 {
			if db.fields[columns[1]] == nil {
				db.fields[columns[1]] = map[rune]string{}
			}
			db.fields[columns[1]][char[0]] = columns[2]
		}
	}
	return lines.Err()
}

var codePoint = regexp.MustCompile(`U\+[0-9A-F]+`)

// mentioned returns the code points in a field's value.
func mentioned(value string) []rune {
	var chars []rune
	for _, code := range codePoint.FindAllString(value, -1) {
		if r, ok := notation.Hex(code[len("U+"):]); ok {
			chars = append(chars, r)
		}
	}
	return chars
}

type repertoire map[rune]bool

// add leaves out what IDNA refuses, such as most compatibility ideographs.
func (in repertoire) add(r rune) {
	if ucd.Lookup(r).IDNA == ucd.PValid {
		in[r] = true
	}
}

// links gives the characters that each one leads to.
type links map[rune][]rune

// add takes in those of more that lie within a repertoire and lead to a wanted character.
func (l links) add(in repertoire, more links, wanted func(rune) bool) {
	for r, others := range more {
		for _, other := range others {
			if in[r] && in[other] && wanted(other) {
				l[r] = append(l[r], other)
			}
		}
	}
}

// links returns what some fields say of each character, within a repertoire.
func (db *unihan) links(in repertoire, fields ...string) links {
	links := links{}
	for _, field := range fields {
		for r, value := range db.fields[field] {
			for _, other := range mentioned(value) {
				if in[r] && in[other] {
					links[r] = append(links[r], other)
				}
			}
		}
	}
	return links
}

func (db *unihan) isStandardSimplified(r rune) bool { return db.fields["kTGH"][r] != "" }

// isCommonTraditional reports whether r is among the frequently used characters of Big5.
func (db *unihan) isCommonTraditional(r rune) bool {
	code := db.fields["kBigFive"][r]
	return "A440" <= code && code <= "C67E"
}

// sets lists the characters that are linked, directly or through others, so
// that the mappings are symmetric and transitive.
func sets(links links) (all [][]rune) {
	neighbours := map[rune][]rune{}
	for r, others := range links {
		for _, other := range others {
			neighbours[r], neighbours[other] = append(neighbours[r], other), append(neighbours[other], r)
		}
	}
	placed := map[rune]bool{}
	for _, r := range slices.Sorted(maps.Keys(neighbours)) {
		var set []rune
		for queue := []rune{r}; len(queue) > 0; queue = queue[1:] {
			if next := queue[0]; !placed[next] {
				placed[next], set, queue = true, append(set, next), append(queue, neighbours[next]...)
			}
		}
		if slices.Sort(set); len(set) > 1 {
			all = append(all, set)
		}
	}
	return all
}

package main

import (
	"log"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
)

const codePoints = unicode.MaxRune + 1

// A database reads files in the format of UAX #44, section 4.2.
type database struct {
	dir    string
	values map[string][]string          // property -> its values, by their short names
	short  map[string]map[string]string // property -> any name of a value -> the short one
}

func open(dir string) *database {
	db := &database{dir: dir, values: map[string][]string{}, short: map[string]map[string]string{}}
	for _, f := range db.records("PropertyValueAliases.txt") {
		property, value := f[0], f[1]
		if db.short[property] == nil {
			db.short[property] = map[string]string{}
		}
		db.values[property] = append(db.values[property], value)
		for _, alias := range f[1:] {
			db.short[property][alias] = value
		}
	}
	return db
}

// records returns the fields of each line. The lines that give default values
// count too; they come before the lines that override them.
func (db *database) records(file string) [][]string {
	data, err := os.ReadFile(filepath.Join(db.dir, file))
	if err != nil {
		log.Fatalf("%v (install Debian's unicode-data and unicode-idna %s)", err, version)
	}
	text := string(data)
	// UnicodeData.txt alone does not state its version.
	if file != "UnicodeData.txt" && !strings.Contains(text[:min(len(text), 600)], version) {
		log.Fatalf("%s is not of Unicode %s", file, version)
	}
	var records [][]string
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(strings.TrimPrefix(line, "# @missing:"), "#")
		if strings.TrimSpace(line) == "" {
			continue
		}
		fields := strings.Split(line, ";")
		for i := range fields {
			fields[i] = strings.TrimSpace(fields[i])
		}
		records = append(records, fields)
	}
	return records
}

// each calls f for every code point of a file whose first field is a range.
func (db *database) each(file string, f func(r rune, fields []string)) {
	for _, fields := range db.records(file) {
		first, last, isRange := strings.Cut(fields[0], "..")
		if !isRange {
			last = first
		}
		for r, end := hex(first), hex(last); r <= end; r++ {
			f(r, fields[1:])
		}
	}
}

// enumerated returns the short value of a property for every code point.
func (db *database) enumerated(property, file string) []string {
	values := make([]string, codePoints)
	db.each(file, func(r rune, f []string) {
		if values[r] = db.short[property][f[0]]; values[r] == "" {
			log.Fatalf("%s: %s has no value %q", file, property, f[0])
		}
	})
	return values
}

// having reports, for every code point, whether file lists it with these fields.
func (db *database) having(file string, fields ...string) []bool {
	has := make([]bool, codePoints)
	want, found := strings.Join(fields, ";"), false
	db.each(file, func(r rune, f []string) {
		if f[0] == fields[0] && strings.Join(f, ";") == want {
			has[r], found = true, true
		}
	})
	if !found {
		log.Fatalf("%s lists no %s", file, want)
	}
	return has
}

func hex(s string) rune {
	n, err := strconv.ParseUint(s, 16, 21)
	if err != nil {
		log.Fatal(err)
	}
	return rune(n)
}

func sequence(s string) []rune {
	var runes []rune
	for field := range strings.FieldsSeq(s) {
		runes = append(runes, hex(field))
	}
	return runes
}

package main

import (
	"slices"
	"strings"
)

// files says where the database keeps each enumerated property.
var files = map[string]string{
	"gc":   "extracted/DerivedGeneralCategory.txt",
	"sc":   "Scripts.txt",
	"ccc":  "extracted/DerivedCombiningClass.txt",
	"bc":   "extracted/DerivedBidiClass.txt",
	"jt":   "extracted/DerivedJoiningType.txt",
	"InSC": "IndicSyllabicCategory.txt",
}

func (db *database) property(name string) []string { return db.enumerated(name, files[name]) }

func writeProperties(w *source, db *database) {
	w.printf("// Version is the release of Unicode that every table here comes from.\nconst Version = %q\n\n", version)

	for _, name := range []string{"gc", "sc", "ccc", "bc", "jt", "InSC"} {
		writeRuns(w, strings.ToLower(name), db.values[name], db.property(name))
	}
	writeBinary(w, "dep", db.having("PropList.txt", "Deprecated"))
	writeBinary(w, "ignorable", db.having("DerivedCoreProperties.txt", "Default_Ignorable_Code_Point"))

	long := make([]string, 0, len(db.values["sc"]))
	for _, f := range db.records("PropertyValueAliases.txt") {
		if f[0] == "sc" {
			long = append(long, strings.ReplaceAll(f[2], "_", " "))
		}
	}
	w.printf("var scriptNames = []string{")
	list(w, "%q", 6, long)
	w.printf("}\n\n")

	controls := map[rune][]rune{}
	db.each("NameAliases.txt", func(r rune, f []string) {
		if _, named := controls[r]; !named && (f[1] == "control" || f[1] == "figment") {
			controls[r] = []rune(f[0])
		}
	})
	writeMapping(w, "controlNames", controls)

	var jamo []string
	for _, f := range db.records("Jamo.txt") {
		jamo = append(jamo, f[1])
	}
	w.printf("var jamoNames = []string{")
	list(w, "%q", 14, jamo)
	w.printf("}\n")
}

func writeBinary(w *source, name string, has []bool) {
	values := make([]string, codePoints)
	for r := range values {
		if values[r] = "N"; has[r] {
			values[r] = "Y"
		}
	}
	writeRuns(w, name, []string{"N", "Y"}, values)
}

func writeRuns(w *source, name string, names, values []string) {
	var runs []int
	for r, value := range values {
		if r == 0 || value != values[r-1] {
			runs = append(runs, r<<8|slices.Index(names, value))
		}
	}
	w.printf("var %sProperty = property{\nvalues: []string{", name)
	list(w, "%q", 8, names)
	w.printf("},\nruns: []run{")
	list(w, "%#x", 10, runs)
	w.printf("},\n}\n\n")
}

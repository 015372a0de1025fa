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

// chinese adds what OpenCC knows, which is nothing for the first edition.
func (db *unihan) chinese(cc *openCC) han {
	in := repertoire{}
	for r := '\u4E00'; r <= '\u9FFF'; r++ {
		in.add(r)
	}
	for r := range db.fields["kTGH"] {
		in.add(r)
		for _, traditional := range mentioned(db.fields["kTraditionalVariant"][r]) {
			in.add(traditional)
		}
	}
	isStandardSimplified := func(r rune) bool { return db.fields["kTGH"][r] != "" }
	isCommonTraditional := func(r rune) bool {
		code := db.fields["kBigFive"][r]
		return "A440" <= code && code <= "C67E" // the frequently used characters
	}
	equivalent := db.links(in, "kSimplifiedVariant", "kTraditionalVariant", "kZVariant", "kSemanticVariant")
	for _, more := range []links{cc.traditional, cc.simplified, cc.taiwan, cc.hongKong} {
		equivalent.add(in, more, func(rune) bool { return true })
	}
	// Japan writes 欠 for 缺, but in Chinese those are two words.
	equivalent.add(in, cc.japan, func(r rune) bool { return !isStandardSimplified(r) && !isCommonTraditional(r) })
	// Each further form multiplies the names to provision, so rare ones are only reserved.
	simplified, traditional := db.links(in, "kSimplifiedVariant"), db.links(in, "kTraditionalVariant")
	for r, forms := range cc.simplified {
		// OpenCC's usual form replaces those that the standard dropped: 托 and not 讬.
		if usual := forms[0]; in[r] && isStandardSimplified(usual) {
			simplified[r] = append(slices.DeleteFunc(simplified[r], func(form rune) bool { return !isStandardSimplified(form) }), usual)
		}
	}
	traditional.add(in, cc.taiwanese(), isCommonTraditional)
	return han{
		Repertoire:  in.toml(),
		Equivalent:  sets(equivalent),
		Simplified:  forms(simplified, isStandardSimplified),
		Traditional: forms(traditional, isCommonTraditional),
	}
}

func (db *unihan) japanese() han {
	in := repertoire{}
	for _, field := range []string{"kJis0", "kJoyoKanji", "kJinmeiyoKanji"} {
		for r := range db.fields[field] {
			if ucd.Script(r) == "Hani" && r > '\u3007' {
				in.add(r)
			}
		}
	}
	return han{
		Repertoire: in.toml(),
		Equivalent: sets(db.links(in, "kJoyoKanji", "kJinmeiyoKanji", "kZVariant")),
		Standard:   forms(db.links(in, "kJinmeiyoKanji"), func(rune) bool { return false }),
	}
}

func quote(chars ...rune) string {
	quoted := make([]string, len(chars))
	for i, r := range chars {
		quoted[i] = `"` + string(r) + `"`
	}
	return strings.Join(quoted, ", ")
}

func (in repertoire) toml() string {
	var items []string
	chars := slices.Sorted(maps.Keys(in))
	for len(chars) > 0 {
		n := 1
		for n < len(chars) && chars[n] == chars[n-1]+1 {
			n++
		}
		if n == 1 {
			items = append(items, quote(chars[0]))
		} else {
			items = append(items, fmt.Sprintf(`"%c..%c"`, chars[0], chars[n-1]))
		}
		chars = chars[n:]
	}
	return lines(items, 10)
}

func lines(items []string, perLine int) string {
	var out []string
	for line := range slices.Chunk(items, perLine) {
		out = append(out, "  "+strings.Join(line, ", ")+",")
	}
	return strings.Join(out, "\n")
}

// sets lists the characters that are linked, directly or through others, so
// that the mappings are symmetric and transitive.
func sets(links links) string {
	neighbours := map[rune][]rune{}
	for r, others := range links {
		for _, other := range others {
			neighbours[r], neighbours[other] = append(neighbours[r], other), append(neighbours[other], r)
		}
	}
	var items []string
	placed := map[rune]bool{}
	for _, r := range slices.Sorted(maps.Keys(neighbours)) {
		var set []rune
		for queue := []rune{r}; len(queue) > 0; queue = queue[1:] {
			if next := queue[0]; !placed[next] {
				placed[next], set, queue = true, append(set, next), append(queue, neighbours[next]...)
			}
		}
		if slices.Sort(set); len(set) > 1 {
			items = append(items, "["+quote(set...)+"]")
		}
	}
	return lines(items, 5)
}

// forms lists recommended forms. Whether a character is one of its own is left
// to stays, since Unihan calls even 电 a traditional form of itself.
func forms(links links, stays func(rune) bool) string {
	var out []string
	for _, r := range slices.Sorted(maps.Keys(links)) {
		chars := slices.DeleteFunc(links[r], func(form rune) bool { return form == r })
		if len(chars) == 0 || stays(r) {
			chars = append(chars, r)
		}
		slices.Sort(chars)
		switch chars = slices.Compact(chars); {
		case len(chars) > 1:
			out = append(out, quote(r)+" = ["+quote(chars...)+"]")
		case chars[0] != r:
			out = append(out, quote(r)+" = "+quote(chars...))
		}
	}
	return strings.Join(out, "\n")
}

package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xdg-go/stringprep"
	"golang.org/x/text/unicode/norm"
)

// blockSize is that of the two-stage table that ucd.Lookup reads.
const blockSize = 128

// flags collects the names of the ucd.Flags of each code point.
type flags [][]string

func (f flags) add(name string, has func(rune) bool) {
	for r := range f {
		if has(rune(r)) {
			f[r] = append(f[r], name)
		}
	}
}

func writeIDNA(w *source, db *database) {
	gc, sc := db.property("gc"), db.property("sc")
	set := make(flags, codePoints)
	set.add("Mark", func(r rune) bool { return gc[r][0] == 'M' })
	set.add("Greek", func(r rune) bool { return sc[r] == "Grek" })
	set.add("Hebrew", func(r rune) bool { return sc[r] == "Hebr" })
	set.add("HanOrKana", func(r rune) bool { return sc[r] == "Hani" || sc[r] == "Hira" || sc[r] == "Kana" })

	writeNormalization(w, db, set)
	writeUTS46(w, db, set)
	writeNameprep(w, db, set)

	idna, bc, jt, ccc := derive(db, gc), db.property("bc"), db.property("jt"), db.property("ccc")
	writeTrie(w, func(r rune) string {
		bidi := bc[r]
		if !slices.Contains([]string{"L", "R", "AL", "AN", "EN", "ES", "CS", "ET", "ON", "BN", "NSM"}, bidi) {
			bidi = "Other"
		}
		names := "0"
		if len(set[r]) > 0 {
			names = strings.Join(set[r], "|")
		}
		return fmt.Sprintf("{%s, Bidi%s, %s, '%s', %s}", names, bidi, idna[r], jt[r], ccc[r])
	})
}

// derive computes the property of RFC 5892, section 3.
func derive(db *database, gc []string) []string {
	// This property is true of what sections 2.2 and 2.3 call unstable or
	// default ignorable. White space and noncharacters are not letters.
	unstable := db.having("DerivedNormalizationProps.txt", "Changes_When_NFKC_Casefolded")
	noncharacter := db.having("PropList.txt", "Noncharacter_Code_Point")
	joinControl := db.having("PropList.txt", "Join_Control")
	hangul := db.enumerated("hst", "HangulSyllableType.txt")
	ignorableBlock := make([]bool, codePoints)
	db.each("Blocks.txt", func(r rune, f []string) {
		ignorableBlock[r] = slices.Contains([]string{
			"Combining Diacritical Marks for Symbols", "Musical Symbols", "Ancient Greek Musical Notation",
		}, f[0])
	})

	derived := make([]string, codePoints)
	for i := range derived {
		switch r := rune(i); {
		case exception(r) != "":
			derived[r] = exception(r)
		case gc[r] == "Cn" && !noncharacter[r]:
			derived[r] = "Unassigned"
		case r == '-':
			derived[r] = "PValid"
		case joinControl[r]:
			derived[r] = "ContextJ"
		case unstable[r], ignorableBlock[r], hangul[r] == "L", hangul[r] == "V", hangul[r] == "T":
			derived[r] = "Disallowed"
		case slices.Contains([]string{"Ll", "Lu", "Lo", "Nd", "Lm", "Mn", "Mc"}, gc[r]):
			derived[r] = "PValid"
		default:
			derived[r] = "Disallowed"
		}
	}
	return derived
}

// exception is the table of RFC 5892, section 2.6.
func exception(r rune) string {
	switch r {
	case 0xDF, 0x3C2, 0x6FD, 0x6FE, 0xF0B, 0x3007:
		return "PValid"
	case 0xB7, 0x375, 0x5F3, 0x5F4, 0x30FB:
		return "ContextO"
	case 0x640, 0x7FA, 0x302E, 0x302F, 0x3031, 0x3032, 0x3033, 0x3034, 0x3035, 0x303B:
		return "Disallowed"
	}
	if 0x660 <= r && r <= 0x669 || 0x6F0 <= r && r <= 0x6F9 {
		return "ContextO"
	}
	return ""
}

func writeNormalization(w *source, db *database, set flags) {
	const file = "DerivedNormalizationProps.txt"
	no, maybe := db.having(file, "NFC_QC", "N"), db.having(file, "NFC_QC", "M")
	set.add("NFCNo", func(r rune) bool { return no[r] })
	set.add("NFCMaybe", func(r rune) bool { return maybe[r] })

	decompositions := map[rune][]rune{}
	var compositions []uint64
	db.each("UnicodeData.txt", func(r rune, f []string) {
		if f[4] == "" || f[4][0] == '<' {
			return
		}
		parts := sequence(f[4])
		decompositions[r] = parts
		if !no[r] {
			compositions = append(compositions, uint64(parts[0])<<42|uint64(parts[1])<<21|uint64(r))
		}
	})
	set.add("decomposes", func(r rune) bool { return decompositions[r] != nil })
	writeMapping(w, "decompositions", decompositions)
	slices.Sort(compositions)
	w.printf("var compositions = []composition{")
	list(w, "%#x", 6, compositions)
	w.printf("}\n\n")
}

// writeUTS46 writes the non-transitional mapping, with the STD3 rules.
func writeUTS46(w *source, db *database, set flags) {
	mapping, disallowed := map[rune][]rune{}, make([]bool, codePoints)
	db.each("idna/IdnaMappingTable.txt", func(r rune, f []string) {
		switch f[0] {
		case "mapped":
			mapping[r] = sequence(f[1])
		case "ignored":
			mapping[r] = []rune{}
		default:
			disallowed[r] = strings.HasPrefix(f[0], "disallowed")
		}
	})
	set.add("UTS46Mapped", func(r rune) bool { return mapping[r] != nil })
	set.add("UTS46Disallowed", func(r rune) bool { return disallowed[r] })
	writeMapping(w, "uts46Mapping", mapping)
}

// writeNameprep folds tables B.1 and B.2 of RFC 3454 and the compatibility
// decompositions of Unicode 3.2 into one mapping, so that NFC can finish the
// job. Normalization is stable from Unicode 4.1 on, so that of x/text serves
// once the earlier corrections are undone.
func writeNameprep(w *source, db *database, set flags) {
	uncorrected := map[rune][]rune{}
	db.each("NormalizationCorrections.txt", func(r rune, f []string) {
		if f[2] != "3.2.0" {
			uncorrected[r] = sequence(f[0])
		}
	})
	mapping := map[rune][]rune{}
	for r := range rune(codePoints) {
		if stringprep.TableA1.Contains(r) || stringprep.TableC5.Contains(r) {
			continue
		}
		to := []rune{r}
		// The library's B.1 lacks U+1806.
		if _, dropped := stringprep.TableB1.Map(r); dropped || r == 0x1806 {
			to = nil
		} else if folded, ok := stringprep.TableB2.Map(r); ok {
			to = folded
		} else if old, ok := uncorrected[r]; ok {
			to = old
		}
		if s := norm.NFKC.String(string(to)); s != string(r) {
			mapping[r] = append([]rune{}, []rune(s)...)
		}
	}
	set.add("NameprepMapped", func(r rune) bool { return mapping[r] != nil })
	set.add("NameprepUnassigned", stringprep.TableA1.Contains)
	set.add("NameprepProhibited", prohibited)
	set.add("NameprepRandAL", stringprep.TableD1.Contains)
	set.add("NameprepL", stringprep.TableD2.Contains)
	writeMapping(w, "nameprepMapping", mapping)
}

// prohibited is RFC 3491, section 5, with the STD3 rule of RFC 3490, section 4.1.
func prohibited(r rune) bool {
	if r < 0x80 {
		return !strings.ContainsRune("-0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", r)
	}
	return slices.ContainsFunc([]stringprep.Set{
		stringprep.TableC1_2, stringprep.TableC2_2, stringprep.TableC3, stringprep.TableC4, stringprep.TableC5,
		stringprep.TableC6, stringprep.TableC7, stringprep.TableC8, stringprep.TableC9,
	}, func(s stringprep.Set) bool { return s.Contains(r) })
}

func writeMapping(w *source, name string, m map[rune][]rune) {
	keys := slices.Sorted(maps.Keys(m))
	var text []rune
	offsets := []int{0}
	for _, r := range keys {
		text = append(text, m[r]...)
		offsets = append(offsets, offsets[len(offsets)-1]+len(string(m[r])))
	}
	w.printf("var %s = mapping{\nfrom: []rune{", name)
	list(w, "%#x", 14, keys)
	w.printf("},\noffsets: []uint16{")
	list(w, "%d", 16, offsets)
	w.printf("},\ntext: \"\"")
	for chunk := range slices.Chunk(text, 24) {
		w.printf(" +\n%+q", string(chunk))
	}
	w.printf(",\n}\n\n")
}

// writeTrie stores each distinct literal, and each distinct block of them, once.
func writeTrie(w *source, literal func(rune) string) {
	var chars []string
	var index []int
	var blocks []int
	charNumbers, blockNumbers := map[string]int{}, map[[blockSize]int]int{}
	for first := rune(0); first < codePoints; first += blockSize {
		var block [blockSize]int
		for i := range block {
			char := literal(first + rune(i))
			if _, seen := charNumbers[char]; !seen {
				charNumbers[char] = len(chars)
				chars = append(chars, char)
			}
			block[i] = charNumbers[char]
		}
		if _, seen := blockNumbers[block]; !seen {
			blockNumbers[block] = len(blockNumbers)
			blocks = append(blocks, block[:]...)
		}
		index = append(index, blockNumbers[block])
	}
	w.printf("const blockSize = %d\n\nvar chars = [...]Char{", blockSize)
	list(w, "%s", 1, chars)
	w.printf("}\n\nvar blockIndex = [...]uint16{")
	list(w, "%d", 32, index)
	w.printf("}\n\nvar blocks = [...]uint16{")
	list(w, "%d", 32, blocks)
	w.printf("}\n")
}

package ianatext

// People fill the recommended and blocked columns in two ways: with variants, or
// with a mark that is about the row's variants. An x may be either.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/idnvar/idnvar/tables/internal/roster"
)

// A mark is what a cell may say instead of naming variants.
type mark struct {
	yes  bool
	sure bool // nobody would mean it as letters
}

func markOf(cell string) (mark, bool) {
	lower := strings.ToLower(strings.TrimSuffix(norm.NFC.String(cell), "\uFE0F"))
	among := func(words string) bool { return slices.Contains(strings.Fields(words), lower) }
	switch {
	case among("yes true ok wahr oui vrai sí sì sim tak да + * ✓ ✔ ☑ ☒ ✅ √"):
		return mark{yes: true, sure: true}, true
	case among("no false nein falsch non faux não nee nej nie нет ✗ ✘ ☐ ❌"):
		return mark{sure: true}, true
	case among("x y j ja si 1 是"):
		return mark{yes: true, sure: cell != lower}, true // no name holds a capital
	case among("n 0 否"):
		return mark{sure: cell != lower}, true
	}
	return mark{}, false
}

// A tally counts what the cells of one column look like.
type tally struct{ letters, sure, doubtful int }

func (t *tally) add(cell string, row rowText) {
	switch m, ok := markOf(cell); {
	case isBlank(cell):
	case !ok:
		t.letters++
	case m.sure:
		t.sure++
	case row.mayMark(cell):
		t.doubtful++
	}
}

func (t tally) holdsMarks() bool { return t.letters == 0 && (t.sure > 0 || t.doubtful > 1) }

// A rowText is the cells of a row that a mark could be about.
type rowText struct{ subject, variants string }

// mayMark reports whether a cell that could be letters could well be a mark. It
// needs variants to mark, and ñ may simply recommend n.
func (t rowText) mayMark(cell string) bool {
	return t.variants != "" && !slices.Contains(strings.FieldsFunc(t.variants, partsVariants), cell) &&
		!strings.HasPrefix(norm.NFD.String(t.subject), cell)
}

// readMark reports whether a cell in a column of variants is a mark, and what it says.
func (s *sheetReader) readMark(cell string, column int, row rowText, line int) (isMark, yes bool, err error) {
	m, ok := markOf(cell)
	role, t := s.roles[column], s.tallies[column]
	switch {
	case !ok || role == variantsColumn && (!m.sure || len(cell) == 1):
		return false, false, nil
	case role == variantsColumn && m.yes:
		return false, false, errors.New("it is a mark, and the column needs the variants themselves")
	case m.sure || t.holdsMarks():
	case !row.mayMark(cell):
		return false, false, nil
	case t.letters == 0:
		return false, false, errors.New("it may be a mark or a variant; write yes or no, or the variant's U+ code")
	default:
		s.warnings.Add(line, fmt.Sprintf("%q in column %d was read as a variant, not as a mark", cell, column+1), "Write yes or no, or the variant's U+ code.")
		return false, false, nil
	}
	if m.yes && row.variants == "" {
		return false, false, errors.New("it is a mark, but the row has no variants for it to mark")
	}
	s.warnOnce(markKind+kind(column), line, fmt.Sprintf("%q and the like in column %d were read as marks for the row's variants, not as letters", cell, column+1),
		"To be exact, name the variants in that column, and leave it empty where there are none.")
	return true, m.yes, nil
}

// applyMarks gives the allocatable variants of a row the role of the column that said yes.
func applyMarks(variants []roster.Variant, said role) {
	for i, v := range variants {
		if v.Recommended == 0 && !v.Blocked {
			variants[i] = said.variant(v.Chars)
		}
	}
}

package xlsx

// excelize ends a sheet at the first fault in its XML, and gives an empty cell for
// one that it cannot resolve, both in silence. So a workbook is first read through
// once, which also bounds what excelize will build in memory.

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	elementSize = 16        // the least that an element counts towards the limit
	maxTexts    = 4_000_000 // shared strings. Cells that use more would pass any limit of size
	maxSheets   = 1000
)

var errTooManyTexts = errors.New("the workbook has more than the limit of 4,000,000 different texts: " + saveAsCSV)

type inspection struct {
	limit, elements int
	texts, needed   int // how many shared strings there are, and the cells call for

	// Of the part that is being read:
	at           place
	empty, zeros []place // formulas with no result, and with that which writers put in its place
	calculated   bool    // some formula has another
}

// A place counts from 1.
type place struct{ row, column int }

func inspect(ctx context.Context, data []byte, limit int) (*workbook, error) {
	all, err := unpack(data, limit)
	if err != nil {
		return nil, err
	}
	if err := glanceAtTexts(all); err != nil {
		return nil, err
	}
	c, err := decode[contents](all, bookPart)
	if err != nil {
		return nil, err
	}
	if len(c.Sheets) > maxSheets {
		return nil, fmt.Errorf("the workbook has more than the limit of %d sheets: %s", maxSheets, saveAsCSV)
	}
	linked, err := decode[links](all, linksPart)
	if err != nil {
		return nil, err
	}

	in, kept, w := inspection{limit: limit}, parts{}, &workbook{sheets: c.Sheets, limit: limit}
	keep := func(name string) error {
		if kept[name] != nil {
			return damaged(fmt.Errorf("%s is used twice", name))
		}
		err := in.part(ctx, all, name)
		if err == nil {
			kept[name], w.largest = all[name], max(w.largest, all[name].UncompressedSize64)
		}
		return err
	}
	for _, name := range []string{"[content_types].xml", "_rels/.rels", linksPart, "xl/styles.xml", textsPart} {
		if all[name] != nil {
			if err := keep(name); err != nil {
				return nil, err
			}
		}
	}
	for i, s := range c.Sheets {
		if err := keep(linked.partOf(s.Link)); err != nil {
			return nil, err
		}
		w.sheets[i].uncalculated = in.uncalculated(c.Calculation.OnLoad)
	}
	if in.needed > in.texts {
		return nil, damaged(errors.New("the text of a cell is missing"))
	}
	w.archive, err = kept.repack(c)
	return w, err
}

// glanceAtTexts refuses too many shared strings without parsing them, which would take seconds.
// It may count too few, so they are counted again when they are parsed.
func glanceAtTexts(all parts) error {
	if all[textsPart] == nil {
		return nil
	}
	r, err := all.open(textsPart)
	if err != nil {
		return err
	}
	defer r.Close()
	block := make([]byte, 1<<20)
	for texts := 0; texts <= maxTexts; {
		n, err := io.ReadFull(r, block)
		if err != nil {
			return nil // the end, or a fault that the parser will name
		}
		texts += bytes.Count(block[:n], []byte("<si"))
	}
	return errTooManyTexts
}

// A cell is a c element (ECMA-376, part 1, section 18.3.1.4).
type cell struct {
	kind    string
	formula bool
	value   string
}

func (in *inspection) part(ctx context.Context, all parts, name string) error {
	r, err := all.open(name)
	if err != nil {
		return err
	}
	defer r.Close()
	in.at, in.empty, in.zeros, in.calculated = place{}, nil, nil, false
	var c cell
	inValue := false
	for decoder := xml.NewDecoder(r); in.elements <= in.limit/elementSize; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return damaged(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			inValue = token.Name.Local == "v"
			err = cmp.Or(ctx.Err(), in.start(token, &c, name == textsPart))
		case xml.CharData:
			if inValue {
				c.value, inValue = string(token), false
			}
		case xml.EndElement:
			if inValue = false; token.Name.Local == "c" {
				err = in.check(c)
			}
		}
		if err != nil {
			return err
		}
	}
	return tooLarge(in.limit)
}

func (in *inspection) start(e xml.StartElement, c *cell, shared bool) (err error) {
	in.elements++
	switch e.Name.Local {
	case "row":
		row, _ := strconv.Atoi(attribute(e, "r"))
		in.at = place{row: cmp.Or(row, in.at.row+1)}
	case "c":
		*c = cell{kind: attribute(e, "t")}
		in.at.column++
		if name := attribute(e, "r"); name != "" {
			if in.at.column, _, err = excelize.CellNameToCoordinates(name); err != nil {
				return damaged(err)
			}
		}
	case "f":
		c.formula = true
	case "si":
		if shared {
			if in.texts++; in.texts > maxTexts {
				return errTooManyTexts
			}
		}
	}
	return nil
}

func (in *inspection) check(c cell) error {
	switch text := c.kind == "str" || c.kind == "inlineStr"; {
	case c.kind == "s" && c.value != "":
		index, err := strconv.ParseUint(strings.TrimSpace(c.value), 10, 30)
		if err != nil {
			return damaged(err)
		}
		in.needed = max(in.needed, int(index)+1)
	case !c.formula:
	case c.value == "" && !text:
		in.empty = append(in.empty, in.at)
	case c.value == "0" && c.kind != "b":
		in.zeros = append(in.zeros, in.at)
	default:
		in.calculated = true
	}
	return nil
}

// uncalculated returns the formulas of the last part that have no true result, row by row.
// A 0 is true if others have results, and the workbook does not ask to be calculated.
func (in *inspection) uncalculated(asked bool) []place {
	all := in.empty
	if asked || !in.calculated {
		all = append(all, in.zeros...)
	}
	slices.SortFunc(all, func(a, b place) int { return a.row - b.row })
	return all
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

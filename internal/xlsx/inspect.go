package xlsx

// excelize ends a sheet at the first fault in its XML, and gives an empty cell for
// one that it cannot resolve, both in silence. So a workbook is first read through
// once, which also bounds what excelize will build in memory.

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"
)

// elementSize is the least that an element counts towards the limit.
const elementSize = 16

type inspection struct {
	limit, elements int
	texts, needed   int // how many shared strings there are, and the cells call for
}

func inspect(data []byte, limit int) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	name := func(f *zip.File) string { return strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/")) }
	if !slices.ContainsFunc(archive.File, func(f *zip.File) bool { return name(f) == "xl/workbook.xml" }) {
		return errors.New(`this is an archive or a document, but no .xlsx workbook: unpack it, or save it as .xlsx or "CSV UTF-8"`)
	}
	room := uint64(limit)
	for _, f := range archive.File { // package zip holds each part to the size that it states
		if f.UncompressedSize64 > room {
			return tooLarge(limit)
		}
		room -= f.UncompressedSize64
	}
	in := inspection{limit: limit}
	for _, f := range archive.File {
		if ext := path.Ext(name(f)); ext != ".rels" && (ext != ".xml" || !strings.HasPrefix(name(f), "xl/")) {
			continue
		}
		if err := in.part(f, name(f) == "xl/sharedstrings.xml"); err != nil {
			return err
		}
	}
	if in.needed > in.texts {
		return damaged(errors.New("the text of a cell is missing"))
	}
	return nil
}

// A cell is a c element (ECMA-376, part 1, section 18.3.1.4).
type cell struct {
	place, kind string
	formula     bool
	value       string
}

func (in *inspection) part(f *zip.File, shared bool) error {
	r, err := f.Open()
	if err != nil {
		return damaged(err)
	}
	defer r.Close()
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
			in.elements++
			inValue = token.Name.Local == "v"
			switch token.Name.Local {
			case "c":
				c = cell{place: attribute(token, "r"), kind: attribute(token, "t")}
			case "f":
				c.formula = true
			case "si":
				if shared {
					in.texts++
				}
			}
		case xml.CharData:
			if inValue {
				c.value, inValue = string(token), false
			}
		case xml.EndElement:
			if inValue = false; token.Name.Local == "c" {
				if err := in.check(c); err != nil {
					return err
				}
			}
		}
	}
	return tooLarge(in.limit)
}

func (in *inspection) check(c cell) error {
	switch {
	case c.formula && c.value == "" && c.kind != "str" && c.kind != "inlineStr":
		return fmt.Errorf("the formula in cell %.12q has not been calculated: open the workbook and save it again", c.place)
	case c.kind == "s" && c.value != "":
		index, err := strconv.ParseUint(strings.TrimSpace(c.value), 10, 30)
		if err != nil {
			return damaged(err)
		}
		in.needed = max(in.needed, int(index)+1)
	}
	return nil
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

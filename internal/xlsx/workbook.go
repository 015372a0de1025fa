package xlsx

// excelize holds every part of a workbook in memory, pictures too, and refuses a sheet whose
// name Excel would not allow, though other programs write such names. So it is given a copy
// with only the parts that cells need, in which the sheets have plain names.

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	bookPart  = "xl/workbook.xml"
	linksPart = "xl/_rels/workbook.xml.rels"
	textsPart = "xl/sharedstrings.xml"
)

// A workbook has been inspected, and is ready for excelize.
type workbook struct {
	archive []byte
	sheets  []worksheet
	largest uint64 // of the parts, unpacked
	limit   int
}

type worksheet struct {
	Name         string `xml:"name,attr"`
	State        string `xml:"state,attr"`
	Link         string `xml:"id,attr"`
	uncalculated []place
}

// contents is a workbook's main part (ECMA-376, part 1, section 18.2.27).
type contents struct {
	Properties struct {
		Date1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets      []worksheet `xml:"sheets>sheet"`
	Calculation struct {
		OnLoad bool `xml:"fullCalcOnLoad,attr"` // the writer asks for it, having done none
	} `xml:"calcPr"`
}

type links struct {
	All []struct {
		ID     string `xml:"Id,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

// partOf returns the name of the part that a link leads to.
func (l links) partOf(id string) string {
	for _, link := range l.All {
		if link.ID == id {
			if name, absolute := strings.CutPrefix(partName(link.Target), "/"); absolute {
				return name
			}
			return path.Join("xl", partName(link.Target))
		}
	}
	return ""
}

func partName(name string) string { return strings.ToLower(strings.ReplaceAll(name, `\`, "/")) }

func plainName(sheet int) string { return strconv.Itoa(sheet + 1) }

// parts are those of an archive, by their names in lower case.
type parts map[string]*zip.File

func unpack(data []byte, limit int) (parts, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	all, room := parts{}, uint64(limit)
	for _, f := range archive.File { // package zip holds each part to the size that it states
		if f.UncompressedSize64 > room {
			return nil, tooLarge(limit)
		}
		all[partName(f.Name)], room = f, room-f.UncompressedSize64
	}
	if all[bookPart] == nil {
		return nil, errors.New(`this is an archive or a document, but no .xlsx workbook: unpack it, or save it as .xlsx or "CSV UTF-8"`)
	}
	return all, nil
}

func (p parts) open(name string) (io.ReadCloser, error) {
	if p[name] == nil {
		return nil, damaged(fmt.Errorf("it lacks %s", name))
	}
	r, err := p[name].Open()
	if err != nil {
		return nil, damaged(err)
	}
	return r, nil
}

func decode[T contents | links](p parts, name string) (value T, _ error) {
	r, err := p.open(name)
	if err != nil {
		return value, err
	}
	defer r.Close()
	if err := xml.NewDecoder(io.LimitReader(r, largePart)).Decode(&value); err != nil {
		return value, damaged(err)
	}
	return value, nil
}

// repack returns an archive of the parts, without unpacking them, and with a main part of its own.
func (p parts) repack(c contents) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, f := range p {
		if err := archive.Copy(f); err != nil {
			return nil, damaged(err)
		}
	}
	w, err := archive.Create(bookPart)
	if err != nil {
		return nil, err
	}
	fmt.Fprintf(w, `<workbook xmlns="%s" xmlns:r="%s"><workbookPr date1904="%t"/><sheets>`,
		excelize.NameSpaceSpreadSheet.Value, excelize.SourceRelationship.Value, c.Properties.Date1904)
	for i, s := range c.Sheets {
		fmt.Fprintf(w, `<sheet name="%[1]s" sheetId="%[1]s" r:id="%[2]s"/>`, plainName(i), html.EscapeString(s.Link))
	}
	fmt.Fprint(w, "</sheets></workbook>")
	err = archive.Close()
	return out.Bytes(), err
}

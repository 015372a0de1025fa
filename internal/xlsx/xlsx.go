// Package xlsx reads the cells of an Excel workbook, as Excel would save them in
// CSV. It is the only package that links excelize.
package xlsx

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A Sheet is a worksheet that has something in it.
type Sheet struct {
	Name   string
	Hidden bool
	// Cells has row n at index n-1. A number is as its format shows it, so 627 in
	// the format 0000 is "0627". A formula is its last result.
	Cells [][]string
}

// Is reports whether a file that begins with head is for [Read]: it is a ZIP
// archive, as every workbook is. Four bytes are enough.
func Is(head []byte) bool { return bytes.HasPrefix(head, []byte("PK\x03\x04")) }

// Read returns the sheets of a workbook in their order, without the empty ones.
// Neither its parts, unpacked, nor its cells may take more than limit bytes. An
// error does not name the file.
func Read(data []byte, limit int) (sheets []Sheet, err error) {
	if err := inspect(data, limit); err != nil {
		return nil, err
	}
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts the indexes in a file
			sheets, err = nil, damaged(fmt.Errorf("%v", cause))
		}
	}()
	// With equal limits, excelize writes no temporary file.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: int64(limit), UnzipXMLSizeLimit: int64(limit)})
	if err != nil {
		return nil, damaged(err)
	}
	defer book.Close()

	r := reader{book: book, limit: limit}
	for _, name := range book.GetSheetList() {
		cells, err := r.cells(name)
		if err != nil {
			return nil, err
		}
		visible, err := book.GetSheetVisible(name)
		if err != nil {
			return nil, damaged(err)
		}
		if len(cells) > 0 {
			sheets = append(sheets, Sheet{Name: name, Hidden: !visible, Cells: cells})
		}
	}
	if len(sheets) == 0 {
		return nil, errors.New("the workbook is empty")
	}
	return sheets, nil
}

type reader struct {
	book        *excelize.File
	size, limit int
}

// cells is excelize's GetRows with a bound, since a few bytes can name a far
// column or repeat a long text, and without its silence about errors.
func (r *reader) cells(sheet string) ([][]string, error) {
	const overhead = 16 // of a row or a cell in memory
	rows, err := r.book.Rows(sheet)
	if err != nil {
		return nil, damaged(err)
	}
	var cells [][]string
	filled := 0
	for err == nil && r.size <= r.limit && rows.Next() {
		var row []string
		row, err = rows.Columns()
		r.size += overhead
		for _, cell := range row {
			r.size += overhead + len(cell)
		}
		if cells = append(cells, row); slices.ContainsFunc(row, func(cell string) bool { return strings.TrimSpace(cell) != "" }) {
			filled = len(cells)
		}
	}
	if err = cmp.Or(err, rows.Close()); err != nil {
		return nil, damaged(err)
	}
	if r.size > r.limit {
		return nil, tooLarge(r.limit)
	}
	return cells[:filled], nil
}

func damaged(cause error) error {
	return fmt.Errorf("the workbook is damaged or cut short (%.100q): open it and save it again", cause.Error())
}

func tooLarge(limit int) error {
	return fmt.Errorf(`the workbook unpacks to more than the limit of %d MiB: save the sheet as "CSV UTF-8"`, limit>>20)
}

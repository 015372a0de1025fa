// Package xlsx reads the cells of an Excel workbook, as Excel would save them in
// CSV. It is the only package that links excelize.
package xlsx

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/idnvar/idnvar/internal/sheet"
)

// largePart is the size from which excelize reads a part from a temporary file. In memory,
// it takes ten times the size of a workbook's texts.
const largePart = 4 << 20

// Read returns the sheets of a workbook in their order, without the empty ones.
// Neither its parts, unpacked, nor its cells may take more than limit bytes. An
// error does not name the file.
func Read(ctx context.Context, data []byte, limit int) ([]sheet.Sheet, error) {
	book, err := inspect(ctx, data, limit)
	if err != nil {
		return nil, err
	}
	if book.largest > largePart {
		if folder, err := os.MkdirTemp("", "idnvar-"); err == nil {
			defer os.RemoveAll(folder)
			defer context.AfterFunc(ctx, func() { emptyFiles(folder) })()
			sheets, err := book.read(ctx, excelize.Options{UnzipXMLSizeLimit: largePart, TmpDir: folder})
			if ctx.Err() != nil {
				return nil, ctx.Err()
			} else if !errors.Is(err, errNoRoom) {
				return sheets, err
			}
		}
	}
	return book.read(ctx, excelize.Options{UnzipXMLSizeLimit: int64(limit)})
}

// emptyFiles stops excelize, which takes no context, and reads all the shared strings in one call.
func emptyFiles(folder string) {
	files, _ := os.ReadDir(folder)
	for _, file := range files {
		_ = os.Truncate(filepath.Join(folder, file.Name()), 0) // or else it stops a little later
	}
}

var errNoRoom = errors.New("the temporary folder is full")

func (w *workbook) read(ctx context.Context, o excelize.Options) (sheets []sheet.Sheet, err error) {
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts the indexes in a file
			sheets, err = nil, damaged(fmt.Errorf("%v", cause))
		}
	}()
	o.UnzipSizeLimit = 2 * int64(w.limit) // it has been checked
	book, err := excelize.OpenReader(bytes.NewReader(w.archive), o)
	if err != nil {
		return nil, damaged(err)
	}
	defer book.Close()

	r := reader{book: book, limit: w.limit}
	for i, s := range w.sheets {
		cells, err := r.cells(ctx, plainName(i), s.uncalculated)
		// If excelize could not write a text to its file, it gives an empty cell and no error.
		if o.TmpDir != "" && os.WriteFile(filepath.Join(o.TmpDir, plainName(i)), make([]byte, 64<<10), 0o600) != nil {
			return nil, errNoRoom
		}
		if err != nil {
			return nil, err
		}
		if len(cells) > 0 {
			sheets = append(sheets, sheet.Sheet{Name: s.Name, Hidden: s.State != "" && s.State != "visible", Cells: cells})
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
func (r *reader) cells(ctx context.Context, name string, uncalculated []place) ([][]string, error) {
	const overhead = 16 // of a row or a cell in memory
	rows, err := r.book.Rows(name)
	if err != nil {
		return nil, damaged(err)
	}
	var cells [][]string
	filled := 0
	for err == nil && ctx.Err() == nil && r.size <= r.limit && rows.Next() {
		var row []string
		row, err = rows.Columns()
		for ; len(uncalculated) > 0 && uncalculated[0].row <= len(cells)+1; uncalculated = uncalculated[1:] {
			if column := uncalculated[0].column; column <= len(row) {
				row[column-1] = sheet.Uncalculated
			}
		}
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
	return cells[:filled], ctx.Err()
}

func damaged(cause error) error {
	return fmt.Errorf("the workbook is damaged or cut short (%.100q): open it and save it again", cause.Error())
}

const saveAsCSV = `save the sheet as "CSV UTF-8"`

func tooLarge(limit int) error {
	return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB: %s", limit>>20, saveAsCSV)
}

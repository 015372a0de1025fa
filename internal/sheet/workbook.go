package sheet

import (
	"bytes"
	"fmt"
	"strconv"
)

// A Sheet is a worksheet that has something in it.
type Sheet struct {
	Name   string
	Hidden bool
	// Cells has row n at index n-1. A number is as its format shows it, so 627 in
	// the format 0000 is "0627". A formula is its last result, or [Uncalculated].
	Cells [][]string
}

// Uncalculated stands for a formula that a program wrote, and no spreadsheet has worked out.
const Uncalculated = "#UNCALCULATED!"

// UncalculatedAt is the error for such a cell, if it is needed. Rows and columns count from 1.
func UncalculatedAt(row, column int) error {
	name := strconv.Itoa(row)
	for ; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return fmt.Errorf("the formula in cell %s has not been calculated: open the workbook, recalculate it and save it again", name)
}

// IsWorkbook reports whether a file that begins with head is a ZIP
// archive, as every workbook is. Four bytes are enough.
func IsWorkbook(head []byte) bool { return bytes.HasPrefix(head, []byte("PK\x03\x04")) }

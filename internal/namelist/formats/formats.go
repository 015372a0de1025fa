// Package formats lets package namelist read workbooks and DNS zone files. Import it for
// that effect alone.
package formats

import (
	"github.com/idnvar/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/internal/xlsx"
)

func init() {
	f := &namelist.Formats
	f.Workbook, f.IsZoneFile, f.ZoneFile = xlsx.Read, isZoneFile, openZoneFile
}

package tablefile

import (
	"bytes"
	"context"
	"regexp"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/ianatext"
	"github.com/idnvar/idnvar/tables/internal/report"
	"github.com/idnvar/idnvar/tables/internal/webpage"
	"github.com/idnvar/idnvar/tables/lgr"
)

// Options say what a file may not say for itself. The zero value suits most.
type Options struct {
	// Language is given to a table that names no language.
	Language language.Tag
	// Encoding names a legacy code page, such as "windows-1252". UTF-8, UTF-16
	// and an encoding that XML or HTML declares need no naming.
	Encoding string
}

// Read reads the table in a file. If the file could be read but is not a sound
// table, the error is a [tables.Mistakes].
func Read(ctx context.Context, path string, options Options) (*tables.Table, []tables.Warning, error) {
	data, err := textfile.ReadFile(ctx, path, tables.MaxFileSize)
	if err != nil {
		return nil, nil, err
	}
	return Parse(path, data, options)
}

// Parse is [Read] for a file's content. Its name is only for messages.
func Parse(file string, data []byte, options Options) (*tables.Table, []tables.Warning, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) && bytes.Contains(data, []byte("xl/workbook.xml")) {
		// The library that reads one is too large to give to every registry.
		return nil, nil, tables.Mistakes{{
			File: file, Problem: "this is an Excel workbook, which a zone or a program cannot use as it is",
			Fix: "Convert it with idnvar table import, and name the TOML file instead.",
		}}
	}
	log := report.Log[tables.Mistake]{File: file}
	text, ok := log.Decode(data, options.Encoding, tables.MaxFileSize)
	if !ok {
		return nil, nil, tables.Mistakes(log.List())
	}
	var (
		table    *tables.Table
		warnings []tables.Warning
		err      error
	)
	switch {
	case isXML(text):
		table, warnings, err = lgr.ParseLenient(file, text)
	case isTOML(text):
		table, err = tables.Parse(file, text)
	default:
		table, warnings, err = ianatext.Parse(file, text)
	}
	if err != nil {
		return nil, warnings, err
	}
	return table, complete(table, warnings, options), nil
}

// ParseRows is [Parse] for the cells of a spreadsheet that the caller has read, as
// from a workbook.
func ParseRows(file string, cells [][]string, options Options) (*tables.Table, []tables.Warning, error) {
	table, warnings, err := ianatext.ParseRows(file, cells)
	if err != nil {
		return nil, warnings, err
	}
	return table, complete(table, warnings, options), nil
}

// complete does what is the same for every format, and returns all the warnings.
func complete(table *tables.Table, warnings []tables.Warning, options Options) []tables.Warning {
	if strings.HasPrefix(table.File, "builtin/") { // which is how a built-in table is known
		table.File = "./" + table.File
	}
	have := table.Meta.Languages
	if options.Language != language.Und && (len(have) == 0 || len(have) == 1 && have[0] == language.Und) {
		table.Meta.Languages = []language.Tag{options.Language}
	}
	if w, ok := newerUnicode(table); ok {
		warnings = append(warnings, w)
	}
	return warnings
}

// isXML reports whether text is XML other than a web page.
func isXML(text []byte) bool {
	if !bytes.HasPrefix(bytes.TrimSpace(text), []byte("<")) {
		return false
	}
	root := regexp.MustCompile(`(?s)^(?:[\s\pZ]|<\?.*?\?>|<!--.*?-->|<![^>]*>)*<(?:[\w.-]+:)?([\w.-]+)`).FindSubmatch(text)
	if root != nil && (bytes.EqualFold(root[1], []byte("lgr")) || string(root[1]) == "idntable") {
		return true
	}
	return !webpage.Is(text)
}

// isTOML reports whether the first line that says anything is an assignment or a
// header, or any line sets a key that no other format has.
func isTOML(text []byte) bool {
	first := true
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		if len(line) == 0 || line[0] == '#' {
			continue
		}
		key, _, assigns := bytes.Cut(line, []byte("="))
		switch word := string(bytes.ToLower(bytes.Trim(key, "\"' \t\u00A0[]"))); word {
		case "format", "repertoire", "equivalent":
			if assigns {
				return true
			}
		case "language", "version", "description", "recommended", "entry":
			if first && (assigns || line[0] == '[') && !bytes.Contains(text, []byte("\nU+")) {
				return true
			}
		}
		first = false
	}
	return false
}

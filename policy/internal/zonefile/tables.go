package zonefile

// This file reads the lists of tables in a zone file.

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/internal/tomlfile"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/tablefile"
)

const (
	maxZoneTables = 1000 // in all the lists of a file together
	lookalikes    = "lookalikes"
)

// A tableEntry says where a table comes from. Equal entries are read once.
type tableEntry struct {
	builtin, file string
	options       tablefile.Options
	related       bool
}

// readTables returns the tables of a list that could be read, and those
// whose variants are blocked. The key says where the list is, as a [Mistake] does.
func (f *reader) readTables(ctx context.Context, key string, list tomlfile.Value) (all, blocked []*tables.Table) {
	items := list.List()
	if f.tables += len(items); f.tables > maxZoneTables {
		list.Fault(fmt.Sprintf("the zone has %d tables", f.tables), fmt.Sprintf("List at most %d.", maxZoneTables))
		return nil, nil
	}
	related := list.Key == "related"
	for _, item := range items {
		entry, block := f.readEntry(item, related)
		t := f.load(ctx, item, entry)
		if t == nil {
			continue
		}
		all, f.lists[key] = append(all, t), append(f.lists[key], item)
		if block {
			blocked = append(blocked, t)
		}
	}
	return all, blocked
}

// readEntry reads "de", "tables/de.xml" or their long form in braces. It returns a zero
// entry after reporting a mistake.
func (f *reader) readEntry(item tomlfile.Value, related bool) (entry tableEntry, block bool) {
	file := item
	entry.related = related
	if item.IsTable() {
		t := item.Table()
		defer t.Close()
		name := t.Get("builtin")
		block = !related && t.Get("variants").OneOf("allow", "block") == "block"
		if name.Exists() && !t.Get("file").Exists() {
			file = name
		} else if file, entry.options = readFileOptions(t); name.Exists() {
			name.Fault("a table is either built in or a file", `Remove "builtin" or "file".`)
		}
	}
	switch text := file.Token(); {
	case !file.IsScalar():
		return tableEntry{}, false
	case text == "":
		file.Fault("the table has no name", `Write a built-in table such as "de", or a file such as "tables/de.xml".`)
		return tableEntry{}, false
	case item.IsTable() && file.Key == "builtin", !item.IsTable() && !strings.ContainsAny(text, `./\`):
		entry.builtin = text
	case filepath.IsAbs(text):
		entry.file = text
	default:
		entry.file = filepath.Join(filepath.Dir(f.path), text)
	}
	return entry, block
}

func readFileOptions(t *tomlfile.Table) (file tomlfile.Value, options tablefile.Options) {
	file, options.Encoding = t.Require("file", `file = "tables/de.txt"`), t.Get("encoding").Token()
	if language := t.Get("language"); language.Token() != "" {
		var err error
		if options.Language, err = tables.ParseLanguage(language.Token()); err != nil {
			language.Fault(err.Error(), "Write the tag of the table's language or script.")
		}
	}
	return file, options
}

// load reads and checks a table. It returns nil after reporting why it could not.
func (f *reader) load(ctx context.Context, item tomlfile.Value, entry tableEntry) *tables.Table {
	if isLookalikes(entry.builtin) && !entry.related {
		item.Fault(fmt.Sprintf("%q relates names, and is no language", entry.builtin), fmt.Sprintf("Move it to a line of its own: related = [%.40q].", entry.builtin))
		return nil
	}
	t, known := f.loaded[entry]
	if known {
		return t
	}
	var err error
	switch {
	case entry.builtin != "":
		t, err = builtinTable(item, entry.builtin, entry.related)
	case entry.file != "":
		t, err = f.readFile(ctx, entry)
	}
	if t != nil && err == nil {
		t, err = f.checks.Table(t, entry.related)
	}
	if err != nil {
		f.reportTable(item, entry, err)
		return nil
	}
	if t != nil {
		f.loaded[entry] = t
	}
	return t
}

func (f *reader) readFile(ctx context.Context, entry tableEntry) (*tables.Table, error) {
	data, err := textfile.ReadFile(ctx, entry.file, tables.MaxFileSize)
	if err != nil {
		return nil, err
	}
	// The usual advice is --encoding, a flag that does not reach a zone's tables.
	_, err = textfile.Decode(data, entry.options.Encoding)
	if bad, ok := errors.AsType[*textfile.Error](err); ok && bad.WrongEncoding {
		const fix = `Save it as UTF-8, or name its code page in the zone file: { file = "...", encoding = "windows-1252" }.`
		return nil, tables.Mistakes{{File: entry.file, Line: bad.Line, Problem: bad.Problem, Fix: fix}}
	}
	t, warnings, err := tablefile.Parse(entry.file, data, entry.options)
	for _, w := range warnings {
		f.Warnings = append(f.Warnings, w.String())
	}
	return t, err
}

func (f *reader) reportTable(item tomlfile.Value, entry tableEntry, err error) {
	if mistakes, ok := errors.AsType[tables.Mistakes](err); ok {
		f.inTables = append(f.inTables, mistakes...)
		return
	}
	fix := "Put the table right, or remove it from the list."
	if errors.Is(err, fs.ErrNotExist) {
		fix = "Write the table's path relative to the folder of this file."
		if base := filepath.Base(entry.file); !strings.Contains(base, ".") {
			fix += fmt.Sprintf(" For a built-in table, write builtin = %.40q.", base)
		}
	}
	item.Fault(err.Error(), fix)
}

// isLookalikes reports whether name is that of the look-alikes, with or without an edition.
func isLookalikes(name string) bool {
	name, _, _ = strings.Cut(name, "@")
	return strings.EqualFold(strings.TrimSpace(name), lookalikes)
}

// builtinTable returns neither a table nor an error if it has reported the mistake.
func builtinTable(item tomlfile.Value, name string, related bool) (*tables.Table, error) {
	if isLookalikes(name) {
		return builtin.ParseLookalikes(name)
	}
	edition, err := builtin.ParseEdition(name)
	if err == nil {
		return edition.Table()
	}
	var known []string
	if related {
		known = builtin.LookalikesEditions()
	}
	for _, tag := range builtin.Languages() {
		known = append(known, tag.String())
	}
	if strings.Contains(name, "@") {
		item.Fault(err.Error(), "idnvar table list shows the editions.")
	} else {
		item.Fault(fmt.Sprintf("there is no built-in table %.40q", name),
			fmt.Sprintf("Use one of %s; or, for a file, write %.44q.", strings.Join(known, ", "), "./"+name))
	}
	return nil, nil
}

package zonefile

// This file reads the lists of tables in a zone file.

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/internal/tomlfile"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/tablefile"
)

const (
	maxZoneTables = 1000 // in all the lists of a file together
	maxAliases    = 100  // of one table
	lookalikes    = "lookalikes"
)

// A tableEntry says where a table comes from. Equal entries are read once.
type tableEntry struct {
	builtin, file string
	options       tablefile.Options
	related       bool
}

// A TableInfo is a policy.TableInfo.
type TableInfo struct {
	Parent         charprep.Name
	Table          *tables.Table
	Aliases        []string
	URL, PolicyURL string

	from tomlfile.Value
}

// A use is what the braces around a table say of its use under one parent.
type use struct {
	TableInfo
	block bool
}

// readTables gives p the tables of a list that could be read. The key says where the list
// is, as a [Mistake] does.
func (f *reader) readTables(ctx context.Context, key string, list tomlfile.Value, p *Parent) {
	items := list.List()
	if f.tables += len(items); f.tables > maxZoneTables {
		list.Fault(fmt.Sprintf("the zone has %d tables", f.tables), fmt.Sprintf("List at most %d.", maxZoneTables))
		return
	}
	related := list.Key == "related"
	for _, item := range items {
		entry, u := f.readEntry(item, related)
		t := f.load(ctx, item, entry)
		if t == nil {
			continue
		}
		f.checkLanguage(item, entry, t)
		p.Tables, f.lists[key] = append(p.Tables, t), append(f.lists[key], item)
		if u.block {
			p.Blocked = append(p.Blocked, t)
		}
		if u.Table, u.from = t, item; len(u.Aliases) > 0 || u.URL != "" || u.PolicyURL != "" {
			p.described = append(p.described, u.TableInfo)
		}
	}
}

// describe adds what the file says of a parent's tables to that of the others.
func (f *reader) describe(p Parent) {
	for _, info := range p.described {
		info.Parent = p.Name
		f.TableInfo, f.lists["table_info"] = append(f.TableInfo, info), append(f.lists["table_info"], info.from)
	}
}

// checkLanguage warns of a language that has no effect, because the file states its own.
func (f *reader) checkLanguage(item tomlfile.Value, entry tableEntry, t *tables.Table) {
	given := entry.options.Language
	if _, stated := tables.MatchLanguage(given, t.Meta.Languages); stated || given.IsRoot() {
		return
	}
	fix := fmt.Sprintf("To have that tag pick the table too, write aliases = [%q] in its place.", given)
	if entry.related {
		fix = "Remove it: a related table is no language."
	}
	f.warn(f.path, item.Line, fmt.Sprintf("language = %q is ignored, because the table says that it is %s", given, t.Name()), fix)
}

func readUse(t *tomlfile.Table) (u use) {
	u.block = t.Get("variants").OneOf("allow", "block") == "block"
	aliases := t.Get("aliases")
	if n := len(aliases.List()); n > maxAliases {
		aliases.Fault(fmt.Sprintf("the table has %d aliases", n), fmt.Sprintf(`List at most %d, or use "script".`, maxAliases))
		return u
	}
	for _, alias := range aliases.List() {
		if text := alias.Token(); alias.IsScalar() {
			u.Aliases = append(u.Aliases, text)
		}
	}
	u.URL, u.PolicyURL = t.Get("url").Token(), t.Get("policy_url").Token()
	return u
}

// readEntry reads "de", "tables/de.xml" or their long form in braces. It returns a zero
// entry after reporting a mistake.
func (f *reader) readEntry(item tomlfile.Value, related bool) (entry tableEntry, u use) {
	file := item
	entry.related = related
	if item.IsTable() {
		t := item.Table()
		defer t.Close()
		name := t.Get("builtin")
		if !related {
			u = readUse(t)
		}
		if name.Exists() && !t.Get("file").Exists() {
			file = name
		} else if file, entry.options = readFileOptions(t); name.Exists() {
			name.Fault("a table is either built in or a file", `Remove "builtin" or "file".`)
		}
	}
	switch text := file.Token(); {
	case !file.IsScalar():
		return tableEntry{}, u
	case text == "":
		file.Fault("the table has no name", `Write a built-in table such as "de", or a file such as "tables/de.xml".`)
		return tableEntry{}, u
	case item.IsTable() && file.Key == "builtin", !item.IsTable() && !strings.ContainsAny(text, `./\`):
		entry.builtin = text
	default:
		entry.file = f.beside(text)
	}
	return entry, u
}

// beside returns the path of a file that the zone file names.
func (f *reader) beside(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(f.path), name)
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
		f.inFiles = append(f.inFiles, mistakes...)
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

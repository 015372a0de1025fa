package policy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/internal/tomlfile"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/tablefile"
	"github.com/idnvar/idnvar/variants"
)

const (
	zoneFormat      = 1
	maxZoneFileSize = 8 << 20
	maxZoneTables   = 1000
)

// ReadZone reads a zone file and the tables that it names; docs/zones.md gives the
// format. All that is wrong with any of them comes in one [tables.Mistakes].
func ReadZone(ctx context.Context, path string) (*Zone, error) {
	data, err := textfile.ReadFile(ctx, path, maxZoneFileSize)
	if err != nil {
		return nil, err
	}
	return ParseZone(ctx, path, data)
}

// ParseZone is [ReadZone] for a zone file that is already in memory. The path names
// it in messages, and its tables are found from there.
func ParseZone(ctx context.Context, path string, data []byte) (*Zone, error) {
	if len(data) > maxZoneFileSize {
		return nil, tables.Mistakes{{File: path, Problem: fmt.Sprintf("a zone file holds at most %d bytes", maxZoneFileSize)}}
	}
	f := zoneFile{path: path, lists: map[string][]tomlfile.Value{}}
	if root := tomlfile.Parse(data, f.report); root != nil && root.Format(zoneFormat) {
		f.read(ctx, root)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	slices.SortStableFunc(f.mistakes, func(a, b tables.Mistake) int { return cmp.Compare(a.Line, b.Line) })
	if all := slices.Concat(f.mistakes, f.inTables); len(all) > 0 {
		return nil, all
	}
	z := newZone(f.config, f.compiled)
	z.warnings = f.warnings
	return z, nil
}

// A zoneFile is a zone file as far as it has been read.
type zoneFile struct {
	path     string
	config   Config
	compiled []*variants.Table
	lists    map[string][]tomlfile.Value // where each item of a list in config came from

	mistakes, inTables tables.Mistakes
	warnings           []string
}

func (f *zoneFile) report(line int, problem, fix string) {
	f.mistakes = append(f.mistakes, tables.Mistake{File: f.path, Line: line, Problem: problem, Fix: fix})
}

func (f *zoneFile) read(ctx context.Context, root *tomlfile.Table) {
	name, listed := root.Require("name", `name = "example"`), root.Require("tables", `tables = ["de"]`)
	profile := f.readSettings(root)
	if name.Exists() {
		f.config.Name = readName(name, profile)
	}
	f.readWithheld(root.Get("withheld"), profile)
	root.Close()

	items := listed.List()
	if len(items) > maxZoneTables {
		listed.Fault(fmt.Sprintf("the zone has %d tables", len(items)), fmt.Sprintf("List at most %d.", maxZoneTables))
		return
	}
	for _, item := range items {
		f.addTable(ctx, item)
	}

	for _, m := range f.config.mistakes() {
		switch {
		case m.index >= 0:
			f.lists[m.key][m.index].Fault(m.problem, m.fix)
		case m.key == "name", m.key == "tables" && (len(items) > 0 || !listed.Exists()):
			// What left it empty has been reported.
		default:
			root.Get(m.key).Fault(m.problem, m.fix)
		}
	}
}

func (f *zoneFile) readSettings(root *tomlfile.Table) charprep.Profile {
	number := func(key string) *int {
		if n, ok := root.Get(key).Int(); ok {
			return &n
		}
		return nil
	}
	c := &f.config
	c.Conflicts = Conflicts(root.Get("conflicts").OneOf(string(SameHolder), string(Block), string(FirstCome)))
	c.RequireLanguage = root.Get("require_language").Bool()
	if accept := root.Get("accept_ascii"); accept.Exists() {
		c.RefuseASCII = !accept.Bool()
	}
	c.MinLength, _ = root.Get("min_length").Int()
	c.MaxLength, _ = root.Get("max_length").Int()
	c.HolderIsRegistrar = root.Get("holder").OneOf("registrant", "registrar") == "registrar"
	c.RecommendAllocatable = root.Get("recommend_allocatable").Bool()
	c.StartReserved = root.Get("variants_start").OneOf(string(Active), string(Reserved)) == string(Reserved)
	c.RequireRecommended = root.Get("unavailable_recommended").OneOf("drop", "refuse") == "refuse"
	c.MaxVariants, c.MaxActive = number("max_variants"), number("max_active")
	c.Review = root.Get("review").Bool()

	switch root.Get("profile").OneOf(charprep.IDNA2008.String(), charprep.UTS46.String(), charprep.Nameprep.String()) {
	case charprep.UTS46.String():
		return charprep.UTS46
	case charprep.Nameprep.String():
		return charprep.Nameprep
	}
	return charprep.IDNA2008
}

// readName takes a name as people type it, even where the zone's profile maps
// nothing. It returns zero after reporting a mistake.
func readName(v tomlfile.Value, profile charprep.Profile) charprep.Name {
	text := strings.TrimSuffix(strings.TrimPrefix(v.Token(), "."), ".")
	if !v.IsScalar() {
		return charprep.Name{}
	}
	mapping := profile
	if profile == charprep.IDNA2008 {
		mapping = charprep.UTS46
	}
	name, err := mapping.Prepare(text)
	if err == nil {
		name, err = profile.Prepare(name.ASCII())
	}
	if err != nil {
		v.Fault(fmt.Sprintf("%.70q is not a domain name: %v", v.Token(), err), "Write it in its own letters, or in its xn-- form.")
	}
	return name
}

func (f *zoneFile) readWithheld(list tomlfile.Value, profile charprep.Profile) {
	for _, item := range list.List() {
		name := readName(item, profile)
		if name.IsZero() || f.config.Name.IsZero() {
			continue
		}
		if name.Parent().IsZero() {
			var err error
			if name, err = profile.Prepare(name.ASCII() + "." + f.config.Name.ASCII()); err != nil {
				item.Fault(fmt.Sprintf("%.70q cannot be a name in the zone: %v", item.Token(), err), "Remove it.")
				continue
			}
		}
		f.config.Withheld, f.lists["withheld"] = append(f.config.Withheld, name), append(f.lists["withheld"], item)
	}
}

func (f *zoneFile) addTable(ctx context.Context, item tomlfile.Value) {
	t, err := f.loadTable(ctx, item)
	var compiled *variants.Table
	if t != nil {
		compiled, err = variants.Compile(t)
	}
	if mistakes, ok := errors.AsType[tables.Mistakes](err); ok {
		for _, m := range mistakes {
			if strings.Contains(m.Fix, "--encoding") { // a flag that does not reach a zone's tables
				m.Fix = `Save it as UTF-8, or name its code page in the zone file: { file = "...", encoding = "windows-1252" }.`
			}
			f.inTables = append(f.inTables, m)
		}
	} else if errors.Is(err, fs.ErrNotExist) {
		item.Fault(err.Error(), "Write the table's path relative to the folder of this file.")
	} else if err != nil {
		item.Fault(err.Error(), "Put the table right, or remove it from the list.")
	}
	if compiled != nil {
		f.config.Tables, f.compiled = append(f.config.Tables, t), append(f.compiled, compiled)
		f.lists["tables"] = append(f.lists["tables"], item)
	}
}

// loadTable returns neither a table nor an error if it has reported the mistake.
func (f *zoneFile) loadTable(ctx context.Context, item tomlfile.Value) (*tables.Table, error) {
	file, options := item, tablefile.Options{}
	if item.IsTable() {
		file, options = readTableOptions(item.Table())
	}
	path := file.Token()
	switch {
	case !file.IsScalar():
		return nil, nil
	case !item.IsTable() && !strings.ContainsAny(path, `./\`):
		return builtinTable(item)
	case !filepath.IsAbs(path):
		path = filepath.Join(filepath.Dir(f.path), path)
	}
	t, warnings, err := tablefile.Read(ctx, path, options)
	if err != nil {
		return nil, err
	}
	for _, w := range warnings {
		f.warnings = append(f.warnings, w.String())
	}
	return t, nil
}

// readTableOptions reads { file = "...", language = "...", encoding = "..." }.
func readTableOptions(t *tomlfile.Table) (file tomlfile.Value, options tablefile.Options) {
	defer t.Close()
	file, options.Encoding = t.Require("file", `file = "tables/de.txt"`), t.Get("encoding").Token()
	if language := t.Get("language"); language.Token() != "" {
		var err error
		if options.Language, err = tables.ParseLanguage(language.Token()); err != nil {
			language.Fault(err.Error(), "Write the tag of the table's language or script.")
		}
	}
	return file, options
}

func builtinTable(item tomlfile.Value) (*tables.Table, error) {
	if tag, err := tables.ParseLanguage(item.Token()); err == nil {
		if t, err := builtin.Lookup(tag); !errors.Is(err, builtin.ErrNoTable) {
			return t, err
		}
	}
	var known []string
	for _, tag := range builtin.Languages() {
		known = append(known, tag.String())
	}
	item.Fault(fmt.Sprintf("there is no built-in table %.40q", item.Token()),
		fmt.Sprintf("Use one of %s; or, for a file, write %.44q.", strings.Join(known, ", "), "./"+item.Token()))
	return nil, nil
}

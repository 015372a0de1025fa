package policy

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/internal/tomlfile"
	"github.com/idnvar/idnvar/tables"
)

const (
	zoneFormat      = 1
	maxZoneFileSize = 8 << 20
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
	f := zoneFile{path: path, lists: map[string][]tomlfile.Value{}, loaded: map[tableEntry]*tables.Table{}, compiler: compiler{}}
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
	z, err := newZone(f.config, f.compiler)
	if err != nil {
		return nil, err
	}
	z.warnings = f.warnings
	return z, nil
}

// A zoneFile is a zone file as far as it has been read.
type zoneFile struct {
	path     string
	config   Config
	lists    map[string][]tomlfile.Value // where each item of a list in config came from
	loaded   map[tableEntry]*tables.Table
	compiler compiler
	tables   int // listed so far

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
	related, sections := root.Get("related"), root.Get("variant_zone")
	root.Close()

	f.config.Tables, f.config.BlockVariants = f.readTables(ctx, "tables", listed)
	f.config.Related, _ = f.readTables(ctx, "related", related)
	f.readVariantZones(ctx, sections, profile)

	for _, m := range f.config.mistakes() {
		switch {
		case m.index >= 0:
			f.lists[m.key][m.index].Fault(m.problem, m.fix)
		case m.key == "name", m.key == "tables" && (len(listed.List()) > 0 || !listed.Exists()):
			// What left it empty has been reported.
		default:
			root.Get(m.key).Fault(m.problem, m.fix)
		}
	}
}

func (f *zoneFile) readVariantZones(ctx context.Context, sections tomlfile.Value, profile charprep.Profile) {
	for _, section := range sections.List() {
		t := section.Table()
		name, listed := t.Require("name", `name = "example2"`), t.Get("tables")
		t.Close()
		var v VariantZone
		if name.Exists() {
			v.Name = readName(name, profile)
		}
		if listed.Exists() && len(listed.List()) == 0 {
			listed.Fault("the variant zone has no tables", "List at least one, or leave the line out for the same tables as above.")
		}
		key := variantTables(len(f.config.VariantZones))
		if v.Tables, v.BlockVariants = f.readTables(ctx, key, listed); v.Name.IsZero() {
			delete(f.lists, key)
			continue
		}
		f.config.VariantZones, f.lists["variant_zone"] = append(f.config.VariantZones, v), append(f.lists["variant_zone"], name)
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

// Package zonefile reads zone files, in the format of docs/reference/zones.md.
package zonefile

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/tomlfile"
	"github.com/idnvar/idnvar/tables"
)

const zoneFormat = 1

// MaxSize is the size in bytes of the largest zone file.
const MaxSize = 8 << 20

// A File is what a zone file says. Its settings mean what those of a policy.Config do.
type File struct {
	Parent
	VariantZones []Parent
	Related      []*tables.Table
	TableInfo    []TableInfo
	Withheld     []charprep.Name

	Conflicts                                               string
	HolderIsRegistrar, RequireLanguage, RefuseASCII, Review bool
	RecommendAllocatable, StartReserved, RequireRecommended bool
	NoTakeover, RecommendNothing                            bool
	MinLength, MaxLength                                    int
	MaxVariants, MaxActive                                  *int

	Warnings []string
}

// A Parent is the zone's first parent, or a variant zone.
type Parent struct {
	Name            charprep.Name
	Tables, Blocked []*tables.Table // the variants of the Blocked ones are all blocked

	described []TableInfo
}

// Checks are what the caller finds wrong with a file, to be reported with the rest.
type Checks struct {
	// Table returns the table to keep in place of one that has been read.
	Table func(t *tables.Table, related bool) (*tables.Table, error)
	// List takes each list, before Settings is called. Its effect is empty if none is given.
	List     func(name, effect string, names iter.Seq[charprep.Name])
	Settings func(*File) []Mistake
}

// A Mistake is a bad setting, by its key in the file.
type Mistake struct {
	Key          string
	Index        int // in a list, or -1
	Problem, Fix string
}

// VariantTables is the key of the tables of the ith variant zone.
func VariantTables(i int) string { return fmt.Sprint("variant_zone.", i, ".tables") }

// Parse reads a zone file and the tables and lists that it names. All that is wrong with any of them
// comes in one [tables.Mistakes].
func Parse(ctx context.Context, path string, data []byte, checks Checks) (*File, error) {
	if len(data) > MaxSize {
		return nil, tables.Mistakes{{File: path, Problem: fmt.Sprintf("a zone file holds at most %d bytes", MaxSize)}}
	}
	f := reader{path: path, checks: checks, lists: map[string][]tomlfile.Value{}, loaded: map[tableEntry]*tables.Table{}}
	if root := tomlfile.Parse(data, f.report); root != nil && root.Format(zoneFormat) {
		f.read(ctx, root)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	slices.SortStableFunc(f.mistakes, func(a, b tables.Mistake) int { return cmp.Compare(a.Line, b.Line) })
	// Variant zones that share the first parent's tables share their mistakes.
	seen := map[tables.Mistake]bool{}
	f.mistakes = slices.DeleteFunc(f.mistakes, func(m tables.Mistake) (again bool) {
		again, seen[m] = seen[m], true
		return again
	})
	if all := slices.Concat(f.mistakes, f.inFiles); len(all) > 0 {
		return nil, all
	}
	return &f.File, nil
}

// A reader is a zone file as far as it has been read.
type reader struct {
	File
	checks Checks
	path   string
	lists  map[string][]tomlfile.Value // where each item of a list in File came from
	loaded map[tableEntry]*tables.Table

	tables, labels int // listed so far

	mistakes, inFiles tables.Mistakes
}

func (f *reader) report(line int, problem, fix string) {
	f.mistakes = append(f.mistakes, tables.Mistake{File: f.path, Line: line, Problem: problem, Fix: fix})
}

func (f *reader) warn(file string, line int, problem, fix string) {
	f.Warnings = append(f.Warnings, tables.Warning{File: file, Line: line, Problem: problem, Fix: fix}.String())
}

func (f *reader) read(ctx context.Context, root *tomlfile.Table) {
	name, listed := root.Require("name", `name = "example"`), root.Require("tables", `tables = ["de"]`)
	profile := f.readSettings(root)
	if name.Exists() {
		f.Name = readName(name, profile)
	}
	f.readWithheld(root.Get("withheld"), profile)
	related, sections, lists := root.Get("related"), root.Get("variant_zone"), root.Get("list")
	root.Close()

	f.readTables(ctx, "tables", listed, &f.Parent)
	var relating Parent
	f.readTables(ctx, "related", related, &relating)
	f.Related = relating.Tables
	f.describe(f.Parent)
	f.readVariantZones(ctx, sections, profile)
	f.readLists(ctx, lists, profile)

	for _, m := range f.checks.Settings(&f.File) {
		switch {
		case m.Index >= 0:
			f.lists[m.Key][m.Index].Fault(m.Problem, m.Fix)
		case m.Key == "name", m.Key == "tables" && (len(listed.List()) > 0 || !listed.Exists()):
			// What left it empty has been reported.
		default:
			root.Get(m.Key).Fault(m.Problem, m.Fix)
		}
	}
}

func (f *reader) readVariantZones(ctx context.Context, sections tomlfile.Value, profile charprep.Profile) {
	for _, section := range sections.List() {
		t := section.Table()
		name, listed := t.Require("name", `name = "example2"`), t.Get("tables")
		t.Close()
		var v Parent
		if name.Exists() {
			v.Name = readName(name, profile)
		}
		if listed.Exists() && len(listed.List()) == 0 {
			listed.Fault("the variant zone has no tables", "List at least one, or leave the line out for the same tables as above.")
		}
		key := VariantTables(len(f.VariantZones))
		if f.readTables(ctx, key, listed, &v); v.Name.IsZero() {
			delete(f.lists, key)
			continue
		}
		if !listed.Exists() {
			v.described = f.described
		}
		f.describe(v)
		f.VariantZones, f.lists["variant_zone"] = append(f.VariantZones, v), append(f.lists["variant_zone"], name)
	}
}

func (f *reader) readSettings(root *tomlfile.Table) charprep.Profile {
	number := func(key string) *int {
		if n, ok := root.Get(key).Int(); ok {
			return &n
		}
		return nil
	}
	c := &f.File
	c.Conflicts = root.Get("conflicts").OneOf("same-holder", "block", "first-come")
	c.RequireLanguage = root.Get("require_language").Bool()
	if accept := root.Get("accept_ascii"); accept.Exists() {
		c.RefuseASCII = !accept.Bool()
	}
	c.MinLength, _ = root.Get("min_length").Int()
	c.MaxLength, _ = root.Get("max_length").Int()
	c.HolderIsRegistrar = root.Get("holder").OneOf("registrant", "registrar") == "registrar"
	if recommend := root.Get("recommend"); recommend.Exists() {
		c.RecommendNothing = !recommend.Bool()
	}
	c.RecommendAllocatable = root.Get("recommend_allocatable").Bool()
	c.StartReserved = root.Get("variants_start").OneOf("active", "reserved") == "reserved"
	c.RequireRecommended = root.Get("unavailable_recommended").OneOf("drop", "refuse") == "refuse"
	c.MaxVariants, c.MaxActive = number("max_variants"), number("max_active")
	c.Review = root.Get("review").Bool()
	if takeover := root.Get("takeover"); takeover.Exists() {
		c.NoTakeover = !takeover.Bool()
	}

	switch root.Get("profile").OneOf(charprep.IDNA2008.String(), charprep.UTS46.String(), charprep.Nameprep.String()) {
	case charprep.UTS46.String():
		return charprep.UTS46
	case charprep.Nameprep.String():
		return charprep.Nameprep
	}
	return charprep.IDNA2008
}

// prepare takes a name as people type it, even where the zone's profile maps nothing.
func prepare(text string, profile charprep.Profile) (charprep.Name, error) {
	text = strings.TrimSuffix(strings.TrimPrefix(text, "."), ".")
	name, err := profile.Prepare(text)
	if err == nil || profile != charprep.IDNA2008 {
		return name, err
	}
	if name, err = charprep.UTS46.Prepare(text); err != nil {
		return name, err
	}
	return profile.Prepare(name.ASCII())
}

// readName returns zero after reporting a mistake.
func readName(v tomlfile.Value, profile charprep.Profile) charprep.Name {
	name, err := prepare(v.Token(), profile)
	if err != nil && v.IsScalar() {
		v.Fault(fmt.Sprintf("%.70q is not a domain name: %v", v.Token(), err), "Write it in its own letters, or in its xn-- form.")
	}
	return name
}

func (f *reader) readWithheld(list tomlfile.Value, profile charprep.Profile) {
	for _, item := range list.List() {
		name := readName(item, profile)
		if name.IsZero() || f.Name.IsZero() {
			continue
		}
		if name.Parent().IsZero() {
			var err error
			if name, err = profile.Prepare(name.ASCII() + "." + f.Name.ASCII()); err != nil {
				item.Fault(fmt.Sprintf("%.70q cannot be a name in the zone: %v", item.Token(), err), "Remove it.")
				continue
			}
		}
		f.Withheld, f.lists["withheld"] = append(f.Withheld, name), append(f.lists["withheld"], item)
	}
}

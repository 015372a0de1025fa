package policy

import (
	"context"
	"iter"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/policy/internal/zonefile"
	"github.com/idnvar/idnvar/tables"
)

// ReadZone reads a zone file and the tables and lists that it names; docs/reference/zones.md gives the
// format. All that is wrong with any of them comes in one [tables.Mistakes].
//
// A list is text or CSV, and may be in gzip. Only the commands also read workbooks and DNS
// zone files, whose libraries are too large to give to every registry.
func ReadZone(ctx context.Context, path string) (*Zone, error) {
	data, err := textfile.ReadFile(ctx, path, zonefile.MaxSize)
	if err != nil {
		return nil, err
	}
	return ParseZone(ctx, path, data)
}

// ParseZone is [ReadZone] for a zone file that is already in memory. The path names
// it in messages, and its tables are found from there.
func ParseZone(ctx context.Context, path string, data []byte) (*Zone, error) {
	compiled := compiler{}
	var lists []*List
	f, err := zonefile.Parse(ctx, path, data, zonefile.Checks{
		Table: func(t *tables.Table, related bool) (*tables.Table, error) {
			c, err := compiled.compile(source{t, related})
			return c.outline, err
		},
		List: func(name, effect string, names iter.Seq[charprep.Name]) {
			lists = append(lists, NewList(name, Effect(effect), names))
		},
		Settings: func(f *zonefile.File) []zonefile.Mistake { return configOf(f, lists).mistakes() },
	})
	if err != nil {
		return nil, err
	}
	return newZone(configOf(f, lists), compiled, f.Warnings)
}

func configOf(f *zonefile.File, lists []*List) Config {
	first := parentIn(f.Parent)
	c := Config{
		Name: first.Name, Tables: first.Tables, BlockVariants: first.BlockVariants, Related: f.Related,
		Conflicts: Conflicts(f.Conflicts), HolderIsRegistrar: f.HolderIsRegistrar,
		RequireLanguage: f.RequireLanguage, RefuseASCII: f.RefuseASCII, MinLength: f.MinLength, MaxLength: f.MaxLength,
		RecommendAllocatable: f.RecommendAllocatable, StartReserved: f.StartReserved, RequireRecommended: f.RequireRecommended,
		MaxVariants: f.MaxVariants, MaxActive: f.MaxActive, Withheld: f.Withheld, Review: f.Review, NoTakeover: f.NoTakeover,
		RecommendNothing: f.RecommendNothing, Lists: lists,
	}
	for _, i := range f.TableInfo {
		info := TableInfo{Parent: i.Parent, Table: Language(i.Table.Name()), URL: i.URL, PolicyURL: i.PolicyURL}
		for _, alias := range i.Aliases {
			info.Aliases = append(info.Aliases, Language(alias))
		}
		c.TableInfo = append(c.TableInfo, info)
	}
	for _, p := range f.VariantZones {
		c.VariantZones = append(c.VariantZones, parentIn(p))
	}
	return c
}

func parentIn(p zonefile.Parent) VariantZone {
	v := VariantZone{Name: p.Name, Tables: p.Tables}
	for _, t := range p.Blocked {
		v.BlockVariants = append(v.BlockVariants, Language(t.Name()))
	}
	return v
}

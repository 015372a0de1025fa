package policy

import (
	"cmp"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// A TableInfo is what a registry says of one of its tables, beyond what the table says itself.
// None of it goes into [Zone.Digest], so a change needs no reindex.
type TableInfo struct {
	Parent charprep.Name // if zero, every parent that has the table and no TableInfo of its own for it
	Table  Language      // its name

	// Aliases are further tags that pick the table. The word "script" among them stands for
	// every language that is usually written in the table's script, and that picks no other.
	Aliases []Language

	URL, PolicyURL string // where the table and the registry's policy for it are published
}

// IsZero reports whether i says nothing of its table.
func (i TableInfo) IsZero() bool { return len(i.Aliases) == 0 && i.URL == "" && i.PolicyURL == "" }

func (i TableInfo) isAbout(parent charprep.Name, t *tables.Table) bool {
	return t != nil && (i.Parent.IsZero() || same(i.Parent, parent)) && strings.EqualFold(string(i.Table), t.Name())
}

// infoFor returns what the settings say of a parent's table, and its place in them or -1.
func (c Config) infoFor(parent charprep.Name, t *tables.Table) (info TableInfo, place int) {
	place = -1
	for i, other := range c.TableInfo {
		if other.isAbout(parent, t) && (place < 0 || !other.Parent.IsZero()) {
			info, place = other, i
		}
	}
	info.Parent, info.Table = parent, Language(t.Name())
	return info, place
}

func cloneInfo(all []TableInfo) []TableInfo {
	all = slices.Clone(all)
	for i := range all {
		all[i].Aliases = slices.Clone(all[i].Aliases)
	}
	return all
}

// TableInfo returns one for each of the parent's tables, in the order of [Zone.Tables].
func (z *Zone) TableInfo() []TableInfo { return cloneInfo(z.usable().info) }

// TableOf names the table to publish beside a name of a bundle, as RDAP and escrow do. For a
// name that is in none, pass the zero Bundle.
//
// It is one of the bundle's own, and by preference one that accepts the name. If the zone
// has none of those today, an IDN takes the first table that accepts it. Otherwise there is none.
func (z *Zone) TableOf(name charprep.Name, b Bundle) Language {
	z = z.For(name)
	var first Language
	for _, ref := range b.Tables {
		if i := z.tableFor(ref.Name); i >= 0 {
			if z.tables[i].Accepts(name) {
				return z.refs[i].Name
			}
			first = cmp.Or(first, z.refs[i].Name)
		}
	}
	if first != "" || !isIDN(name) {
		return first
	}
	if i, refusal := z.firstTable(name); refusal == nil && z.tables[i].Accepts(name) {
		return z.refs[i].Name
	}
	return ""
}

// checkTableInfo checks the aliases and the addresses, under each parent.
func (b *badSettings) checkTableInfo(c Config) {
	used := make([]bool, len(c.TableInfo))
	for _, p := range c.parents() {
		if len(p.Tables) == 0 {
			p.Tables = c.Tables
		}
		if slices.Contains(p.Tables, nil) {
			return // which has been reported
		}
		c.indexLanguages(p, b)
		for _, t := range p.Tables {
			if _, place := c.infoFor(p.Name, t); place >= 0 {
				used[place] = true
			}
		}
	}
	for i, info := range c.TableInfo {
		if !used[i] {
			b.add("table_info", i, "Name a table of the zone, and only once.", "what is said of table %.40q applies to no table", info.Table)
		}
		for _, address := range []string{info.URL, info.PolicyURL} {
			if address != "" && !isWebAddress(address) {
				b.add("table_info", i, `Write all of it, as in "https://nic.example/idn".`, "%.100q is not a web address", address)
			}
		}
	}
}

func isWebAddress(text string) bool {
	u, err := url.Parse(text)
	if err != nil || u.Scheme != "https" && u.Scheme != "http" || u.Hostname() == "" {
		return false
	}
	_, err = url.QueryUnescape(u.RawQuery) // which Parse does not look at
	return err == nil && !strings.ContainsFunc(text, needsEscape) && strings.Count(text, "#") < 2
}

func needsEscape(r rune) bool {
	return !unicode.IsPrint(r) || strings.ContainsRune(" \"<>[]\\^`{|}", r)
}

package edit

// Every control is tried on real tables, and held against the engine itself: the variants of
// some labels are listed before and after.

import (
	"cmp"
	"flag"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/examples"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/tablefile"
	"github.com/idnvar/idnvar/variants"
)

type dispositions = map[string]tables.Disposition

// variantsOf has the label itself too. It is nil if the label is refused.
func variantsOf(t *testing.T, table *Table, label string) dispositions {
	compiled, err := table.Compiled()
	require.NoError(t, err)
	name, err := charprep.IDNA2008.Prepare(label)
	if err != nil {
		return nil
	}
	set, err := variants.Of(name, compiled)
	if err != nil {
		return nil
	}
	all := dispositions{label: set.Primary().Disposition}
	for _, d := range set.Dispositions() {
		for v := range set.List(d) {
			all[v.Name.Label()] = d
		}
	}
	return all
}

func imported(t *testing.T, path string) *Table {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	table, _, err := tablefile.Parse(path, data, tablefile.Options{})
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, table.WriteTOML(&text))
	return opened(t, text.String())
}

func TestICANNsTables(t *testing.T) {
	const allocatable, activated, blocked = tables.Allocatable, tables.Activated, tables.Blocked
	for _, c := range []struct {
		file    string
		changes []Change
		want    map[string]dispositions
	}{
		{"de", []Change{change(AddEquivalent, "ä", "ae")}, map[string]dispositions{"bär": {"baer": allocatable}, "baer": {"bär": allocatable}, "mäßig": {"maeßig": allocatable, "maessig": allocatable}}},
		{"de", []Change{change(AddEquivalent, "ä", "ae"), change(Recommend, "ä", "ae"), change(Recommend, "ß", "ss")}, map[string]dispositions{"mäßig": {"maeßig": activated, "mässig": activated}, "ßß": {"ßss": blocked}}},
		{"de", []Change{change(AddCharacters, "é"), change(AddBlocked, "e", "é")}, map[string]dispositions{"café": {"cafe": blocked}}},
		{"no", []Change{change(AddEquivalent, "å", "aa"), change(AddBlocked, "o", "ø")}, map[string]dispositions{"gås": {"gaas": allocatable}, "sørå": {"soraa": blocked}}},
		{"zh", []Change{change(AddEquivalent, "猫", "狗")}, map[string]dispositions{"猫话": {"狗话": allocatable, "狗話": allocatable}}},
		{"und-Arab", []Change{change(AddEquivalent, "ا", "ع"), change(Recommend, "ا", "ع")}, map[string]dispositions{"اكل": {"اکل": allocatable, "عكل": activated, "عکل": allocatable}}},
		{"und-Arab", []Change{change(Recommend, "ك", "ک")}, map[string]dispositions{"اكل": {"اکل": activated, "اڪل": allocatable}}},
	} {
		after := apply(t, imported(t, corpus.Path(t, "tables", "icann-2024", c.file+".xml")), c.changes...)
		for label, want := range c.want {
			assert.Subset(t, variantsOf(t, after.Table, label), want, "%s: %v", c.file, c.changes)
		}
	}
	arabic := imported(t, corpus.Path(t, "tables", "icann-2024", "ar.xml"))
	assert.Contains(t, strings.Join(apply(t, arabic, change(AddCharacters, "ڭ")).Warnings, ""), "single-language-label")
}

// A trial is a table that is changed by one control after another.
type trial struct {
	*testing.T
	random  *rand.Rand
	table   *Table
	letters []string // that are labels by themselves, and in no sequence
}

func newTrial(t *testing.T, table *Table) *trial {
	x := &trial{T: t, random: rand.New(rand.NewPCG(uint64(len(table.Text)), 22)), table: table}
	inSequence := ""
	var all []string
	for i := range table.Entries {
		for chars := range table.Entries[i].Members {
			if specimen.IsLetter(chars) && table.Spells(chars) {
				all = append(all, string(chars))
			} else {
				inSequence += string(chars)
			}
		}
	}
	x.random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	for _, letter := range all[:min(len(all), 300)] {
		if !strings.Contains(inSequence, letter) && variantsOf(t, table, letter) != nil {
			x.letters = append(x.letters, letter)
		}
	}
	return x
}

func (x *trial) letter() string { return x.letters[x.random.IntN(len(x.letters))] }

// pair returns two letters whose mapping, which may be nil, passes a test in both directions.
func (x *trial) pair(test func(*view.Variant) bool) (a, b string, found bool) {
	for _, i := range x.random.Perm(len(x.letters)) {
		from := tables.Sequence(x.letters[i])
		candidates := []tables.Sequence{tables.Sequence(x.letter())}
		for _, m := range x.table.Find(from).Variants {
			candidates = append(candidates, m.Target)
		}
		for _, to := range candidates {
			if to != from && slices.Contains(x.letters, string(to)) && test(x.table.mappingOf(from, to)) && test(x.table.mappingOf(to, from)) {
				return string(from), string(to), true
			}
		}
	}
	return "", "", false
}

// do makes a change, and has a function judge what each variant of some labels was and is.
// One that is missing is invalid.
func (x *trial) do(c Change, judge func(label, variant string, was, is tables.Disposition) bool) *Result {
	r := apply(x.T, x.table, c)
	if c.Op != Describe { // a description may have lines that look like comments
		assert.Equal(x, ownLines(x.table.Text), ownLines(r.Text), c)
	}
	named := slices.Concat(c.Chars, c.Others, []string{x.letter()})
	for i := range 12 {
		one, other := named[i%len(named)], named[x.random.IntN(len(named))]
		label := []string{one, one + x.letter(), x.letter() + one, one + other}[i/3]
		before, after := variantsOf(x.T, x.table, label), variantsOf(x.T, r.Table, label)
		for _, variant := range slices.Concat(slices.Collect(maps.Keys(before)), slices.Collect(maps.Keys(after))) {
			was, is := cmp.Or(before[variant], tables.Invalid), cmp.Or(after[variant], tables.Invalid)
			require.True(x, judge(label, variant, was, is), "%v: %s of %s was %s, and is %s", c, variant, label, was, is)
		}
	}
	x.table = r.Table
	return r
}

func ownLines(text string) (comments []string) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); strings.HasPrefix(line, "#") {
			comments = append(comments, line)
		}
	}
	return comments
}

func unchanged(_, _ string, was, is tables.Disposition) bool { return was == is }

func isNil(m *view.Variant) bool { return m == nil }

func anywhere(d ...tables.Disposition) func(*view.Variant) bool {
	return func(m *view.Variant) bool { return m != nil && m.Context.Rule == "" && slices.Contains(d, m.Effect) }
}

// choose ticks Recommended, or unticks it if it is ticked.
func (x *trial) choose(a, b string) {
	choice := x.table.Choices(tables.Sequence(a), tables.Sequence(b))[0]
	c := Change{Op: Recommend, Chars: []string{a, b}, Way: choice.Way}
	if choice.Recommended {
		c.Op = Unrecommend
	}
	x.do(c, func(label, variant string, was, is tables.Disposition) bool {
		if label == a && variant == b && c.Op == Recommend {
			return is == tables.Activated
		}
		return was == is || strings.Contains(label, a) && forHolder(was) && forHolder(is)
	})
}

// switchTo may change the variants of all that is in a set with a.
func (x *trial) switchTo(op Op, a, b string, want tables.Disposition) {
	family := x.family(a)
	x.do(change(op, a, b), func(label, variant string, was, is tables.Disposition) bool {
		if label == a && variant == b {
			return is == want
		}
		return was == is || strings.ContainsAny(label, family) && was != tables.Invalid && (is == want || is == tables.Blocked || forHolder(was) && forHolder(is))
	})
}

func (x *trial) family(a string) string {
	for _, m := range x.table.Find(tables.Sequence(a)).Variants {
		a += string(m.Target)
	}
	return a
}

// removing lets variants go that hold one of some characters, and takes no other from the holder.
func removing(chars string) func(label, variant string, was, is tables.Disposition) bool {
	return func(label, variant string, was, is tables.Disposition) bool {
		return was == is || strings.ContainsAny(label+variant, chars) && (is == tables.Invalid || forHolder(was) && forHolder(is))
	}
}

// rule adds a rule that refuses what a function does, and removes it again.
func (x *trial) rule(op Op, refuses func(label, a, b string) bool) {
	a, b, _ := x.pair(isNil)
	before := x.table
	r := x.do(Change{Op: op, Chars: []string{a}, Others: []string{b}}, func(label, variant string, was, is tables.Disposition) bool {
		if refuses(label, a, b) || refuses(variant, a, b) {
			return is == tables.Invalid
		}
		return was == is
	})
	x.table = apply(x.T, r.Table, Change{Op: RemoveRule, Name: string(r.Refusing()[0].Name)}).Table
	assert.Equal(x, before.Digest(), x.table.Digest())
}

// controls has a try of each control. Those that remove come last.
var controls = []func(x *trial){
	func(x *trial) {
		a, b, _ := x.pair(isNil)
		before := x.table
		x.do(change(AddEquivalent, a, b), func(label, variant string, was, is tables.Disposition) bool {
			if label == a && variant == b {
				return is == tables.Allocatable
			}
			return was == is || was == tables.Invalid && (is == tables.Allocatable || is == tables.Blocked && len([]rune(label)) > 1)
		})
		x.choose(a, b)
		x.noNewFindings(before)
		x.choose(a, b)
		x.switchTo(MakeBlocked, a, b, tables.Blocked)
	},
	func(x *trial) {
		a, b, _ := x.pair(isNil)
		x.do(change(AddBlocked, a, b), func(label, variant string, was, is tables.Disposition) bool {
			return is == tables.Blocked && was == tables.Invalid || was == is && (label != a || variant != b)
		})
		x.switchTo(MakeEquivalent, a, b, tables.Allocatable)
	},
	func(x *trial) {
		if a, b, ok := x.pair(anywhere(tables.Allocatable, tables.Activated)); ok {
			before := x.table
			x.choose(a, b)
			x.noNewFindings(before)
			x.switchTo(MakeBlocked, a, b, tables.Blocked)
		}
	},
	func(x *trial) {
		if !x.table.admits("ա") {
			x.do(change(AddCharacters, "ա"), func(label, variant string, was, is tables.Disposition) bool {
				return was == is || strings.Contains(label+variant, "ա")
			})
		}
	},
	func(x *trial) { x.rule(NotFirst, func(label, a, _ string) bool { return strings.HasPrefix(label, a) }) },
	func(x *trial) { x.rule(NotLast, func(label, a, _ string) bool { return strings.HasSuffix(label, a) }) },
	func(x *trial) {
		x.rule(OnlyAfter, func(label, a, b string) bool { return strings.Count(label, a) != strings.Count(label, b+a) })
	},
	func(x *trial) {
		x.rule(NotMixed, func(label, a, b string) bool { return strings.Contains(label, a) && strings.Contains(label, b) })
	},
	func(x *trial) {
		about := map[Field]string{Language: "da", Version: `"2"`, Date: "2030-02-28", Description: "'''\n\\"}
		assert.Equal(x, about, x.do(Change{Op: Describe, About: about}, unchanged).About())
	},
	func(x *trial) {
		before, label := x.table, x.letter()+x.letter()
		r := x.do(Change{Op: AddExample, Name: label}, unchanged)
		report, err := examples.Run(r.Model(), charprep.UTS46)
		require.NoError(x, err)
		assert.Contains(x, report.Examples, examples.Result{Label: label, Line: r.Examples[len(r.Examples)-1].Line, Passed: true, Problems: []string{}})
		assert.Len(x, x.do(Change{Op: RemoveExample, Name: label}, unchanged).Examples, len(before.Examples))
	},
	func(x *trial) {
		if a, b, ok := x.pair(anywhere(tables.Allocatable, tables.Activated, tables.Blocked)); ok {
			x.do(change(RemoveVariant, a, b), removing(x.family(a)))
			assert.NotContains(x, variantsOf(x.T, x.table, a), b)
		}
	},
	func(x *trial) {
		if a, _, ok := x.pair(anywhere(tables.Allocatable, tables.Activated, tables.Blocked)); ok {
			x.do(change(RemoveSets, a), removing(x.family(a)))
			assert.Len(x, variantsOf(x.T, x.table, a), 1)
		}
	},
	func(x *trial) {
		a := x.letter()
		x.do(change(RemoveCharacter, a), removing(x.family(a)))
		assert.Nil(x, variantsOf(x.T, x.table, a))
	},
}

// noNewFindings checks that lint has no more to say of the actions than it had.
func (x *trial) noNewFindings(before *Table) {
	warnings := func(table *Table) (actions []string) {
		for _, f := range lint.Table(table.Model(), charprep.UTS46).Findings {
			if f.Code == "unreachable-action" && f.Severity == lint.Warning {
				actions = append(actions, strings.Split(f.Problem, `"`)[1])
			}
		}
		return actions
	}
	if len(before.Text) < 100_000 { // lint takes long on the largest
		assert.Subset(x, warnings(before), warnings(x.table))
	}
}

// A change takes time in proportion to the table, up to a second. So a table gets as many of the
// controls as its size goes into this budget, and at least one.
var budget = flag.Int("budget", 150_000, "bytes of TOML, times controls, to try of each table")

func tryControls(t *testing.T, table *Table) {
	x := newTrial(t, table)
	if len(x.letters) < 4 { // as in Thaana, where no letter stands alone
		x.table = apply(t, table, change(AddCharacters, "ა-ი")).Table
		x = newTrial(t, x.table)
	}
	chosen := x.random.Perm(len(controls))[:min(max(*budget/len(table.Text), 1), len(controls))]
	for _, i := range slices.Sorted(slices.Values(chosen)) {
		controls[i](x)
	}
}

func TestEveryControlOnBuiltins(t *testing.T) {
	for _, edition := range builtin.Editions() {
		t.Run(edition.String(), func(t *testing.T) {
			t.Parallel()
			text, err := edition.Source()
			require.NoError(t, err)
			tryControls(t, opened(t, text))
		})
	}
}

func TestEveryControlOnTheCorpus(t *testing.T) {
	for _, path := range corpus.Glob(t, "tables/*/*.*[lt]") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			tryControls(t, imported(t, path))
		})
	}
}

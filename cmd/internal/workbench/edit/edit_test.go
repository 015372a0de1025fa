package edit

import (
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
)

func change(op Op, chars ...string) Change { return Change{Op: op, Chars: chars} }

func opened(t *testing.T, text string) *Table {
	table, err := Open(text)
	require.NoError(t, err)
	return table
}

// apply makes some changes in turn, and returns the result of the last.
func apply(t *testing.T, table *Table, changes ...Change) (r *Result) {
	t.Helper()
	for _, c := range changes {
		var err error
		r, err = table.Apply(c, charprep.UTS46)
		require.NoError(t, err, "%v", c)
		if table = r.Table; len(table.Text) < *budget {
			require.True(t, reflect.DeepEqual(opened(t, table.Text).Model(), table.Model()), "%v: the text says something else", c)
		}
	}
	return r
}

const (
	head    = "format = 1 # [not a header]\n"
	letters = "repertoire = [\"a..z\", \"ä\"]\n"
	umlaut  = letters + "equivalent = [[\"ä\", \"ae\"]]\n"
	long    = "repertoire = [\"c\"]\n\n[[entry]]\nchar = \"a\"\nvariants = [{ to = \"b\", type = \"blocked\" }]\n\n" +
		"[[entry]] # b\n# about b\nchar = \"b\"\nvariants = [{ to = \"a\", type = \"blocked\" }]\n"
)

func TestApply(t *testing.T) {
	for name, c := range map[string]struct {
		before string
		change Change
		after  string
	}{
		"a run is its characters": {`repertoire = ["a"] # c`, change(AddCharacters, "aøå"), `repertoire = ["a", "å", "ø"] # c`},
		"only what a range adds":  {`repertoire = ["c"]`, change(AddCharacters, "a..f"), `repertoire = ["c", "a..b", "d..f"]`},
		"codes for marks and RTL": {`repertoire = "a"`, change(AddCharacters, "u+0301", "ب"), `repertoire = ["a", "U+0301", "U+0628"]`},
		"decomposed input":        {`repertoire = ["a"]`, change(AddCharacters, "u\u0308"), `repertoire = ["a", "ü"]`},
		"a line of its own":       {"repertoire = [\n\t\"a\",  # A\n]", change(AddCharacters, "b"), "repertoire = [\n\t\"a\",  # A\n\t\"b\",\n]"},
		"no trailing comma":       {"repertoire = [\n  \"a\" # A\n]", change(AddCharacters, "b"), "repertoire = [\n  \"a\", # A\n  \"b\"\n]"},
		"out of a range":          {`repertoire = ['a..d']`, change(RemoveCharacter, "b"), `repertoire = ["a", "c..d"]`},
		"first of a line":         {`repertoire = ["U+0061", "b"]`, change(RemoveCharacter, "a"), `repertoire = ["b"]`},
		"last before a comment":   {"repertoire = [\n  \"a\", \"b\",  # two\n]", change(RemoveCharacter, "b"), "repertoire = [\n  \"a\",  # two\n]"},
		"a line with its comment": {"repertoire = [\n  # all\n  \"a\", # A\n  \"b\", # B\n]", change(RemoveCharacter, "a"), "repertoire = [\n  # all\n  \"b\", # B\n]"},
		"with its sets and forms": {umlaut + "[recommended]\n# why\n\"ä\" = \"ae\"\n[notes]\n\"ä -> ae\" = { comment = \"x\" }", change(RemoveCharacter, "e"), "repertoire = [\"a..d\", \"f..z\", \"ä\"]\nequivalent = []\n[recommended]\n# why\n[notes]\n"},
		"several of one set":      {letters + `equivalent = [["e", "a", "b", "ee", "ae"]]`, change(RemoveCharacter, "e"), "repertoire = [\"a..d\", \"f..z\", \"ä\"]\nequivalent = [[\"a\", \"b\"]]"},
		"only its own notes":      {umlaut + "[notes]\n\"ae\" = { comment = \"x\" }\n\"ä\" = { comment = \"y\" }\n", change(RemoveSets, "ä"), letters + "equivalent = []\n[notes]\n\"ä\" = { comment = \"y\" }\n"},
		"stays blocked":           {letters + `blocked = [["a", "ä"]]`, change(RemoveCharacter, "ä"), "repertoire = [\"a..z\"]\nblocked = [[\"a\", \"ä\"]]"},
		"an outsider":             {letters + `blocked = [["a", "à", "á"]]`, change(RemoveCharacter, "à"), letters + `blocked = [["a", "á"]]`},
		"an entry":                {long, change(RemoveCharacter, "b"), "repertoire = [\"c\"]\n\n[[entry]]\nchar = \"a\"\n\n# about b\n"},
		"a first set":             {letters, change(AddEquivalent, "ä", "ae"), umlaut},
		"a set grows":             {umlaut, change(AddEquivalent, "ä", "ae", "a"), letters + "equivalent = [[\"ä\", \"ae\", \"a\"]]\n"},
		"a blocked outsider":      {letters + "blocked = [] # none", change(AddBlocked, "a", "U+0430"), letters + "blocked = [[\"a\", \"\u0430\"]] # none"},
		"one member":              {letters + `equivalent = [["ä", "ae", "a"]]`, change(RemoveVariant, "ä", "ae"), letters + `equivalent = [["ä", "a"]]`},
		"a whole set":             {letters + `equivalent = [["ä", "ae", "a"], ["i", "j"]]`, change(RemoveSets, "a"), letters + `equivalent = [["i", "j"]]`},
		"a set of the long form":  {long, change(RemoveSets, "a"), strings.NewReplacer("variants = [{ to = \"b\", type = \"blocked\" }]\n", "", "variants = [{ to = \"a\", type = \"blocked\" }]\n", "").Replace(long)},
		"a first form":            {umlaut, change(Recommend, "ä", "ae"), umlaut + "\n[recommended]\n\"ä\" = \"ae\"\n"},
		"a second form":           {umlaut + "[recommended]\n\"ä\" = \"ae\" # c", change(Recommend, "ä", "ä"), umlaut + "[recommended]\n\"ä\" = [\"ae\", \"ä\"] # c"},
		"a form in one way":       {umlaut + "[recommended.x]\n[recommended.y]\n", Change{Op: Recommend, Chars: []string{"ä", "ae"}, Way: "x"}, umlaut + "[recommended.x]\n\"ä\" = \"ae\"\n[recommended.y]\n"},
		"no longer recommended":   {umlaut + "[recommended]\n\"U+00E4\" = \"ae\"\n", change(Unrecommend, "ä", "ae"), umlaut + "[recommended]\n"},
		"a range with a hyphen":   {`repertoire = ["a"]`, change(AddCharacters, "а-яё 0-9-"), `repertoire = ["a", "-", "0..9", "а..я", "ё"]`},
		"codes without U+":        {`repertoire = ["a"]`, change(AddCharacters, "00E6, 4e00 0x00F8 \\u00E5 0430-044F"), `repertoire = ["a", "å", "æ", "ø", "а..я", "一"]`},
		"a range of codes":        {`repertoire = ["a"]`, change(AddCharacters, "U+0430-U+044F b .. f"), `repertoire = ["a", "b..f", "а..я"]`},
		"letters that are hex":    {`repertoire = ["a"]`, change(AddCharacters, "face"), `repertoire = ["a", "c", "e", "f"]`},
		"a code in a set":         {letters, change(AddEquivalent, "00E4", "ae"), umlaut},
		"out of an entry's range": {"[[entry]]\nchar = 'a..c'\ntags = ['x']\n", change(RemoveCharacter, "b"), "[[entry]]\nchar = \"c\"\ntags = ['x']\n\n[[entry]]\nchar = \"a\"\ntags = ['x']\n"},
		"switched on":             {"[[entry]]\nchar = 'a'\nwhen = 'no'\n[[rule]]\nname = 'no'\npattern = 'start end'", change(AddCharacters, "a"), "[[entry]]\nchar = 'a'\n[[rule]]\nname = 'no'\npattern = 'start end'"},
		"a set is blocked":        {umlaut + "[recommended]\n'ä' = 'ae'\n", change(MakeBlocked, "ä", "ae"), letters + "equivalent = []\nblocked = [[\"ä\", \"ae\"]]\n[recommended]\n"},
		"a whole set switches":    {letters + `blocked = [["a", "ä", "ae"]]`, change(MakeEquivalent, "ä", "a"), letters + "blocked = []\nequivalent = [[\"a\", \"ä\", \"ae\"]]"},
		"entries switch":          {long, change(MakeEquivalent, "a", "b"), strings.ReplaceAll(long, "blocked", "allocatable")},
		"a rule": {letters, change(NotFirst, "ä x-z"), letters + "\n[[rule]]\nname = \"not-first\"\npattern = \"start [x..z ä]\"\n\n" +
			"[[action]]\ndisposition = \"invalid\"\nmatch = \"not-first\"\ncomment = \"x to z, ä may not come first\"\n"},
		"an example":        {umlaut, Change{Op: AddExample, Name: "Bär.example"}, umlaut + "\n[[example]]\nlabel = \"bär\"\nrecommended = []\nallocatable = [\"baer\"]\nreserved = [\"baer\"]\n"},
		"a refused example": {umlaut, Change{Op: AddExample, Name: "é"}, umlaut + "\n[[example]]\nlabel = \"é\"\nrefused = true\n"},
		"no more example":   {umlaut + "\n[[example]]\nlabel = 'é'\nrefused = true\n", Change{Op: RemoveExample, Name: "é"}, umlaut},
		"described": {"version = 1 # v\ndate = '2020-01-01'\n" + letters, Change{Op: Describe, About: map[Field]string{Language: "de, sv", Version: "2", Date: "", Description: "\"A\"\nB"}},
			"language = [\"de\", \"sv\"]\nversion = \"2\" # v\ndescription = '''\n\"A\"\nB'''\n" + letters},
		"text that looks like one": {"description = '''\nrepertoire = [\"x\"]'''\r\nrepertoire = [\"a\"]", change(AddCharacters, "b"), "description = '''\nrepertoire = [\"x\"]'''\nrepertoire = [\"a\", \"b\"]"},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, head+c.after, apply(t, opened(t, head+c.before), c.change).Text)
		})
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		table  string
		change Change
		why    string
	}{
		{letters, change(AddCharacters, "0627"), "Write U+0627, or U+0030 U+0036"},
		{letters, change(AddCharacters, "FACE"), "do you mean"},
		{letters, change(AddCharacters, "а - я"), "a range, or the hyphen itself"},
		{letters, change(AddCharacters, "a-я"), "of another script"},
		{letters, change(AddCharacters, "ö.."), "each side"},
		{letters, change(AddCharacters, "U+12"), "cannot read U+12"},
		{letters, change(AddCharacters, "z..a"), "cannot read"},
		{letters, change(AddCharacters, "b"), "already"},
		{letters, change(AddCharacters), "give some characters"},
		{letters, change(AddBlocked), "from 1 to 256"},
		{letters, change("paint", "a"), "no change"},
		{letters, change(RemoveCharacter, "ö"), "not in the table"},
		{letters, change(AddEquivalent, "o", "ö"), "not in the repertoire"},
		{letters, change(AddEquivalent, "o", "o"), "two or more"},
		{letters, change(Recommend, "ä", "a"), "first be in an equivalent set"},
		{letters + `equivalent = [["ä", "ae", "a"]]`, change(AddBlocked, "ä", "ae"), "in a larger equivalent set"},
		{letters + `blocked = [["a", "à"]]`, change(MakeEquivalent, "a", "à"), "not in the repertoire"},
		{umlaut, change(AddEquivalent, "ä", "ae"), "already"},
		{letters, change(NotFirst, "ö"), "the table lacks ö"},
		{letters, change(NotLast, "ä, aa"), "not a sequence such as"},
		{letters, change(OnlyAfter, "ä"), "give some characters"},
		{letters, Change{Op: NotMixed, Chars: []string{"a-k"}, Others: []string{"k-z"}}, "in both"},
		{letters, Change{Op: RemoveRule, Name: "x"}, "refuses nothing"},
		{letters, Change{Op: Describe, About: map[Field]string{Date: "tomorrow"}}, "would leave a mistake"},
		{letters, Change{Op: Describe, About: map[Field]string{"format": "2"}}, "no field"},
		{umlaut + "recommended = {}", change(Recommend, "ä", "ae"), "in the TOML"},
		{long, change(Recommend, "a", "b"), "first be in an equivalent set"},
		{"entry = [{char = 'a..z'}]", change(RemoveCharacter, "k"), "in the TOML"},
		{letters + "[[action]]\ndisposition = 'blocked'\nany_variant = ['allocatable']\n[[action]]\ndisposition = 'blocked'\nall_variants = ['x']\n[[action]]\ndisposition = 'valid'\n[[action]]\ndisposition = 'invalid'\nany_variant = ['y']",
			change(AddEquivalent, "a", "ä"), "own entries and actions"},
		// The type that a recommended form gives to ä where it stays would fail the first action.
		{letters + "equivalent = [['ä', 'a'], ['i', 'j']]\n[[action]]\ndisposition = 'activated'\nall_variants = ['activated']\n[[action]]\ndisposition = 'allocatable'\nall_variants = ['allocatable']\n[[action]]\ndisposition = 'valid'",
			change(Recommend, "ä", "a"), "from allocatable to valid"},
	} {
		_, err := opened(t, head+c.table).Apply(c.change, charprep.UTS46)
		assert.ErrorContains(t, err, c.why, "%v", c.change)
	}
}

func TestAPromiseIsHeld(t *testing.T) {
	before := opened(t, head+umlaut)
	_, err := promise{}.hold(before, before)
	require.NoError(t, err)
	for _, after := range []string{letters, strings.Replace(umlaut, "a..z", "a..y", 1), umlaut + "[recommended]\n\"ä\" = \"ae\""} {
		_, err := promise{}.hold(before, opened(t, head+after))
		assert.ErrorContains(t, err, "would also change")
	}
}

func TestWhatElseGoesIsListed(t *testing.T) {
	table := opened(t, head+letters+"equivalent = [['ä', 'ae', 'a']]\n[[example]]\nlabel = 'ä'")
	for want, c := range map[string]Change{
		"":                    change(RemoveCharacter, "z"),
		"a→ae ae→a ae→ä ä→ae": change(RemoveCharacter, "e"),
		"a→ae ae→a ae→ä":      change(RemoveVariant, "ä", "ae"),
		"a→ae a→ä ae→a ae→ä":  change(RemoveSets, "ä"),
		"a→ae a→ä ae→a ä→a":   change(MakeBlocked, "ä", "ae"),
		"a→ae a→ä ae→a ae→ä ä→a ä→ae":      change(AddBlocked, "ä", "ae", "a"),
		"the example ä that the table has": {Op: AddExample, Name: "ä"},
	} {
		var also []string
		for _, d := range apply(t, table, c).Also {
			if d.Subject == diff.Variant {
				d.What = view.Glyphs(d.Chars) + "→" + view.Glyphs(d.Target)
			}
			also = append(also, d.What)
		}
		assert.Equal(t, want, strings.Join(also, " "), c)
	}
}

func TestALetterThatARuleKeepsOut(t *testing.T) {
	table := opened(t, head+letters+`[[rule]]
name = "known"
pattern = "start [a..z ä ö]+ end"
comment = "Only the alphabet"
[[action]]
disposition = "invalid"
not_match = "known"`)
	r := apply(t, table, change(AddCharacters, "öé"))
	require.Len(t, r.Warnings, 1)
	assert.Regexp(t, `^é .* refuses every name .* rule "known" .* The table says: Only the alphabet$`, r.Warnings[0])
	assert.Len(t, apply(t, table, change(AddCharacters, "а-я")).Warnings, maxWarnings+1)
}

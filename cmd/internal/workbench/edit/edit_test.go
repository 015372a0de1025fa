package edit

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/lgr"
)

func change(op Op, chars ...string) Change { return Change{Op: op, Chars: chars} }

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
		"a run is its characters":  {`repertoire = ["a"] # c`, change(AddCharacters, "aøå"), `repertoire = ["a", "ø", "å"] # c`},
		"only what a range adds":   {`repertoire = ["c"]`, change(AddCharacters, "a..f"), `repertoire = ["c", "a..b", "d..f"]`},
		"codes for marks and RTL":  {`repertoire = "a"`, change(AddCharacters, "u+0301", "ب"), `repertoire = ["a", "U+0301", "U+0628"]`},
		"decomposed input":         {`repertoire = ["a"]`, change(AddCharacters, "u\u0308"), `repertoire = ["a", "ü"]`},
		"a line of its own":        {"repertoire = [\n\t\"a\",  # A\n]", change(AddCharacters, "b"), "repertoire = [\n\t\"a\",  # A\n\t\"b\",\n]"},
		"no trailing comma":        {"repertoire = [\n  \"a\" # A\n]", change(AddCharacters, "b"), "repertoire = [\n  \"a\", # A\n  \"b\"\n]"},
		"out of a range":           {`repertoire = ['a..d']`, change(RemoveCharacter, "b"), `repertoire = ["a", "c..d"]`},
		"first of a line":          {`repertoire = ["U+0061", "b"]`, change(RemoveCharacter, "a"), `repertoire = ["b"]`},
		"last before a comment":    {"repertoire = [\n  \"a\", \"b\",  # two\n]", change(RemoveCharacter, "b"), "repertoire = [\n  \"a\",  # two\n]"},
		"a line with its comment":  {"repertoire = [\n  # all\n  \"a\", # A\n  \"b\", # B\n]", change(RemoveCharacter, "a"), "repertoire = [\n  # all\n  \"b\", # B\n]"},
		"with its sets and forms":  {umlaut + "[recommended]\n# why\n\"ä\" = \"ae\"\n[notes]\n\"ä -> ae\" = { comment = \"x\" }", change(RemoveCharacter, "e"), "repertoire = [\"a..d\", \"f..z\", \"ä\"]\nequivalent = []\n[recommended]\n# why\n[notes]\n"},
		"several of one set":       {letters + `equivalent = [["e", "a", "b", "ee", "ae"]]`, change(RemoveCharacter, "e"), "repertoire = [\"a..d\", \"f..z\", \"ä\"]\nequivalent = [[\"a\", \"b\"]]"},
		"only its own notes":       {umlaut + "[notes]\n\"ae\" = { comment = \"x\" }\n\"ä\" = { comment = \"y\" }\n", change(RemoveSets, "ä"), letters + "equivalent = []\n[notes]\n\"ä\" = { comment = \"y\" }\n"},
		"stays blocked":            {letters + `blocked = [["a", "ä"]]`, change(RemoveCharacter, "ä"), "repertoire = [\"a..z\"]\nblocked = [[\"a\", \"ä\"]]"},
		"an outsider":              {letters + `blocked = [["a", "à", "á"]]`, change(RemoveCharacter, "à"), letters + `blocked = [["a", "á"]]`},
		"an entry":                 {long, change(RemoveCharacter, "b"), "repertoire = [\"c\"]\n\n[[entry]]\nchar = \"a\"\n\n# about b\n"},
		"a first set":              {letters, change(AddEquivalent, "ä", "ae"), umlaut},
		"a set grows":              {umlaut, change(AddEquivalent, "ä", "ae", "a"), letters + "equivalent = [[\"ä\", \"ae\", \"a\"]]\n"},
		"a blocked outsider":       {letters + "blocked = [] # none", change(AddBlocked, "a", "U+0430"), letters + "blocked = [[\"a\", \"\u0430\"]] # none"},
		"one member":               {letters + `equivalent = [["ä", "ae", "a"]]`, change(RemoveVariant, "ä", "ae"), letters + `equivalent = [["ä", "a"]]`},
		"a whole set":              {letters + `equivalent = [["ä", "ae", "a"], ["i", "j"]]`, change(RemoveSets, "a"), letters + `equivalent = [["i", "j"]]`},
		"a set of the long form":   {long, change(RemoveSets, "a"), strings.NewReplacer("variants = [{ to = \"b\", type = \"blocked\" }]\n", "", "variants = [{ to = \"a\", type = \"blocked\" }]\n", "").Replace(long)},
		"a first form":             {umlaut, change(Recommend, "ä", "ae"), umlaut + "\n[recommended]\n\"ä\" = \"ae\"\n"},
		"a second form":            {umlaut + "[recommended]\n\"ä\" = \"ae\" # c", change(Recommend, "ä", "ä"), umlaut + "[recommended]\n\"ä\" = [\"ae\", \"ä\"] # c"},
		"a form in one way":        {umlaut + "[recommended.x]\n[recommended.y]\n", Change{Recommend, []string{"ä", "ae"}, "x"}, umlaut + "[recommended.x]\n\"ä\" = \"ae\"\n[recommended.y]\n"},
		"no longer recommended":    {umlaut + "[recommended]\n\"U+00E4\" = \"ae\"\n", change(Unrecommend, "ä", "ae"), umlaut + "[recommended]\n"},
		"text that looks like one": {"description = '''\nrepertoire = [\"x\"]'''\r\nrepertoire = [\"a\"]", change(AddCharacters, "b"), "description = '''\nrepertoire = [\"x\"]'''\nrepertoire = [\"a\", \"b\"]"},
	} {
		t.Run(name, func(t *testing.T) {
			after, err := Apply(head+c.before, c.change)
			require.NoError(t, err)
			assert.Equal(t, head+c.after, after)
		})
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		table  string
		change Change
		why    string
	}{
		{"repertoire = [", change(AddCharacters, "a"), "has mistakes"},
		{letters, change(AddCharacters, "U+12"), "cannot read U+12"},
		{letters, change(AddCharacters, "z..a"), "cannot read"},
		{letters, change(AddCharacters, "b"), "already"},
		{letters, change(AddCharacters), "from 1 to 256"},
		{letters, change("paint", "a"), "no change"},
		{letters, change(RemoveCharacter, "ö"), "not in the table"},
		{letters, change(AddEquivalent, "o", "ö"), "not in the repertoire"},
		{letters, change(AddEquivalent, "o", "o"), "two or more"},
		{letters, change(Recommend, "ä", "a"), "first be in an equivalent set"},
		{umlaut, change(AddBlocked, "ä", "ae"), "blocked here, but equivalent"},
		{umlaut + "recommended = {}", change(Recommend, "ä", "ae"), "in the TOML"},
		{long, change(Recommend, "a", "b"), "in the TOML"},
		{"[[entry]]\nchar = \"a..z\"", change(RemoveCharacter, "k"), "range of an [[entry]]"},
		{letters + "[[action]]\ndisposition = \"allocatable\"", change(AddBlocked, "a", "ä"), "own entries and actions"},
	} {
		_, err := Apply(head+c.table, c.change)
		assert.ErrorContains(t, err, c.why, "%v", c.change)
	}
}

func viewOf(t *testing.T, text string) *view.Table {
	table, err := tables.Parse("", []byte(text))
	require.NoError(t, err)
	return view.Of(table)
}

func TestCheckSeesOtherChanges(t *testing.T) {
	nothing := intent{achieved: func(*view.Table) error { return nil }}
	before := viewOf(t, head+umlaut)
	require.NoError(t, nothing.check(before, before))
	for _, after := range []string{letters, strings.Replace(umlaut, "a..z", "a..y", 1), umlaut + "[recommended]\n\"ä\" = \"ae\""} {
		assert.ErrorContains(t, nothing.check(before, viewOf(t, head+after)), "would also change")
	}
}

func ownLines(text string) (comments []string) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); strings.HasPrefix(line, "#") {
			comments = append(comments, line)
		}
	}
	return comments
}

// tryEdits makes each kind of change to a real table.
func tryEdits(t *testing.T, text string, random *rand.Rand) {
	apply := func(text string, c Change) string {
		after, err := Apply(text, c)
		require.NoError(t, err, "%v", c)
		assert.Equal(t, ownLines(text), ownLines(after))
		return after
	}
	before := viewOf(t, text)
	wider := apply(apply(text, change(AddCharacters, "ԱԲ")), change(AddBlocked, "Ա", "Բ"))
	back := apply(apply(wider, change(RemoveCharacter, "Ա")), change(RemoveCharacter, "Բ"))
	assert.Equal(t, before.Digest(), viewOf(t, back).Digest())

	for _, i := range random.Perm(len(before.Entries)) {
		if e := before.Entries[i]; e.Standing == view.Admitted && len(e.Variants) > 0 && e.Chars != "" && e.Variants[0].Target != "" {
			chars, variant := spell(e.Chars), spell(e.Variants[0].Target)
			assert.Nil(t, mappingOf(viewOf(t, apply(text, change(RemoveVariant, chars, variant))), e.Chars, e.Variants[0].Target))
			assert.Nil(t, mappingOf(viewOf(t, apply(text, change(RemoveSets, chars))), e.Chars, e.Variants[0].Target))
			assert.False(t, admits(viewOf(t, apply(text, change(RemoveCharacter, chars))), e.Chars))
			return
		}
	}
}

func TestBuiltins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, edition := range builtin.Editions() {
		if edition != edition.Newest() || strings.HasPrefix(edition.String(), "zh-") {
			continue
		}
		t.Run(edition.String(), func(t *testing.T) {
			text, err := edition.Source()
			require.NoError(t, err)
			tryEdits(t, text, random)
		})
	}
}

func TestImportedTables(t *testing.T) {
	for _, name := range []string{"german-language", "arabic-script", "hindi-language"} {
		t.Run(name, func(t *testing.T) {
			table, err := lgr.Parse(name, corpus.Read(t, "tables", "icann-2022", "lgr-second-level-"+name+"-31may22-en.xml"))
			require.NoError(t, err)
			var text strings.Builder
			require.NoError(t, table.WriteTOML(&text))
			tryEdits(t, text.String(), rand.New(rand.NewPCG(1, 2)))
		})
	}
}

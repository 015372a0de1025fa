package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// capped runs idnvar beside a file called f, and kills it if its data passes 512 MiB or
// it has used a processor for 30 s. Each thread's stack counts as data, so the number of
// processors is fixed. It returns the exit status and the output.
func capped(t *testing.T, content, args string) (int, string) {
	t.Helper()
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) || testing.Short() {
		t.Skip("not with -short, nor with the race detector, whose memory would pass the cap")
	}
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "f"), []byte(content), 0o600))
	require.NoError(t, os.Symlink("f", filepath.Join(dir, "f.csv")))
	cmd := exec.Command("sh", "-c", "ulimit -d 524288 && ulimit -t 30 && GOMAXPROCS=2 exec idnvar "+args)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	require.NotNil(t, cmd.ProcessState, "%v", err)
	require.False(t, strings.Contains(string(out), "fatal error:"), "%.300s", out)
	return cmd.ProcessState.ExitCode(), string(out)
}

// assertMatch spares the log megabytes of output.
func assertMatch(t *testing.T, pattern, out string) {
	t.Helper()
	assert.True(t, regexp.MustCompile(pattern).MatchString(out), "no %q in %.500q", pattern, out)
}

// times fills in a format n times, with a number as %[1] and a Han character as %[2].
func times(n int, format string) string {
	var text strings.Builder
	for i := range n {
		han := 0x4E00 + i
		if han > 0x9FFF {
			han += 0x20000 - 0xA000
		}
		fmt.Fprintf(&text, format, i, han)
	}
	return text.String()
}

const letters = "format = 1\nrepertoire = ['a..z', 'U+4E00..U+9FFF', 'U+20000..U+2A6DF']\n"

func xml(data, rules string) string {
	return `<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0"><data>` + data + "</data><rules>" + rules + "</rules></lgr>"
}

func rule(pattern string) string {
	return letters + "action = [{disposition = 'invalid', match = 'r'}]\nrule = [{name = 'r', pattern = '" + pattern + "'}]"
}

// sets returns n sets of Han characters.
func sets(n, size int) string {
	members := strings.Fields(times(n*size, "'%[2]c', "))
	text := letters + "equivalent = [\n"
	for set := range slices.Chunk(members, size) {
		text += "[" + strings.Join(set, "") + "],\n"
	}
	return text + "]"
}

func TestTablesPastTheLimitsAreRefused(t *testing.T) {
	const a = `<char cp="0061"/>`
	repeat := strings.Repeat
	for _, c := range []struct{ want, table string }{
		{"larger than the limit", repeat(" ", 32<<20+1)},
		{"f:1000: ", times(5000, "U+%[1]dZ\n")},
		{"64 deep", rule(repeat("(", 100) + "any any" + repeat(" any)", 100))},
		{"count is larger than 1000", rule("any{1001}")},
		{"16 deep", letters + "blocked = " + repeat("[", 20) + repeat("]", 20)},
		{"levels deep", letters + "blocked = " + repeat("[", 1_000_000)},
		{"2000000", letters + "blocked = [" + repeat("1,", 2_000_001) + "]"},
		{"100000", rule(repeat("any ", 100_001))},
		{"256 members", sets(1, 257)},
		{"500000", sets(8, 256)},
		{"more than 8", letters + times(9, "[recommended.way%[1]d]\n")},
		{"longer than any label", "format = 1\nrepertoire = ['" + repeat("U+0061 ", 257) + "']"},
		{"1000 classes and rules", letters + times(1001, "[[rule]]\nname = 'r%[1]d'\npattern = 'any'\n")},
		{"1000 actions", letters + repeat("[[action]]\ndisposition = 'valid'\n", 1001)},

		{"512 variants", xml(`<char cp="0061">`+times(513, `<var cp="%[2]X"/>`)+"</char>", "")},
		{"500000 variant mappings", xml(times(1001, `<char cp="%[2]X">`+times(500, `<var cp="%[2]X"/>`)+"</char>"), "")},
		{"deep", xml(a, `<rule name="r">`+repeat("<rule>", 100_000))},
		{"32 attributes", xml(`<char cp="0061"`+times(100_000, ` a%[1]d=""`)+"/>", "")},
		{"DTD", `<!DOCTYPE lgr [<!ENTITY a "a">]>` + xml(a, "")},
		{"1000000", xml(repeat(a, 1_000_001), "")},
		{"100000", xml(a, `<rule name="r">`+repeat("<any/>", 100_001)+"</rule>")},

		{"1000000 lines", repeat("U+0061\n", 1_000_001)},
		{"longer than 65536", repeat("U+0061 ", 1<<20)},
		{"500000 code points", "U+10000..U+10FFFF"},
		{"255 variants", "U+0061|U+0062" + times(256, ":%[2]U")},
		{"100 references", times(101, "%[2]X(%[1]d);;\n")},

		{"too complex", rule(`"a" any{300} end`)},
		{"too complex", rule("((any{1000}){1000}){1000}")},
		{"too complex", rule(times(5000, `"%[2]c" | `) + "end")},
		{"too complex", letters + times(63, "[[entry]]\nchar = '%[2]c'\nvariants = [{to = 'a', type = 't%[1]d'}]\n"+
			"[[action]]\ndisposition = 'd'\nany_variant = ['t%[1]d']\n")},
	} {
		t.Run(c.want, func(t *testing.T) {
			t.Parallel()
			status, out := capped(t, c.table, "validate --table f a")
			assert.Equal(t, 2, status)
			assertMatch(t, c.want, out)
		})
	}
}

func TestNamesPastTheLimitsAreRefused(t *testing.T) {
	// Together the rules remember which of 20 characters a variant has.
	remembering := sets(1, 20) + times(20, "\n[[rule]]\nname = 'r%[1]d'\npattern = '%[2]U'\n[[action]]\ndisposition = 'd%[1]d'\nnot_match = 'r%[1]d'")
	// Each a may become b under any of 12 types, and the actions tell every mix apart.
	mixing := letters + "[[entry]]\nchar = 'a'\nvariants = [" + times(12, "{to = 'b', type = 't%[1]d', when = 'r%[1]d'},") + "]" +
		times(12, "\n[[rule]]\nname = 'r%[1]d'\npattern = 'any'\n[[action]]\ndisposition = 'blocked'\nany_variant = ['t%[1]d']\nnot_match = 'r0'")
	// Whether each aa is one entry depends on a character far ahead.
	guessing := letters + `equivalent = [["b", "d"]]
entry = [{char = "a", not_when = "c"}, {char = "aa", when = "far"}, {char = "aaa", not_when = "far"}]
rule = [{name = "c", pattern = '"c"'}, {name = "far", pattern = 'anchor look-ahead(any{55} "c")'}]`
	// Every blocked variant ends in a hyphen.
	refused := "format = 1\nrepertoire = ['a..z', '-']\nequivalent = [['a', 'b']]\nblocked = [['z', '-']]\n[[action]]\ndisposition = 'invalid'\nall_variants = ['allocatable']"
	long := strings.Repeat("a", 20<<20)
	for _, c := range []struct {
		content, args string
		status        int
		want          string
	}{
		{long + "\nlast\n", "validate --lang de --format jsonl --input f", 1, `(?s)name-too-long.*"last"`},
		{"name\n\"" + long, "validate --lang de --input f.csv", 2, `f.csv:2|line 2`},
		{remembering, "variants --table f " + strings.Repeat("一", 20), 1, "too complex"},
		{mixing, "variants --table f aaaaaaaa", 1, "too complex"},
		{guessing, "variants --table f " + strings.Repeat("a", 62) + "b", 1, "too complex"},
		{refused, "variants --table f " + strings.Repeat("a", 40) + "z", 1, "stopped early"},
	} {
		status, out := capped(t, c.content, c.args)
		assert.Equal(t, c.status, status, c.args)
		assertMatch(t, c.want, out)
	}
}

// The largest real tables, the Chinese ones, have 20,000 characters, 8,000 of them with
// variants. Others have up to 40 rules and as many actions, 100 sequences, and sets of 25.
func TestLargeTablesWork(t *testing.T) {
	for name, table := range map[string]string{
		"characters": xml(times(200_000, `<char cp="%[2]X"/>`+"\n")+`<char cp="0061"/>`, ""),
		"variants":   "0061;;\n" + times(60_000, "%[2]X;%[2]X;0061\n"),
		"actions":    letters + "equivalent = [" + times(100, "['%[2]c', '%[2]ca'],") + "]\n" + times(400, "[[action]]\ndisposition = 'd%[1]d'\nany_variant = ['allocatable']\n"),
		"sets":       sets(4, 250),
		"sequences":  letters + "equivalent = [" + times(1000, "['a%[2]ca', 'b%[2]c'],\n") + "]",
		"rules":      letters + times(400, "[[rule]]\nname = 'r%[1]d'\npattern = 'look-behind(\"a\") anchor'\n[[entry]]\nchar = '%[2]c'\nwhen = 'r%[1]d'\n"),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for args, want := range map[string]string{
				"variants --table f a": "(?i)primary", "table lint f": `\d errors?, `, "table show f": "Repertoire", "table diff f f": "No change",
			} {
				status, out := capped(t, table, args)
				assert.Contains(t, []int{0, 1}, status, args)
				assertMatch(t, want, out)
			}
		})
	}
}

func TestLargeListsWork(t *testing.T) {
	names := times(50_000, "straße%[1]d.example\n") + "strasse7.example\n"
	for args, want := range map[string]string{
		"validate --lang de --format csv --input f.csv": "strasse7.example",
		"collisions --lang de --input f":                "strasse7.example",
		"table diff de sv --input f":                    "straße7.example, strasse7.example",
	} {
		status, out := capped(t, names, args)
		assert.Contains(t, []int{0, 1}, status, args)
		assertMatch(t, want, out)
	}
}

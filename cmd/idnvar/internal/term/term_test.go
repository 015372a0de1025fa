package term

import (
	"math/big"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/ucd"
)

func TestName(t *testing.T) {
	for text, want := range map[string]string{
		"grüße a":       "grüße a",
		"a\x1b[2Jb\n":   "a<U+001B>[2Jb<U+000A>",
		"a\u202Eb\xFC":  "a<U+202E>b<0xFC>",
		"\u3164\u00A0":  "<U+3164><U+00A0>",
		"\u0301a":       "◌\u0301a",
		"می\u200Cشود.x": "\u2068می<U+200C>شود.x\u2069",
	} {
		assert.Equal(t, want, Name(text))
	}
}

func TestMessageKeepsOnlyClosedIsolates(t *testing.T) {
	described := "first\n\t" + ucd.Describe('א') + " in " + Name("אב")
	assert.Equal(t, described, Message(described))
	assert.Equal(t, "<U+2068>a<U+000D>", Message("\u2068a\r"))
	assert.Equal(t, "<U+2068><U+202E><U+2069>", Message("\u2068\u202E\u2069"))
}

func TestColumnsAlignByCells(t *testing.T) {
	var out strings.Builder
	red := Style{true}.Bad("ab")
	c := NewColumns(&out, " ")
	c.Line("A heading that widens nothing")
	for _, name := range []string{"中文", "e\u0301", Name("אב"), red} {
		c.Row(name, "|", "")
	}
	require.NoError(t, c.Flush())
	assert.Equal(t, "A heading that widens nothing\n 中文  |\n e\u0301     |\n \u2068אב\u2069    |\n "+red+"    |\n", out.String())
}

func TestColumnsStream(t *testing.T) {
	var out strings.Builder
	c := NewColumns(&out, "")
	for range heldRows + 1 {
		c.Row("a", "b")
	}
	assert.Equal(t, heldRows, strings.Count(out.String(), "\n"))
}

func TestNumbers(t *testing.T) {
	assert.Equal(t, "15,000,000,000,000,000", Number(big.NewInt(15e15)))
	assert.Equal(t, []string{"1 name", "999 names", "1,000 names"}, []string{Count(1, "name"), Count(999, "name"), Count(1000, "name")})
}

func TestColourOnlyOnATerminal(t *testing.T) {
	assert.Equal(t, "a", StyleFor(new(strings.Builder)).Bad("a"))
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil || runtime.GOOS != "linux" {
		t.Skip("there is no pseudo-terminal:", err)
	}
	defer terminal.Close()
	t.Setenv("TERM", "xterm")
	t.Setenv("NO_COLOR", "")
	assert.Equal(t, "\x1b[31ma\x1b[0m", StyleFor(terminal).Bad("a"))
	t.Setenv("NO_COLOR", "1")
	assert.Equal(t, "a", StyleFor(terminal).Bad("a"))
}

package term

import (
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
)

func TestColumnsAlignByCells(t *testing.T) {
	var out strings.Builder
	red := Style{true}.Bad("ab")
	c := NewColumns(&out, " ")
	c.Line("A heading that widens nothing")
	for _, name := range []string{"中文", "e\u0301", display.Name("אב"), red} {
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

func TestColumnsWrapBetweenWords(t *testing.T) {
	for width, want := range map[int]string{
		0:  " ab  a well-formed 中文中文中文 syllable\n     next\n",
		30: " ab  a well-formed\n     中文中文中文 syllable\n     next\n",
		10: " ab  a\n    well-formed\n    中文中文中文\n    syllable\n    next\n",
	} {
		var out strings.Builder
		c := NewColumns(&out, " ").Within(width)
		c.Row("ab", "a well-formed 中文中文中文 syllable\nnext")
		require.NoError(t, c.Flush())
		assert.Equal(t, want, out.String())
	}
}

package sheet

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCells(t *testing.T) {
	for line, want := range map[string][]string{
		"a, b\u00A0,":              {"a", "b", ""},
		"\t\"a,\"\"b\"\"\" ,\"\"":  {`a,"b"`, ""},
		`5" disk,"a"b,"c"`:         {`5" disk`, "ab", "c"},
		`"say "no" first, "yes""`:  {`say "no" first, "yes"`},
		`"a"b",c`:                  {`a"b`, "c"},
		`"a 5" disk, or larger",c`: {`a 5" disk, or larger`, "c"},
		`"a" ,5",c`:                {"a", `5"`, "c"},
	} {
		cells, closed := Split(line, ",")
		assert.True(t, closed, line)
		assert.Equal(t, want, cells, line)
	}
	cells, _ := Split("\t\"a\"", "\t")
	assert.Equal(t, []string{"", "a"}, cells)
}

func TestRowsKnowTheirLines(t *testing.T) {
	r := Reader{Lines: LinesOf("# \"\na;\"b\nc\"\nd;\"e\nf"), Separator: ";", Limit: 100, Comment: func(line string) bool { return line[0] == '#' }}
	for _, want := range []Row{{nil, 1}, {[]string{"a", "b\nc"}, 2}} {
		row, err := r.Read()
		require.NoError(t, err)
		assert.Equal(t, want, row)
	}
	row, err := r.Read()
	assert.ErrorIs(t, err, ErrUnclosed)
	assert.Equal(t, Row{[]string{"d", "e\nf"}, 4}, row)
	_, err = r.Read()
	assert.ErrorIs(t, err, io.EOF)
}

func TestAnOpenQuoteIsNotFollowedPastTheLimit(t *testing.T) {
	r := Reader{Lines: LinesOf(`"` + strings.Repeat("a\n", 1000) + `"`), Separator: ",", Limit: 100}
	_, err := r.Read()
	assert.ErrorIs(t, err, ErrUnclosed)
	assert.Less(t, r.line, 100)
}

func TestFailuresInAnyLanguage(t *testing.T) {
	for _, cell := range strings.Fields("#N/A #NV #N/D! #I/T #Н/Д #¿NOMBRE? #DIV/0! #SPILL! #ÜBERLAUF! #スピル! #GETTING_DATA #Name? #NENÍ_K_DISPOZICI") {
		require.True(t, IsFailure(cell) && IsFailure(cell+";b"), cell)
	}
	for _, comment := range []string{"#", "# N/A", "#TODO", "#NVIDIA", "#U+00E4", "#why?", "#注释", "#------"} {
		require.True(t, IsComment(comment), comment)
	}
}

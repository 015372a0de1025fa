package ianatext_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/tables/ianatext"
)

func TestRowsInAnHTMLCommentGiveAWarning(t *testing.T) {
	table, warnings, err := ianatext.Parse("t.html", []byte("<html><!-- saved 2026 --><pre>\nU+0061\n<!-- withdrawn:\nU+0062\n-->\nU+0063\n</pre>"))
	require.NoError(t, err)
	assert.Equal(t, 2, table.Size())
	require.Len(t, warnings, 1)
	assert.Equal(t, 4, warnings[0].Line)
	assert.Contains(t, warnings[0].Problem, "U+0062")
}

package main

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The list is model-written, so it is checked against the two sources that have parts of it.
func TestOldFormsAreAttested(t *testing.T) {
	db, err := readUnihan(debian.unihan)
	cc, ccErr := readOpenCC(t.Context(), debian.openCC)
	if err = errors.Join(err, ccErr); errors.Is(err, os.ErrNotExist) {
		t.Skipf("Debian's unicode-data and opencc are needed: %v", err)
	}
	require.NoError(t, err)

	count, unattested := 0, ""
	for item := range strings.FieldsSeq(oldForms) {
		chars := []rune(item)
		assert.Equal(t, "2010", db.fields["kJoyoKanji"][chars[0]], item)
		for _, old := range chars[1:] {
			count++
			if !slices.Contains(slices.Concat(cc.japan[old], mentioned(db.fields["kJinmeiyoKanji"][old])), chars[0]) {
				unattested += string(old)
			}
		}
	}
	assert.Equal(t, 364-62, count, "all but the compatibility ideographs")
	assert.Equal(t, "艷槪擧鄕硏鬭甁倂竝餠襃麵", unattested)
}

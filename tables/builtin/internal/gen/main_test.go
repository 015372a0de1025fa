package main

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTablesAreUpToDate(t *testing.T) {
	files, err := generate(t.Context(), debian)
	if errors.Is(err, os.ErrNotExist) {
		t.Skipf("Debian's unicode-data, opencc and python3-jieba are needed: %v", err)
	}
	require.NoError(t, err)
	require.Len(t, files, 11)
	for name, want := range files {
		got, err := os.ReadFile(filepath.Join("../..", name))
		require.NoError(t, err)
		assert.True(t, bytes.Equal(want, got), "%s differs: run go generate ./tables/builtin", name)
	}
}

package charprep_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
)

func TestANameIsAStringInJSON(t *testing.T) {
	type row struct{ Name, Old, None charprep.Name }
	name, err := charprep.IDNA2008.Prepare("faß.example")
	require.NoError(t, err)
	old, err := charprep.Legacy.Prepare("ab--cd.example")
	require.NoError(t, err)
	data, err := json.Marshal(row{Name: name, Old: old})
	require.NoError(t, err)
	assert.JSONEq(t, `{"Name": "xn--fa-hia.example", "Old": "ab--cd.example", "None": ""}`, string(data))

	var back row
	require.NoError(t, json.Unmarshal(data, &back))
	assert.Equal(t, row{Name: name, Old: old}, back)
	assert.Error(t, json.Unmarshal([]byte(`{"Name": "a b"}`), &back))
}

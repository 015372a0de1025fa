package view

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/tables"
)

func TestSummaryLooksPastIdioms(t *testing.T) {
	v := Of(worktest.Table(t, `repertoire = ["x..y"]
rule = [{name = "never", pattern = "start end"}, {name = "has-x", pattern = '"x"'}]
entry = [
  {char = "a", variants = [{to = "b", type = "blocked", not_when = "has-x"}, {to = "x", when = "never"}]},
  {char = "b", variants = [{to = "b", type = "invalid"}]},
  {char = "c", when = "never"},
]`))
	assert.JSONEq(t, `[
		{"chars": "a", "standing": "admitted", "variants": [{"chars": "b", "type": "blocked", "disposition": "blocked", "not_when": "has-x"}]},
		{"chars": "b", "standing": "variant-only"}, {"chars": "c", "standing": "switched-off"},
		{"chars": "x", "standing": "admitted"}, {"chars": "y", "standing": "admitted"}]`, worktest.JSON(t, v.Summary().Repertoire))
	assert.Equal(t, tables.Sequence("x"), v.Find("y").Chars)
	assert.Nil(t, v.Find("z"))
}

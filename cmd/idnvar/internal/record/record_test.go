package record

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestRowsHoldNoFormula(t *testing.T) {
	assert.Equal(t, `'=1+1,'-a,' @b,"'""+1",a-b,,"a,""b""","a;'=c",'＝1`+"\n",
		string(AppendRow(nil, "=1+1", "-a", " @b", `"+1`, "a-b", "", `a,"b"`, "a;=c", "＝1")))
}

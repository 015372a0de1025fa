package lint

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
)

func TestASCIIBridges(t *testing.T) {
	for sets, want := range map[string]string{
		"blocked = [['i', 'ı'], ['l', 'ı']]":                          "i and l are joined by way of ı",
		"blocked = [['i', 'ı', 'l']]":                                 "i and l are joined by way of ı",
		"blocked = [['o', 'ο'], ['ο', 'о'], ['о', '0']]":              "0 and o are joined by way of ο",
		"entry = [{char = 'ı', variants = [{to = 'i'}, {to = 'l'}]}]": "i and l are joined by way of ı",
		"blocked = [['i', 'ı'], ['l', '1']]":                          "",
		"equivalent = [['i', 'ı', 'y']]":                              "",
	} {
		table := worktest.Table(t, "repertoire = ['a..z', '0..9', 'ı']\n"+sets)
		var got string
		for _, f := range Table(table, charprep.UTS46).Findings {
			if f.Code == "ascii-bridge" {
				got += f.Problem
			}
			assert.NotContains(t, f.Fix, "Make i and l", sets)
		}
		if want == "" {
			assert.Empty(t, got, sets)
		} else {
			assert.Contains(t, got, want, sets)
			follow(t, table, byHand)
		}
	}
}

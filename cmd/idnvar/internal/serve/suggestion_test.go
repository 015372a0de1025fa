package serve

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestRefusalsSuggest(t *testing.T) {
	for _, zones := range [][]string{{german}, {chinese, german}} {
		c := newClient(t, zones...)
		for _, typed := range []string{"https://www.grün.example/", "www.grün.example", "grün\u200e.example"} {
			for _, path := range []string{"/v1/validate", "/v1/variants"} {
				assert.Equal(t, "grün.example", at(c.ok(path, object{"names": []string{typed}}), "results", 0, "error", "suggestion"))
			}
			decision := c.ok("/v1/decide", object{"name": typed, "holder": object{"registrar": "r"}})
			assert.Equal(t, "grün.example", at(decision, "error", "suggestion"))
		}
	}
}

package client

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// TestLoopback only parses: nothing here is dialled or looked up.
func TestLoopback(t *testing.T) {
	for address, want := range map[string]string{"127.0.0.1:7700": "127.0.0.1:7700", "[::1]:7700": "[::1]:7700", "localhost:7700": "127.0.0.1:7700"} {
		got, err := Loopback(address)
		assert.NoError(t, err)
		assert.Equal(t, want, got.String())
	}
	for _, address := range []string{
		"", ":7700", "127.0.0.1", "0.0.0.0:7700", "[::]:7700", "192.0.2.1:7700", "[2001:db8::1]:7700", "[::ffff:192.0.2.1]:7700",
		"registry.invalid:7700", "localhost.invalid:7700", "127.0.0.1.invalid:7700", "localhost:epp",
	} {
		_, err := Loopback(address)
		assert.ErrorContains(t, err, "not a loopback address", address)
	}
}

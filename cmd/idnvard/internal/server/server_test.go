package server

import (
	"fmt"
	"net"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/eppext/epp"
)

// The addresses in these tests are only values: nothing listens on them or dials them.

func TestSelfSignedOnlyOnLoopback(t *testing.T) {
	for ip, allowed := range map[string]bool{"127.0.0.1": true, "::1": true, "": false, "0.0.0.0": false, "::": false, "192.0.2.1": false} {
		_, err := LoadCertificate("", "", &net.TCPAddr{IP: net.ParseIP(ip), Port: 7700})
		assert.Equal(t, allowed, err == nil, ip)
	}
}

func TestThrottle(t *testing.T) {
	from := func(ip string, registrar int) attempt {
		return attempt{sourceOf(&net.TCPAddr{IP: net.ParseIP(ip), Port: registrar}), epp.ClientID(fmt.Sprint("registrar-", registrar))}
	}
	var th throttle
	now := time.Now()
	for i := range failuresPerSource {
		a := from(fmt.Sprintf("2001:db8::%x", i), i)
		require.True(t, th.allows(a, now))
		th.fail(a)
	}
	assert.False(t, th.allows(from("2001:db8::ffff", 99), now.Add(throttleWindow)), "one /64 is one source")
	assert.True(t, th.allows(from("2001:db8:1::1", 1), now))
	assert.True(t, th.allows(from("192.0.2.1", 1), now))
	assert.True(t, th.allows(from("2001:db8::1", 1), now.Add(throttleWindow+time.Second)))
}

func TestGuessesAreForgottenAfterTheWindow(t *testing.T) {
	var g guesses
	now := time.Now()
	for range 2 {
		for range wrongAuthInfoPerRegistrar {
			require.True(t, g.allows("registrar-a", now))
			g.fail("registrar-a", now)
		}
		assert.False(t, g.allows("registrar-a", now.Add(throttleWindow)))
		now = now.Add(throttleWindow + time.Second)
	}
}

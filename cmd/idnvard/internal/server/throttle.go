package server

import (
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/idnvar/idnvar/eppext/epp"
)

// The failed logins that one source may have in a window. Counting by source
// means that a stranger cannot lock a registrar out by guessing in its name.
const (
	throttleWindow       = time.Minute
	failuresPerRegistrar = 10
	failuresPerSource    = 50
)

// A throttle counts failed logins. Each failure costs a password hash, so the
// counts of one window cannot grow large.
type throttle struct {
	mu       sync.Mutex
	until    time.Time
	failures map[attempt]int // with no registrar: all of the source's
}

type attempt struct {
	source    netip.Prefix
	registrar epp.ClientID
}

// sourceOf takes an IPv6 /64 for one source, since one machine can have it all.
func sourceOf(remote net.Addr) netip.Prefix {
	parsed, _ := netip.ParseAddrPort(remote.String())
	addr := parsed.Addr().Unmap()
	prefix, _ := addr.Prefix(min(addr.BitLen(), 64))
	return prefix
}

func (t *throttle) allows(a attempt, now time.Time) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.failures) == 0 || now.After(t.until) { // a window begins with its first failure
		t.until, t.failures = now.Add(throttleWindow), make(map[attempt]int)
	}
	return t.failures[a] < failuresPerRegistrar && t.failures[attempt{source: a.source}] < failuresPerSource
}

// fail counts an attempt that was allowed.
func (t *throttle) fail(a attempt) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.failures[a]++
	t.failures[attempt{source: a.source}]++
}

package gate

// Any site that the user visits can make the browser send requests to loopback: directly,
// with a foreign Origin, or by pointing its own name at 127.0.0.1, with a foreign Host.

import (
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
)

func (g *gate) checkSource(r *http.Request) error {
	origin := r.Header.Get("Origin")
	if g.Loopback {
		if host := hostname(r.Host); !isLoopback(host) && !g.named(host) {
			return Errorf(http.StatusForbidden, CodeForeignHost, "this server does not answer to the host %.100q; use localhost, or start it with --allow-host", r.Host)
		}
		if origin == "" || strings.EqualFold(origin, "http://"+r.Host) {
			return nil
		}
	} else if g.origins.Check(r) == nil {
		return nil
	}
	if u, err := url.Parse(origin); err == nil && g.named(u.Hostname()) {
		return nil
	}
	return Errorf(http.StatusForbidden, CodeForeignOrigin, "a page from %.100q may not use this server", origin)
}

func (g *gate) named(host string) bool {
	return host != "" && slices.ContainsFunc(g.Hosts, func(own string) bool { return strings.EqualFold(asSent(hostname(own)), host) })
}

// asSent gives an IDN in the ASCII form in which a browser sends it.
func asSent(host string) string {
	if name, err := charprep.UTS46.Prepare(host); err == nil {
		return name.ASCII()
	}
	return host
}

func hostname(hostport string) string { return (&url.URL{Host: hostport}).Hostname() }

func isLoopback(host string) bool {
	addr, err := netip.ParseAddr(host)
	return err == nil && addr.IsLoopback() || strings.EqualFold(host, "localhost")
}

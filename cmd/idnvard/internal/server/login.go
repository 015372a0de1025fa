package server

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
)

// failuresPerConnection is the N of RFC 5730, section 2.9.1.1.
const failuresPerConnection = 3

func (c *session) login(ctx context.Context, element *epp.Element) error {
	login, err := epp.ParseLogin(element)
	if err == nil {
		err = c.negotiate(login)
	}
	if err == nil {
		err = c.authenticate(ctx, login)
	}
	if err != nil {
		return err
	}
	if !c.enrol(c, login.ID) {
		return epp.Errorf(epp.SessionLimitClosing, element.Child("clID"), "a registrar may have %d sessions at once", c.Limits.Sessions)
	}
	// The password changes last, so that it changes only in a login that succeeds.
	if login.NewPassword != "" {
		if err := c.hashing.within(ctx, func() error { return c.Registry.SetPassword(ctx, login.ID, login.NewPassword) }); err != nil {
			c.leave(c)
			return err
		}
	}
	c.client = eppext.Client{ID: login.ID, Extensions: login.Extensions}
	c.turns = c.turnsOf(login.ID)
	c.log = c.log.With("registrar", string(login.ID))
	return nil
}

// negotiate holds a login to what the greeting offered. Other objects and extensions
// are ignored, because many clients list the same ones to every server. A command
// that uses one is refused when it comes.
func (c *session) negotiate(login *epp.Credentials) error {
	if login.Version != "1.0" {
		return epp.Errorf(epp.UnimplementedVersion, epp.EPP.Text("version", login.Version), "the version is 1.0")
	}
	if !strings.EqualFold(login.Lang, "en") {
		return epp.Errorf(epp.UnimplementedOption, epp.EPP.Text("lang", login.Lang), "the language is en")
	}
	login.Extensions = slices.DeleteFunc(login.Extensions, func(uri epp.Namespace) bool {
		return !slices.Contains(c.greeting.Extensions, uri)
	})
	return nil
}

func (c *session) authenticate(ctx context.Context, login *epp.Credentials) error {
	who := epp.EPP.Element("clID") // empty, in case it holds the password
	from := attempt{sourceOf(c.raw.RemoteAddr()), login.ID}
	throttled := epp.Errorf(epp.AuthenticationClosing, who, "too many logins have failed: wait a minute")
	if !c.throttle.allows(from, time.Now()) {
		return throttled
	}
	err := c.hashing.within(ctx, func() error {
		// Looking again here keeps guesses that were sent together from all being tried.
		if !c.throttle.allows(from, time.Now()) {
			return throttled
		}
		err := c.Registry.Authenticate(ctx, login.ID, login.Password, c.presented(), c.NeedClientCertificate)
		if errors.Is(err, registry.ErrCredentials) {
			c.throttle.fail(from)
		}
		return err
	})
	if !errors.Is(err, registry.ErrCredentials) {
		return err
	}
	c.log.Warn(err.Error())
	code := epp.AuthenticationError
	if c.failures++; c.failures >= failuresPerConnection {
		code = epp.AuthenticationClosing
	}
	return epp.Errorf(code, who, "the identifier, the password or the client certificate is wrong")
}

// presented returns the fingerprint of the client's certificate, or "" if it
// sent none that is in date. The handshake has proved that it holds the key.
func (c *session) presented() registry.Fingerprint {
	chain, now := c.conn.ConnectionState().PeerCertificates, time.Now()
	if len(chain) == 0 || now.Before(chain[0].NotBefore) || now.After(chain[0].NotAfter) {
		return ""
	}
	return registry.FingerprintOf(chain[0])
}

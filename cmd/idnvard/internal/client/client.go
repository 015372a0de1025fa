// Package client is the little of an EPP client that the load generator and the
// tests need. It connects only to loopback.
package client

import (
	"bufio"
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"time"

	"github.com/idnvar/idnvar/eppext/epp"
)

// Loopback reads an address, and refuses any that is not on this machine's
// loopback. It looks up no name: localhost is 127.0.0.1.
func Loopback(address string) (netip.AddrPort, error) {
	literal := address
	if host, port, err := net.SplitHostPort(address); err == nil && host == "localhost" {
		literal = "127.0.0.1:" + port
	}
	parsed, err := netip.ParseAddrPort(literal)
	if err != nil || !parsed.Addr().IsLoopback() {
		return netip.AddrPort{}, fmt.Errorf("%q is not a loopback address with a port, such as 127.0.0.1:7700", address)
	}
	return parsed, nil
}

// timeout bounds each exchange.
const timeout = time.Minute

// A Client is one connection.
type Client struct {
	*tls.Conn
	in *bufio.Reader
	// Greeting is the XML that the server sent first.
	Greeting []byte
}

// Dial connects to a loopback address and reads the greeting.
func Dial(ctx context.Context, address string, certificates ...tls.Certificate) (*Client, error) {
	to, err := Loopback(address)
	if err != nil {
		return nil, err
	}
	dialer := tls.Dialer{
		NetDialer: &net.Dialer{Timeout: timeout},
		// A server on loopback is self-signed afresh at each start.
		Config: &tls.Config{InsecureSkipVerify: true, MinVersion: tls.VersionTLS12, Certificates: certificates},
	}
	conn, err := dialer.DialContext(ctx, "tcp", to.String())
	if err != nil {
		return nil, err
	}
	c := &Client{Conn: conn.(*tls.Conn), in: bufio.NewReader(conn)}
	if c.Greeting, err = c.Receive(); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// Receive reads a frame.
func (c *Client) Receive() ([]byte, error) {
	if err := c.SetDeadline(time.Now().Add(timeout)); err != nil {
		return nil, err
	}
	return epp.ReadFrame(c.in, 16<<20)
}

// Exchange sends a frame and reads the reply.
func (c *Client) Exchange(frame []byte) ([]byte, error) {
	if err := c.SetDeadline(time.Now().Add(timeout)); err != nil {
		return nil, err
	}
	if err := epp.WriteFrame(c.Conn, frame); err != nil {
		return nil, err
	}
	return c.Receive()
}

// Command returns the frame of an object's command, such as <domain:check>.
func Command(object *epp.Element) []byte { return envelope(epp.EPP.Element(object.Local, object)) }

func envelope(verb *epp.Element) []byte {
	return epp.EPP.Element("epp", epp.EPP.Element("command", verb)).XML()
}

// Login returns the frame that logs in for domains and hosts.
func Login(id epp.ClientID, password string, extensions ...epp.Namespace) []byte {
	e, text := epp.EPP.Element, epp.EPP.Text
	services := e("svcs", text("objURI", string(epp.Domain)), text("objURI", string(epp.Host)))
	if len(extensions) > 0 {
		list := e("svcExtension")
		for _, uri := range extensions {
			list.Add(text("extURI", string(uri)))
		}
		services.Add(list)
	}
	return envelope(e("login", text("clID", string(id)), text("pw", password), e("options", text("version", "1.0"), text("lang", "en")), services))
}

// Code returns the result code of a response.
func Code(reply []byte) (epp.Code, error) {
	root, err := epp.Parse(reply)
	if err != nil {
		return 0, err
	}
	code, err := strconv.Atoi(root.Child("response").Child("result").Attr("code"))
	return epp.Code(code), err
}

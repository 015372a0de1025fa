package gate

// A connection that is closed with input unread is reset, and the reset can overtake the
// answer. So a client that is still sending too large a body or header would never see
// its 413 or 431. RFC 9112, section 9.6, has the cure: close one half, and read on.

import (
	"io"
	"net"
	"sync"
	"time"
)

// lingerTime is the longest that a closed connection is read from.
const lingerTime = 5 * time.Second

// Lingering returns a listener whose connections let their last answer arrive.
func Lingering(l net.Listener, most int) net.Listener {
	return lingeringListener{l, make(chan struct{}, most)}
}

type lingeringListener struct {
	net.Listener
	places chan struct{} // of connections that linger
}

func (l lingeringListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if tcp, ok := conn.(*net.TCPConn); ok {
		return &lingeringConn{Conn: conn, tcp: tcp, places: l.places}, nil
	}
	return conn, err
}

type lingeringConn struct {
	net.Conn
	tcp    *net.TCPConn
	places chan struct{}
	once   sync.Once
}

func (c *lingeringConn) Close() (err error) {
	c.once.Do(func() {
		select {
		case c.places <- struct{}{}:
			go c.linger()
		default:
			err = c.tcp.Close()
		}
	})
	return err
}

func (c *lingeringConn) linger() {
	defer func() { <-c.places }()
	// The server may be changing the deadline still, so a timer ends the wait.
	defer time.AfterFunc(lingerTime, func() { c.tcp.Close() }).Stop()
	if c.tcp.CloseWrite() == nil && c.tcp.SetReadDeadline(time.Time{}) == nil {
		_, _ = io.Copy(io.Discard, c.tcp) // until the client closes too
	}
	c.tcp.Close()
}

// Package server carries EPP over TLS (RFC 5734) and manages its sessions
// (RFC 5730, section 2.9.1). What a logged-in registrar asks is left to the registry.
package server

import (
	"container/list"
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"runtime"
	"sync"
	"time"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
)

// Limits bound what clients can cost.
type Limits struct {
	FrameSize   int // bytes, with the header
	Connections int
	Sessions    int // of one registrar

	Login   time.Duration // from connecting to having logged in
	Idle    time.Duration // between commands
	Frame   time.Duration // for the rest of a frame to arrive, or a response to leave
	Command time.Duration // for the database
}

// DefaultLimits are the limits unless an operator chooses others.
var DefaultLimits = Limits{
	FrameSize: 64 << 10, Connections: 1000, Sessions: 100,
	Login: time.Minute, Idle: 10 * time.Minute, Frame: 30 * time.Second, Command: 30 * time.Second,
}

// Config is what a server needs.
type Config struct {
	Registry    *registry.Registry
	Certificate *Certificate
	// NeedClientCertificate refuses even a registrar that is bound to no certificate.
	NeedClientCertificate bool
	Advertising           eppext.Advertising
	Dialects              *eppext.Dialects
	Limits                Limits
	Log                   *slog.Logger
}

// A Server serves EPP.
type Server struct {
	Config
	tls      *tls.Config
	greeting epp.Greeting
	metrics  *metrics
	throttle throttle
	guesses  guesses
	// hashing leaves half the processors to those who have already logged in.
	hashing lane

	mu          sync.Mutex
	connections int
	strangers   list.List // of *session: those not logged in, oldest first
	sessions    map[epp.ClientID]int
	turns       map[epp.ClientID]*turns // those that have not logged in share the empty ID's
}

// New returns a server that is not yet serving.
func New(c Config) (*Server, error) {
	s := &Server{
		Config:   c,
		tls:      c.Certificate.config(),
		greeting: epp.Greeting{ServerID: "idnvard", Objects: []epp.Namespace{epp.Domain, epp.Host}},
		metrics:  newMetrics(),
		hashing:  make(lane, max(1, runtime.GOMAXPROCS(0)/2)),
		sessions: make(map[epp.ClientID]int),
		turns:    make(map[epp.ClientID]*turns),
	}
	err := c.Advertising.AddTo(&s.greeting)
	s.greeting.Extensions = append(s.greeting.Extensions, c.Dialects.Namespaces()...)
	return s, err
}

// Serve accepts connections until ctx ends. Then it closes the listener, lets
// each command that has begun be answered, and returns when every connection is closed.
func (s *Server) Serve(ctx context.Context, listener net.Listener) {
	var running sync.WaitGroup
	defer running.Wait()
	defer context.AfterFunc(ctx, func() { listener.Close() })()
	for {
		conn, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil { // out of file descriptors, most likely
			s.Log.Error("cannot accept a connection", "error", err)
			time.Sleep(100 * time.Millisecond)
			continue
		}
		session := s.newSession(conn)
		if !s.admit(session) {
			s.metrics.refused.Inc()
			conn.Close()
			continue
		}
		running.Go(func() {
			defer s.dismiss(session)
			session.run(ctx)
		})
	}
}

// admit counts a connection. When there are too many, the one that has gone
// longest without logging in gives way, so that stalled strangers cannot lock
// registrars out.
func (s *Server) admit(c *session) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.connections >= s.Limits.Connections {
		oldest := s.strangers.Front()
		if oldest == nil {
			return false
		}
		s.metrics.refused.Inc()
		s.forget(oldest.Value.(*session))
	}
	s.connections++
	c.stranger = s.strangers.PushBack(c)
	s.metrics.connections.Inc()
	return true
}

// enrol counts a connection as a session of a registrar, if there is room.
func (s *Server) enrol(c *session, id epp.ClientID) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if c.forgotten || s.sessions[id] >= s.Limits.Sessions {
		return false
	}
	s.strangers.Remove(c.stranger)
	s.sessions[id]++
	c.counted = id
	s.metrics.sessions.Inc()
	return true
}

// turnsOf returns those of a registrar.
func (s *Server) turnsOf(id epp.ClientID) *turns {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.turns[id] == nil {
		s.turns[id] = s.newTurns()
	}
	return s.turns[id]
}

// leave frees a session's place among its registrar's.
func (s *Server) leave(c *session) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if c.counted != "" {
		s.sessions[c.counted]--
		c.counted = ""
		s.metrics.sessions.Dec()
	}
}

func (s *Server) dismiss(c *session) {
	s.leave(c)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.forget(c)
}

// forget closes a connection and stops counting it. The caller holds s.mu.
func (s *Server) forget(c *session) {
	if c.forgotten {
		return
	}
	c.forgotten = true
	s.strangers.Remove(c.stranger)
	s.connections--
	s.metrics.connections.Dec()
	c.abandon()
	c.raw.Close()
}

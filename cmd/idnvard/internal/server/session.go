package server

import (
	"bufio"
	"container/list"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"runtime/debug"
	"slices"
	"time"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
)

// A session is one connection. Its commands are carried out one at a time, in order.
type session struct {
	*Server
	raw  net.Conn
	conn *tls.Conn
	in   *bufio.Reader
	log  *slog.Logger
	// work ends only when the connection is taken away or the client has gone, not when the server drains.
	work    context.Context
	abandon context.CancelFunc

	client   eppext.Client // zero until it has logged in
	turns    *turns
	watch    watch
	loginBy  time.Time
	failures int

	// Guarded by Server.mu.
	stranger  *list.Element
	counted   epp.ClientID
	forgotten bool
}

func (s *Server) newSession(raw net.Conn) *session {
	c := &session{Server: s, raw: raw, conn: tls.Server(raw, s.tls), loginBy: time.Now().Add(s.Limits.Login)}
	c.in, c.turns = bufio.NewReader(c.conn), s.turnsOf("")
	c.log = s.Log.With("remote", raw.RemoteAddr().String())
	c.work, c.abandon = context.WithCancel(context.Background())
	return c
}

// run serves the connection until it ends, or ctx does between two commands.
func (c *session) run(ctx context.Context) {
	defer func() {
		if p := recover(); p != nil {
			c.log.Error("session failed", "panic", fmt.Sprint(p), "stack", string(debug.Stack()))
		}
	}()
	defer context.AfterFunc(ctx, func() { _ = c.raw.SetReadDeadline(time.Now()) })()

	err := c.raw.SetDeadline(c.loginBy)
	if err == nil {
		err = c.conn.HandshakeContext(ctx)
	}
	if err == nil {
		err = c.converse(ctx)
		c.leave(c)
		c.hangUp()
	}
	c.log.Debug("connection closed", "cause", err)
}

func (c *session) converse(ctx context.Context) error {
	reply, closes := c.greet(), false
	for {
		if err := c.raw.SetWriteDeadline(c.within(c.Limits.Frame)); err != nil {
			return err
		}
		if err := epp.WriteFrame(c.conn, reply); err != nil || closes {
			return err
		}
		switch frame, err := c.read(ctx); {
		case errors.Is(err, epp.ErrFrameLength):
			reply, closes = c.finish(&epp.Command{TrID: epp.TrID{Server: registry.NewID()}},
				epp.Failure(epp.Errorf(epp.FailedClosing, nil, "%v", err)), time.Now())
		case err != nil:
			return err
		default:
			reply, closes = c.answer(frame)
		}
	}
}

// within returns a deadline. Nothing that a client sends puts off the one for logging in.
func (c *session) within(d time.Duration) time.Time {
	deadline := time.Now().Add(d)
	if c.client.ID == "" && c.loginBy.Before(deadline) {
		return c.loginBy
	}
	return deadline
}

func (c *session) read(ctx context.Context) ([]byte, error) {
	// Looking at ctx after each new deadline keeps it from hiding the one that a drain sets.
	if err := errors.Join(c.raw.SetReadDeadline(c.within(c.Limits.Idle)), ctx.Err()); err != nil {
		return nil, err
	}
	if _, err := c.in.Peek(1); err != nil {
		return nil, err
	}
	if err := errors.Join(c.raw.SetReadDeadline(c.within(c.Limits.Frame)), ctx.Err()); err != nil {
		return nil, err
	}
	return epp.ReadFrame(c.in, c.Limits.FrameSize)
}

// hangUp gives the last response a moment to be read. Closing a socket that has
// unread input resets it, and the client would lose that response.
func (c *session) hangUp() {
	const linger, unread = 500 * time.Millisecond, 1 << 20
	defer time.AfterFunc(linger, func() { c.raw.Close() }).Stop()
	if c.raw.SetDeadline(time.Time{}) == nil && c.conn.CloseWrite() == nil {
		_, _ = io.CopyN(io.Discard, c.raw, unread)
	}
}

func (c *session) greet() []byte {
	g := c.greeting
	g.Date = time.Now()
	return g.XML()
}

// answer returns the reply to a frame, and whether it is the last.
func (c *session) answer(frame []byte) (reply []byte, closes bool) {
	c.metrics.inProgress.Inc()
	defer c.metrics.inProgress.Dec()
	start := time.Now()
	cmd, err := c.turns.parse(c.work, frame)
	if err == nil && cmd.Verb == epp.Hello {
		return c.greet(), false
	}
	cmd.TrID.Server = registry.NewID()
	var response *epp.Response
	if err == nil {
		ctx, cancel := context.WithTimeout(c.work, c.Limits.Command)
		defer cancel()
		c.beginWatch(start)
		defer c.endWatch()
		response, err = c.execute(ctx, cmd)
	}
	if err != nil {
		if response = epp.Failure(err); response.Code == epp.CommandFailed && c.work.Err() == nil {
			c.log.Error("command failed", "svTRID", cmd.TrID.Server, "error", err)
		}
	}
	return c.finish(cmd, response, start)
}

func (c *session) execute(ctx context.Context, cmd *epp.Command) (*epp.Response, error) {
	switch loggedIn := c.client.ID != ""; {
	case !loggedIn && cmd.Verb != epp.Login:
		return nil, epp.Errorf(epp.UseError, epp.EPP.Element(string(cmd.Verb)), "log in first")
	case loggedIn && cmd.Verb == epp.Login:
		return nil, epp.Errorf(epp.UseError, cmd.Body, "this session has already logged in")
	}
	if err := c.checkExtensions(cmd); err != nil {
		return nil, err
	}
	switch cmd.Verb {
	case epp.Login:
		return &epp.Response{Code: epp.Success}, c.login(ctx, cmd.Body)
	case epp.Logout:
		c.leave(c) // before the client hears of it and logs in again
		return &epp.Response{Code: epp.EndingSession}, nil
	}
	var response *epp.Response
	err := c.turns.laneOf(cmd).within(ctx, func() (err error) {
		response, err = c.carryOut(ctx, cmd)
		return err
	})
	return response, err
}

func (c *session) carryOut(ctx context.Context, cmd *epp.Command) (*epp.Response, error) {
	if triesAuthInfo(cmd) {
		return c.tryAuthInfo(ctx, cmd)
	}
	result, err := c.Registry.Execute(ctx, c.client, cmd, c.Dialects)
	return result.Response, err
}

// checkExtensions refuses what the IDN handler would not get to judge: the extensions
// of other namespaces, and those of a login or a logout, which it never sees.
func (c *session) checkExtensions(cmd *epp.Command) error {
	handled := cmd.Verb != epp.Login && cmd.Verb != epp.Logout
	spoken := c.Dialects.Namespaces()
	if handled {
		spoken = append(spoken, epp.IDN, epp.IDNLang)
	}
	for _, e := range cmd.Extensions {
		if !slices.Contains(spoken, e.Space) {
			return epp.Errorf(epp.UnimplementedExtension, e, "this server does not extend <%s> with %s", cmd.Verb, e.Space)
		}
	}
	if handled {
		return nil
	}
	return c.Dialects.Check(cmd)
}

// finish counts and logs a command, and encodes its response. Neither a frame nor
// a reason is logged, since either may hold a password.
func (c *session) finish(cmd *epp.Command, response *epp.Response, start time.Time) (reply []byte, closes bool) {
	response.TrID = cmd.TrID
	response.Extensions = append(response.Extensions, c.Dialects.Echo(c.client, cmd)...)
	name, took := commandName(cmd), time.Since(start)
	c.metrics.observe(name, response.Code, took)
	level := slog.LevelDebug
	if cmd.Transforms() || cmd.Verb == epp.Login || response.Code.Closes() {
		level = slog.LevelInfo
	}
	if c.log.Enabled(c.work, level) {
		attrs := []slog.Attr{
			slog.String("command", name), slog.String("op", string(cmd.Op)), slog.String("name", subject(cmd)), slog.Int("code", int(response.Code)),
			slog.String("clTRID", cmd.TrID.Client), slog.String("svTRID", cmd.TrID.Server), slog.Duration("took", took),
		}
		c.log.LogAttrs(c.work, level, "command", slices.DeleteFunc(attrs, func(a slog.Attr) bool { return a.Value.String() == "" })...)
	}
	return response.XML(), response.Code.Closes()
}

var objectPrefixes = map[epp.Namespace]string{epp.Domain: "domain:", epp.Host: "host:", epp.IDN: "idn:"}

// commandName is one of a fixed few, as a metric's label must be.
func commandName(cmd *epp.Command) string {
	if cmd.Body == nil {
		return "invalid"
	}
	return objectPrefixes[cmd.Body.Space] + string(cmd.Verb)
}

// subject returns the first name that a command is about, if it has a usable one.
func subject(cmd *epp.Command) string {
	for _, e := range []*epp.Element{cmd.Body.Child("name"), cmd.Body.Child("primary"), cmd.Body.Child("domain:create").Child("name")} {
		if name, _ := e.Name(); name != "" {
			return string(name)
		}
	}
	return ""
}

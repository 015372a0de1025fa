// Package load generates a bounded load on a server on loopback, and times its answers.
package load

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/client"
	"github.com/idnvar/idnvar/eppext/epp"
)

// The most that one run may do.
const (
	MaxSessions = 64
	MaxCommands = 1_000_000
	MaxDuration = 10 * time.Minute
)

// A Plan describes a run, which ends after Commands or Duration, whichever is first.
type Plan struct {
	Address   string
	Registrar epp.ClientID
	Password  string
	Sessions  int
	Commands  int
	Duration  time.Duration
	// Frame returns the i-th command. Sessions call it concurrently.
	Frame func(i int) []byte
}

// Check refuses a plan that passes a bound, or whose address is not on loopback.
func (p Plan) Check() error {
	_, err := client.Loopback(p.Address)
	switch {
	case p.Sessions < 1 || p.Sessions > MaxSessions:
		return fmt.Errorf("a run has 1 to %d sessions", MaxSessions)
	case p.Commands < 1 || p.Commands > MaxCommands:
		return fmt.Errorf("a run has 1 to %d commands", MaxCommands)
	case p.Duration <= 0 || p.Duration > MaxDuration:
		return fmt.Errorf("a run lasts more than 0s and at most %s", MaxDuration)
	}
	return err
}

// A Result is what a run measured. Logins are not part of it.
type Result struct {
	Elapsed   time.Duration
	Latencies []time.Duration // in ascending order
	Codes     map[epp.Code]int
}

// Quantile returns the latency that a share q of the commands stayed within.
func (r *Result) Quantile(q float64) time.Duration {
	if len(r.Latencies) == 0 {
		return 0
	}
	return r.Latencies[int(q*float64(len(r.Latencies)-1))]
}

// Run logs in the sessions, each of which then sends one command at a time.
func Run(ctx context.Context, p Plan) (*Result, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	sessions := make([]*client.Client, p.Sessions)
	for i := range sessions {
		c, err := p.connect(ctx)
		if err != nil {
			return nil, err
		}
		defer c.Close()
		sessions[i] = c
	}

	ctx, cancel := context.WithTimeout(ctx, p.Duration)
	defer cancel()
	group, ctx := errgroup.WithContext(ctx)
	r := &run{Plan: p, Result: Result{Codes: make(map[epp.Code]int)}}
	start := time.Now()
	for _, c := range sessions {
		group.Go(func() error { return r.drive(ctx, c) })
	}
	err := group.Wait()
	r.Elapsed = time.Since(start)
	slices.Sort(r.Latencies)
	return &r.Result, err
}

func (p Plan) connect(ctx context.Context) (*client.Client, error) {
	c, err := client.Dial(ctx, p.Address)
	if err != nil {
		return nil, err
	}
	code, _, err := exchange(c, client.Login(p.Registrar, p.Password))
	if err == nil && code != epp.Success {
		err = fmt.Errorf("login: %d %s", code, code.Message())
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

type run struct {
	Plan
	next atomic.Int64
	mu   sync.Mutex
	Result
}

func (r *run) drive(ctx context.Context, c *client.Client) error {
	for ctx.Err() == nil {
		i := int(r.next.Add(1)) - 1
		if i >= r.Commands {
			break
		}
		code, took, err := exchange(c, r.Frame(i))
		if err != nil {
			return err
		}
		r.mu.Lock()
		r.Latencies = append(r.Latencies, took)
		r.Codes[code]++
		r.mu.Unlock()
	}
	return nil
}

// exchange times the round trip, and not the reading of the reply.
func exchange(c *client.Client, frame []byte) (epp.Code, time.Duration, error) {
	start := time.Now()
	reply, err := c.Exchange(frame)
	took := time.Since(start)
	if err != nil {
		return 0, took, err
	}
	code, err := client.Code(reply)
	return code, took, err
}

// Check returns the frame of an <idn:check> for a name in a language.
func Check(name, language string) []byte {
	return client.Command(epp.IDN.Element("check", epp.IDN.Element("domain", epp.IDN.Text("primary", name), lang(language))))
}

// Create returns the frame of an <idn:create> for a name in a language.
func Create(name, language string, registrant epp.ContactID) []byte {
	domain := epp.Domain.Element("create", epp.Domain.Text("name", name), epp.Domain.Text("registrant", string(registrant)),
		epp.Domain.Element("authInfo", epp.Domain.Element("pw")))
	return client.Command(epp.IDN.Element("create", domain, lang(language)))
}

func lang(language string) *epp.Element { return epp.IDN.Element("lang").With("l", language) }

package server

import (
	"context"
	"sync"
	"time"

	"github.com/idnvar/idnvar/eppext/epp"
)

// wrongAuthInfoPerRegistrar is how many wrong passwords of domains one registrar
// may send in a window. Counting by registrar, not by domain, means that a guesser
// cannot hold up anybody else's transfer.
const wrongAuthInfoPerRegistrar = 30

// guesses counts wrong passwords of domains.
type guesses struct {
	mu      sync.Mutex
	windows map[epp.ClientID]guessWindow
}

// A guessWindow begins with a wrong password.
type guessWindow struct {
	until time.Time
	wrong int
}

func (g *guesses) allows(id epp.ClientID, now time.Time) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	w := g.windows[id]
	return w.wrong < wrongAuthInfoPerRegistrar || now.After(w.until)
}

func (g *guesses) fail(id epp.ClientID, now time.Time) {
	g.mu.Lock()
	defer g.mu.Unlock()
	w := g.windows[id]
	if now.After(w.until) {
		w = guessWindow{until: now.Add(throttleWindow)}
	}
	if w.wrong++; g.windows == nil {
		g.windows = make(map[epp.ClientID]guessWindow)
	}
	g.windows[id] = w
}

// triesAuthInfo reports whether a command's answer could confirm a domain's password.
func triesAuthInfo(cmd *epp.Command) bool {
	tries := cmd.Verb == epp.Info || cmd.Op == epp.TransferRequest || cmd.Op == epp.TransferQuery
	return tries && cmd.Body.Child("authInfo").Child("pw").Token() != ""
}

// tryAuthInfo carries out such a command, unless the registrar has guessed too often.
func (c *session) tryAuthInfo(ctx context.Context, cmd *epp.Command) (*epp.Response, error) {
	if !c.guesses.allows(c.client.ID, time.Now()) {
		return nil, epp.Errorf(epp.DataPolicyViolation, cmd.Body.Space.Element("authInfo"), "too many passwords of domains have been wrong: wait a minute")
	}
	result, err := c.Registry.Execute(ctx, c.client, cmd, c.Dialects)
	if result.WrongGuess {
		c.guesses.fail(c.client.ID, time.Now())
	}
	return result.Response, err
}

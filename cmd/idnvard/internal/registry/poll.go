package registry

import (
	"context"
	"fmt"
	"strconv"

	"github.com/idnvar/idnvar/eppext/epp"
)

func (t *Tx) enqueue(ctx context.Context, registrar epp.ClientID, message string, data *epp.Element) error {
	return t.Exec(ctx, "INSERT INTO idnvard_messages (registrar, queued, message, data) VALUES ($1, $2, $3, $4)",
		registrar, millis{&t.now}, message, string(data.XML()))
}

// poll follows RFC 5730, section 2.9.2.3.
func (t *Tx) poll(ctx context.Context) (*epp.Response, error) {
	if t.cmd.Op == epp.PollAck {
		return t.acknowledge(ctx)
	}
	head, err := t.queue(ctx)
	if head == nil {
		return &epp.Response{Code: epp.NoMessages}, err
	}
	data, err := epp.Parse([]byte(head.data))
	if err != nil {
		return nil, fmt.Errorf("service message %s is damaged: %s", head.ID, err.Error())
	}
	return &epp.Response{Code: epp.AckToDequeue, Queue: &head.Queue, Data: data}, nil
}

type message struct {
	epp.Queue
	data string
}

// queue returns the registrar's oldest message, or nil.
func (t *Tx) queue(ctx context.Context) (*message, error) {
	return row(ctx, t, func(m *message) []any { return []any{&m.Count, &m.ID, millis{&m.Queued}, &m.Message, &m.data} },
		`SELECT (SELECT count(*) FROM idnvard_messages WHERE registrar = $1), id, queued, message, data
		FROM idnvard_messages WHERE registrar = $1 ORDER BY id LIMIT 1`, t.registrar)
}

func (t *Tx) acknowledge(ctx context.Context) (*epp.Response, error) {
	text := t.cmd.Body.Attr("msgID")
	if text == "" {
		return nil, epp.Errorf(epp.ParameterMissing, t.cmd.Body, "an acknowledgement needs the attribute msgID")
	}
	id, _ := strconv.ParseInt(text, 10, 64) // no message has the identifier 0
	found, err := t.affects(ctx, "DELETE FROM idnvard_messages WHERE registrar = $1 AND id = $2", t.registrar, id)
	if err == nil && !found {
		err = epp.Errorf(epp.ObjectDoesNotExist, t.cmd.Body, "your queue has no such message")
	}
	if err != nil {
		return nil, err
	}
	response := success(nil)
	head, err := t.queue(ctx)
	if head != nil { // section 2.6: there is no msgQ for an empty queue
		response.Queue = &epp.Queue{Count: head.Count, ID: text}
	}
	return response, err
}

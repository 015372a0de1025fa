package epp

import (
	"errors"
	"strconv"
	"time"
)

// A Response answers a command (RFC 5730, section 2.6).
type Response struct {
	Code       Code
	Cause      *Error // written as <extValue>
	Queue      *Queue
	Data       *Element // the child of <resData>
	Extensions []*Element
	TrID       TrID
}

// A Queue describes a client's service messages, of which ID is one.
type Queue struct {
	Count int
	ID    string
	// Queued and Message belong only in the answer to a poll request.
	Queued  time.Time
	Message string
}

// Failure returns the response to a command that ended in err. Any error but an
// [*Error] gives a bare 2400: its text is for the operator, not the client.
func Failure(err error) *Response {
	if refusal, ok := errors.AsType[*Error](err); ok {
		return &Response{Code: refusal.Code, Cause: refusal}
	}
	return &Response{Code: CommandFailed}
}

// XML returns the response as a document.
func (r *Response) XML() []byte {
	result := EPP.Element("result", EPP.Text("msg", r.Code.Message()), r.Cause.extValue())
	response := EPP.Element("response", result.With("code", strconv.Itoa(int(r.Code))))
	if q := r.Queue; q != nil {
		queue := EPP.Element("msgQ", EPP.date("qDate", q.Queued), EPP.optional("msg", q.Message))
		response.Add(queue.With("count", strconv.Itoa(q.Count)).With("id", q.ID))
	}
	if r.Data != nil {
		response.Add(EPP.Element("resData", r.Data))
	}
	if len(r.Extensions) > 0 {
		response.Add(EPP.Element("extension", r.Extensions...))
	}
	return EPP.Element("epp", response.Add(EPP.Element("trID", r.TrID.elements()...))).XML()
}

func (id TrID) elements() []*Element {
	return []*Element{EPP.optional("clTRID", id.Client), EPP.Text("svTRID", id.Server)}
}

// A Greeting opens a connection and answers a hello (RFC 5730, section 2.4).
// It offers version 1.0 in English. Its data collection policy says that data
// serves administration and provisioning, goes to the operator and the public,
// and is kept as long as that needs.
type Greeting struct {
	ServerID   string
	Date       time.Time
	Objects    []Namespace
	Extensions []Namespace
}

// XML returns the greeting as a document.
func (g *Greeting) XML() []byte {
	menu := EPP.Element("svcMenu", EPP.Text("version", "1.0"), EPP.Text("lang", "en"))
	menu.Add(texts(EPP, "objURI", g.Objects)...)
	if len(g.Extensions) > 0 {
		menu.Add(EPP.Element("svcExtension", texts(EPP, "extURI", g.Extensions)...))
	}
	e := EPP.Element
	policy := e("dcp", e("access", e("all")), e("statement",
		e("purpose", e("admin"), e("prov")), e("recipient", e("ours"), e("public")), e("retention", e("stated"))))
	return e("epp", e("greeting", EPP.Text("svID", g.ServerID), EPP.date("svDate", g.Date), menu, policy)).XML()
}

func texts[T ~string](ns Namespace, local string, values []T) []*Element {
	elements := make([]*Element, len(values))
	for i, v := range values {
		elements[i] = ns.Text(local, string(v))
	}
	return elements
}

package epp

import "cmp"

// A Verb is the kind of a command.
type Verb string

// The commands of RFC 5730, section 2.9, and hello, which is answered with a [Greeting].
const (
	Hello    Verb = "hello"
	Login    Verb = "login"
	Logout   Verb = "logout"
	Poll     Verb = "poll"
	Check    Verb = "check"
	Info     Verb = "info"
	Create   Verb = "create"
	Delete   Verb = "delete"
	Renew    Verb = "renew"
	Transfer Verb = "transfer"
	Update   Verb = "update"
)

// An Op is the operation of a transfer or a poll.
type Op string

// The operations of RFC 5730, sections 2.9.2.3, 2.9.2.4 and 2.9.3.4.
const (
	PollRequest     Op = "req"
	PollAck         Op = "ack"
	TransferQuery   Op = "query"
	TransferRequest Op = "request"
	TransferApprove Op = "approve"
	TransferReject  Op = "reject"
	TransferCancel  Op = "cancel"
)

// A ClientID identifies a registrar.
type ClientID string

// A TrID identifies a transaction.
type TrID struct{ Client, Server string }

// A Command is a message from a client.
type Command struct {
	Verb Verb
	Op   Op
	// Body is the object's element, such as <domain:check>. For login, logout
	// and poll it is the command's own element.
	Body       *Element
	Extensions []*Element
	// TrID has the client's identifier. The server fills in its own.
	TrID TrID
}

// Transforms reports whether the command may change what is stored.
func (c *Command) Transforms() bool {
	switch c.Verb {
	case Create, Delete, Renew, Update:
		return true
	case Transfer, Poll:
		return c.Op != TransferQuery && c.Op != PollRequest
	}
	return false
}

// ParseCommand reads the XML of a frame, as [Parse] does, and checks its envelope.
// The command is never nil: after an error it has as much as could be read, so
// that the response can carry the client's transaction identifier.
func ParseCommand(data []byte) (*Command, error) {
	c := new(Command)
	root, err := Parse(data)
	if err != nil {
		return c, err
	}
	if !root.Is(EPP, "epp") {
		return c, Errorf(SyntaxError, root, "the root element must be <epp> in namespace %s", EPP)
	}
	if err := root.Expect("hello?", "command?", "extension?"); err != nil {
		return c, err
	}
	if len(root.Children) != 1 {
		return c, Errorf(SyntaxError, root, "<epp> must hold one <hello> or one <command>")
	}
	switch message := root.Children[0]; message.Local {
	case "hello":
		c.Verb = Hello
		return c, message.Expect()
	case "command":
		return c, c.read(message)
	default:
		return c, Errorf(UnimplementedExtension, message, "no protocol extension is implemented")
	}
}

func (c *Command) read(command *Element) (err error) {
	if id := command.Child("clTRID"); id.Token() != "" {
		if c.TrID.Client, err = id.token(3, 64); err != nil {
			return err
		}
	}
	var verb *Element
	for _, e := range command.Children {
		if !e.Is(EPP, "extension") && !e.Is(EPP, "clTRID") {
			verb = cmp.Or(verb, e)
		}
	}
	if verb == nil {
		return Errorf(SyntaxError, command, "<command> holds no command")
	}
	if err := command.Expect(verb.Local, "extension?", "clTRID?"); err != nil {
		return err
	}
	if extension := command.Child("extension"); extension != nil {
		c.Extensions = extension.Children
	}
	return c.readVerb(verb)
}

func (c *Command) readVerb(verb *Element) (err error) {
	var op string
	switch Verb(verb.Local) {
	case Login:
		c.Body = verb
	case Logout:
		c.Body, err = verb, verb.Expect()
	case Poll:
		op, err = verb.Choice("op", "req", "ack")
		c.Body, err = verb, cmp.Or(err, verb.Expect())
	case Transfer:
		if op, err = verb.Choice("op", "query", "request", "approve", "reject", "cancel"); err == nil {
			c.Body, err = object(verb)
		}
	case Check, Info, Create, Delete, Renew, Update:
		c.Body, err = object(verb)
	default:
		return Errorf(UnknownCommand, verb, "<%s> is not an EPP command", verb.Local)
	}
	c.Verb, c.Op = Verb(verb.Local), Op(op)
	return err
}

// object returns the one child of an object command. Its name must agree with
// the command, or <info> could carry a <domain:delete>.
func object(verb *Element) (*Element, error) {
	if len(verb.Children) != 1 || verb.Children[0].Local != verb.Local || verb.Children[0].Space == EPP {
		return nil, Errorf(SyntaxError, verb, "<%[1]s> must hold one element, the <%[1]s> of an object's namespace", verb.Local)
	}
	return verb.Children[0], nil
}

// Credentials are the content of a login command (RFC 5730, section 2.9.1.1).
type Credentials struct {
	ID          ClientID
	Password    string
	NewPassword string // "" if it is not to change
	Version     string
	Lang        string
	Objects     []Namespace
	Extensions  []Namespace
}

// ParseLogin reads a <login> element. A password of the wrong length is left for
// the server to refuse as it does any wrong password.
func ParseLogin(e *Element) (*Credentials, error) {
	options, services := e.Child("options"), e.Child("svcs")
	extensions := services.Child("svcExtension")
	c := &Credentials{
		Password: e.Child("pw").Token(),
		Version:  options.Child("version").Token(),
		Lang:     options.Child("lang").Token(),
	}
	id, idErr := e.Child("clID").token(3, 16)
	c.ID = ClientID(id)
	var passwordErr error
	if password := e.Child("newPW"); password.Token() != "" {
		c.NewPassword, passwordErr = password.token(6, 16)
	}
	for _, uri := range services.All("objURI") {
		c.Objects = append(c.Objects, Namespace(uri.Token()))
	}
	for _, uri := range extensions.All("extURI") {
		c.Extensions = append(c.Extensions, Namespace(uri.Token()))
	}
	return result(c, e.Expect("clID", "pw", "newPW?", "options", "svcs"), options.Expect("version", "lang"),
		services.Expect("objURI+", "svcExtension?"), extensions.Expect("extURI*"), idErr, passwordErr)
}

// result returns the first of the errors, or v if there is none. An absent
// element reads as empty, so a parser can read all its parts and judge last.
func result[T any](v *T, errs ...error) (*T, error) {
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	return v, nil
}

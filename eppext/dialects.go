package eppext

// Registrars' clients name languages and variants in several extensions of the domain
// mapping. A dialect turns one of them into a Wish, and an Outcome back into elements.
// What becomes of a wish is for the handler and the policy, whichever dialect it came in.

import (
	"cmp"
	"slices"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A Dialect reads and writes the extensions that one family of registries has deployed.
// Package dialect has those that are known.
type Dialect struct {
	Name       string
	Extensions []Extension
	// Answer, unless it is nil, returns the extensions of a response. The handler leaves
	// out nil ones, and those whose namespace the client did not name at login.
	Answer func(Outcome) []*epp.Element
}

// An Extension is an element that a command may carry, once.
type Extension struct {
	Space epp.Namespace
	Local string
	// Verb is the command of the domain mapping that it extends: check, create or update.
	// An extension with none may come with any command, and can only wish for an Echo.
	Verb epp.Verb
	// Read decodes the element. Its error is an [*epp.Error].
	Read func(*epp.Element) (Wish, error)
}

// A Wish is what an extension asks for. It is made of the elements that hold each
// value as their text, so that a refusal can quote them.
type Wish struct {
	Language *epp.Element // nil or empty for none
	// Add has variants that are to be active, whether they are new or reserved. Remove
	// has those that an update takes out of the bundle, which it does first.
	Add, Remove []*epp.Element
	Echo        *epp.Element // for the response; see [Dialects.Echo]
}

// An Outcome is a domain as a create, an update of its variants or an info has left it.
type Outcome struct {
	Verb epp.Verb
	// Language is the name of its table: most often a tag, such as de or und-Latn, but it
	// may be a file's name. It is empty for an ASCII name that came with no language.
	Language policy.Language
	Variants []epp.Name // the active ones; a variant has none of its own
}

// Dialects are those that a server speaks. A nil one has none.
type Dialects struct{ all []Dialect }

// NewDialects returns a set of dialects. One whose name is there already is left out.
func NewDialects(dialects ...Dialect) *Dialects {
	d := &Dialects{}
	for _, dialect := range dialects {
		if !slices.ContainsFunc(d.all, func(other Dialect) bool { return other.Name == dialect.Name }) {
			d.all = append(d.all, dialect)
		}
	}
	return d
}

func (d *Dialects) list() []Dialect {
	if d == nil {
		return nil
	}
	return d.all
}

// Namespaces returns those of the dialects, for a greeting to list as extensions.
func (d *Dialects) Namespaces() []epp.Namespace {
	var all []epp.Namespace
	for _, dialect := range d.list() {
		for _, x := range dialect.Extensions {
			if !slices.Contains(all, x.Space) {
				all = append(all, x.Space)
			}
		}
	}
	return all
}

// Check refuses a command that misuses an extension of the dialects. [Handler.Handle] does
// so too, so a server needs this only for the commands that it never hands over, such as login.
func (d *Dialects) Check(cmd *epp.Command) error {
	_, err := d.read(cmd)
	return err
}

// Echo returns the extensions that a command wants back. They may come with any command,
// so it is for the server to add them, to the handler's responses as to its own.
func (d *Dialects) Echo(client Client, cmd *epp.Command) []*epp.Element {
	w, _ := d.read(cmd) // a command that is refused for them has none
	return client.understood(w.echoes)
}

// understood returns the extensions that a response to the client may have.
func (c Client) understood(extensions []*epp.Element) []*epp.Element {
	return slices.DeleteFunc(extensions, func(e *epp.Element) bool { return e == nil || !slices.Contains(c.Extensions, e.Space) })
}

// wishes are those of all of a command's extensions.
type wishes struct{ languages, add, remove, echoes []*epp.Element }

func (d *Dialects) read(cmd *epp.Command) (wishes, error) {
	if len(cmd.Extensions) == 0 {
		return wishes{}, nil
	}
	var all wishes
	var seen []*Extension
	spoken := d.Namespaces()
	for _, e := range cmd.Extensions {
		if !slices.Contains(spoken, e.Space) {
			continue
		}
		x := d.extension(cmd, e)
		if x == nil {
			return wishes{}, epp.Errorf(epp.UnimplementedExtension, e, "<%s> of %s does not extend this command", e.Local, e.Space)
		}
		if slices.Contains(seen, x) {
			return wishes{}, epp.Errorf(epp.SyntaxError, e, "this extension may occur only once")
		}
		seen = append(seen, x)
		w, err := x.Read(e)
		if err != nil {
			return wishes{}, err
		}
		if w.Language.Token() != "" {
			all.languages = append(all.languages, w.Language)
		} else if err := w.Language.Expect(); err != nil {
			return wishes{}, err
		}
		all.add, all.remove, all.echoes = append(all.add, w.Add...), append(all.remove, w.Remove...), append(all.echoes, w.Echo)
	}
	return all, nil
}

// extension returns the one that an element is, if the command may carry it.
func (d *Dialects) extension(cmd *epp.Command, e *epp.Element) *Extension {
	for _, dialect := range d.list() {
		for i, x := range dialect.Extensions {
			if e.Is(x.Space, x.Local) && (x.Verb == "" || cmd.Body.Is(epp.Domain, string(x.Verb))) {
				return &dialect.Extensions[i]
			}
		}
	}
	return nil
}

// tell adds to a response what the dialects say of a bundle. Each variant is spelt as
// the client gave it, or else like the command's own name.
func (r *request) tell(response *epp.Response, b policy.Bundle, given named) *epp.Response {
	if len(r.Dialects.list()) == 0 {
		return response
	}
	o := Outcome{Verb: r.cmd.Verb, Language: cmp.Or(languagesOf(b)...)}
	for _, v := range b.Variants {
		if v.Status == policy.Active {
			like := cmp.Or(given.element(v.Name), r.cmd.Body.Child("name"))
			o.Variants = append(o.Variants, Spell(v.Name, epp.Name(like.Token())))
		}
	}
	for _, dialect := range r.Dialects.list() {
		if dialect.Answer != nil {
			response.Extensions = append(response.Extensions, r.client.understood(dialect.Answer(o))...)
		}
	}
	return response
}

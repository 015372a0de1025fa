package servertest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/eppext/epp"
)

// A Speaker writes commands in one dialect, for [Frame], as its clients do.
type Speaker struct {
	Name string
	// Namespaces are for the login.
	Namespaces []epp.Namespace
	// Variants is the namespace that names variants, if the dialect has one.
	Variants epp.Namespace

	variant string // the element of one
	create  func(language, variants string) string
	always  string // comes with every command
}

// NameStore is the namespace of the extension that is echoed.
const NameStore epp.Namespace = "http://www.verisign-grs.com/epp/namestoreExt-1.1"

// Speakers has one for each dialect.
var Speakers = []Speaker{
	tango("tango", "http://xmlns.tango-rs.net/epp/idn-1.0"),
	tango("core", "http://xmlns.corenic.net/epp/idn-1.0"),
	ari("ari", "urn:ar:params:xml:ns:variant-1.1", "urn:ar:params:xml:ns:idn-1.0", "create", "languageTag"),
	ari("gdr", "urn:gdr:params:xml:ns:variant-1.0", epp.IDN, "data", "table"),
	{
		Name: "namestore", Namespaces: []epp.Namespace{NameStore, epp.IDNLang},
		create: func(language, _ string) string { return optional("idnLang:tag", language) },
		always: within(NameStore, "namestoreExt", "<subProduct>dotEXAMPLE</subProduct>"),
	},
}

func tango(name string, ns epp.Namespace) Speaker {
	return Speaker{Name: name, Namespaces: []epp.Namespace{ns}, Variants: ns, variant: "nameVariant", create: func(language, variants string) string {
		return within(ns, "create", "<lang>"+language+"</lang><variants>"+variants+"</variants>")
	}}
}

func ari(name string, ns, ofLanguage epp.Namespace, outer, inner string) Speaker {
	return Speaker{Name: name, Namespaces: []epp.Namespace{ofLanguage, ns}, Variants: ns, variant: "variant", create: func(language, variants string) string {
		return within(ofLanguage, outer, optional(inner, language)) + within(ns, "create", variants)
	}}
}

// within returns an element of a namespace, unless it would be empty.
func within(ns epp.Namespace, local, content string) string {
	if content == "" {
		return ""
	}
	return fmt.Sprintf("<%s xmlns=%q>%s</%[1]s>", local, ns, content)
}

// Extend adds extensions to a command, which may be in shorthand.
func (s Speaker) Extend(command string, extensions ...string) string {
	return spelledOut(command) + optional("extension", strings.Join(extensions, "")+s.always)
}

// Create extends a create. The language may be empty.
func (s Speaker) Create(command, language string, variants ...string) string {
	return s.Extend(command, s.create(language, optional(s.variant, variants...)))
}

// Update extends an update, with the variants in two lists that spaces divide.
func (s Speaker) Update(command, add, remove string) string {
	list := func(part, names string) string { return optional(part, optional(s.variant, strings.Fields(names)...)) }
	return s.Extend(command, within(s.Variants, "update", list("add", add)+list("rem", remove)))
}

// Listed returns the variants that a response lists in the dialect, in order of their text.
func (s Speaker) Listed(extensions []*epp.Element) (names []string) {
	for _, e := range extensions {
		if e.Space == s.Variants {
			for _, variant := range slices.Concat(e.All(s.variant), e.Child("variants").All(s.variant)) {
				names = append(names, variant.Token())
			}
		}
	}
	slices.Sort(names)
	return names
}

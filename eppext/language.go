package eppext

import (
	"cmp"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// undefined is the draft's word for no language.
const undefined = "undefined"

// A selection is the languages that a command asks for, each with the element
// that named it, to be quoted if it is unknown.
type selection struct {
	languages []policy.Language
	elements  []*epp.Element
	uname     *epp.Element
	active    named // variants that a dialect asks for
}

func (s *selection) add(language string, element *epp.Element) {
	s.languages = append(s.languages, policy.Language(language))
	s.elements = append(s.elements, element)
}

// addText adds the language that is an element's text.
func (s *selection) addText(element *epp.Element) error {
	text, err := element.Name()
	s.add(string(text), element)
	return err
}

// none reports whether the choice of a language is left to the zone.
func (s *selection) none() bool {
	return !slices.ContainsFunc(s.languages, func(l policy.Language) bool {
		return !strings.EqualFold(string(l), undefined) && !strings.EqualFold(string(l), "und")
	})
}

// selectLangs reads the <idn:lang> children of an element.
func (r *request) selectLangs(parent *epp.Element) (selection, error) {
	var s selection
	for _, lang := range parent.All("lang") {
		// <idn:lang>de</idn:lang> must not pass for an undefined language.
		if lang.Expect() != nil {
			return s, epp.Errorf(epp.SyntaxError, lang, `<idn:lang> is empty, and names its language as in l="de"`)
		}
		s.add(cmp.Or(lang.Attr("l"), undefined), lang)
	}
	return s, r.bound(len(s.languages), "languages")
}

func isOurExtension(e *epp.Element) bool { return e.Space == epp.IDN || e.Space == epp.IDNLang }

// selectExtensions reads <idn:data> (draft-ietf-eppext-idnmap) and <idnLang:tag>, and
// adds what the dialects ask for.
func (r *request) selectExtensions() (selection, error) {
	var s selection
	seen := make(map[epp.Namespace]bool)
	for _, e := range r.cmd.Extensions {
		language := e
		switch {
		case !isOurExtension(e):
			continue
		case seen[e.Space]:
			return s, epp.Errorf(epp.SyntaxError, e, "this extension may occur only once")
		case e.Is(epp.IDN, "data"):
			if err := e.Expect("table", "uname?"); err != nil {
				return s, err
			}
			language, s.uname = e.Child("table"), e.Child("uname")
		case !e.Is(epp.IDNLang, "tag"):
			return s, epp.Errorf(epp.UnimplementedExtension, e, "the extensions are <idn:data> and <idnLang:tag>")
		}
		seen[e.Space] = true
		if err := s.addText(language); err != nil {
			return s, err
		}
	}
	for _, language := range r.wishes.languages {
		if err := s.addText(language); err != nil {
			return s, err
		}
	}
	var err error
	s.active, err = r.named(r.wishes.add, policy.Bundle{})
	return s, err
}

// checkUname requires the <idn:uname>, if there is one, to be the same name.
// Clients differ on whether it is the whole name or its first label.
func (s *selection) checkUname(name charprep.Name) error {
	if s.uname.Token() == "" {
		return s.uname.Expect()
	}
	given, err := name.Profile().Prepare(s.uname.Token())
	if err != nil || given != name && given.Unicode() != name.Label() {
		return epp.Errorf(epp.ValueSyntaxError, s.uname, "the Unicode form of %s is %s", name.ASCII(), name.Unicode())
	}
	return nil
}

// unknown returns the element of the first language that the zone has no table for.
func (s *selection) unknown(zone *policy.Zone, name charprep.Name) *epp.Element {
	for i, language := range s.languages {
		if _, err := zone.Validate(name, language); policy.CodeOf(err) == policy.CodeUnknownLanguage {
			return s.elements[i]
		}
	}
	return nil
}

// languagesOf returns the languages of a bundle. It has none if it is an ASCII
// name that was created without one.
func languagesOf(b policy.Bundle) []policy.Language {
	var languages []policy.Language
	for _, table := range b.Tables {
		if table.Name != "" {
			languages = append(languages, table.Name)
		}
	}
	return languages
}

// addChars appends an <idn:char> for each part of the name that has variants.
func addChars(parent *epp.Element, evaluation *policy.Evaluation) error {
	chars, err := evaluation.Chars()
	for _, c := range chars {
		char := epp.IDN.Element("char", epp.IDN.Text("origChar", c.Original))
		for _, v := range c.Variants {
			char.Add(epp.IDN.Text("varChar", v))
		}
		parent.Add(char)
	}
	return err
}

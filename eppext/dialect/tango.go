package dialect

import (
	"cmp"
	"strings"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
)

// Tango is the IDN extension of TANGO Registry Services, and Core is the same in CORE's
// namespace. A check or a create names a language or a script, a create or an update
// names variants, and each response lists the active ones.
var (
	Tango = define(tangoIn("tango", "http://xmlns.tango-rs.net/epp/idn-1.0"))
	Core  = define(tangoIn("core", "http://xmlns.corenic.net/epp/idn-1.0"))
)

func tangoIn(name string, ns epp.Namespace) eppext.Dialect {
	return eppext.Dialect{
		Name: name,
		Extensions: []eppext.Extension{
			// The schema has no variants in a check, but Net::DRI sends those of the create to come.
			{Space: ns, Local: "check", Verb: epp.Check, Read: readTangoCreate},
			{Space: ns, Local: "create", Verb: epp.Create, Read: readTangoCreate},
			{Space: ns, Local: "update", Verb: epp.Update, Read: readTangoUpdate},
		},
		Answer: func(o eppext.Outcome) []*epp.Element {
			data := ns.Element(dataOf[o.Verb]).Prefixed("idn")
			if o.Verb == epp.Info {
				data.Add(writeTangoTag(ns, tagOf(o.Language)))
			}
			return []*epp.Element{data.Add(ns.Element("variants", texts(ns, "nameVariant", o.Variants)...))}
		},
	}
}

func readTangoCreate(e *epp.Element) (eppext.Wish, error) {
	variants := e.Child("variants")
	tag, err := readTangoTag(e)
	return eppext.Wish{Language: tag, Add: variants.All("nameVariant")},
		cmp.Or(e.Expect("lang?", "script?", "variants?"), variants.Expect("nameVariant*"), err)
}

func readTangoUpdate(e *epp.Element) (eppext.Wish, error) {
	add, rem, chg := e.Child("add"), e.Child("rem"), e.Child("chg")
	tag, err := readTangoTag(chg)
	return eppext.Wish{Language: tag, Add: add.All("nameVariant"), Remove: rem.All("nameVariant")},
		cmp.Or(e.Expect("add?", "rem?", "chg?"), add.Expect("nameVariant*"), rem.Expect("nameVariant*"), chg.Expect("lang?", "script?"), err)
}

// readTangoTag returns the language or the script. A zone takes either for the name of a table.
func readTangoTag(parent *epp.Element) (*epp.Element, error) {
	lang, script := parent.Child("lang"), parent.Child("script")
	if lang != nil && script != nil {
		return nil, epp.Errorf(epp.SyntaxError, script, "<%s> may hold <lang> or <script>, not both", parent.Local)
	}
	return cmp.Or(lang, script), nil
}

// writeTangoTag gives und-Latn as the script Latn.
func writeTangoTag(ns epp.Namespace, tag string) *epp.Element {
	if script, ok := strings.CutPrefix(tag, "und-"); ok && len(script) == len("Latn") {
		return ns.Text("script", script)
	}
	return ns.Text("lang", tag)
}

package dialect

import (
	"cmp"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
)

const (
	ariIDN     epp.Namespace = "urn:ar:params:xml:ns:idn-1.0"
	ariVariant epp.Namespace = "urn:ar:params:xml:ns:variant-1.1"
	gdrVariant epp.Namespace = "urn:gdr:params:xml:ns:variant-1.0"
)

// ARI is the pair of extensions from ARI Registry Services: one for the language, in
// create and info, and one for variants.
var ARI = define(eppext.Dialect{
	Name:       "ari",
	Extensions: append([]eppext.Extension{{Space: ariIDN, Local: "create", Verb: epp.Create, Read: readARITag}}, ariVariantsIn(ariVariant)...),
	Answer: func(o eppext.Outcome) []*epp.Element {
		return []*epp.Element{writeARITag(o), writeARIVariants(ariVariant, o)}
	},
})

// GDR is ARI's extension for variants in the namespace of GoDaddy Registry. Its clients
// name the language with <idn:data>, which every handler reads.
var GDR = define(eppext.Dialect{
	Name:       "gdr",
	Extensions: ariVariantsIn(gdrVariant),
	Answer:     func(o eppext.Outcome) []*epp.Element { return []*epp.Element{writeARIVariants(gdrVariant, o)} },
})

func readARITag(e *epp.Element) (eppext.Wish, error) {
	return eppext.Wish{Language: e.Child("languageTag")}, e.Expect("languageTag")
}

func writeARITag(o eppext.Outcome) *epp.Element {
	tag := tagOf(o.Language)
	if o.Verb != epp.Info || tag == "" {
		return nil
	}
	return ariIDN.Element("infData", ariIDN.Text("languageTag", tag)).Prefixed("idn")
}

func ariVariantsIn(ns epp.Namespace) []eppext.Extension {
	return []eppext.Extension{
		{Space: ns, Local: "create", Verb: epp.Create, Read: readARICreate}, // not in the schema, but Net::DRI sends it
		{Space: ns, Local: "update", Verb: epp.Update, Read: readARIUpdate},
	}
}

func readARICreate(e *epp.Element) (eppext.Wish, error) {
	return eppext.Wish{Add: e.All("variant")}, e.Expect("variant*")
}

func readARIUpdate(e *epp.Element) (eppext.Wish, error) {
	add, rem := e.Child("add"), e.Child("rem")
	return eppext.Wish{Add: add.All("variant"), Remove: rem.All("variant")},
		cmp.Or(e.Expect("add?", "rem?"), add.Expect("variant*"), rem.Expect("variant*"))
}

// writeARIVariants returns nil where the schema has no way to answer: to an update, or with no variant.
func writeARIVariants(ns epp.Namespace, o eppext.Outcome) *epp.Element {
	if o.Verb == epp.Update || len(o.Variants) == 0 {
		return nil
	}
	return ns.Element(dataOf[o.Verb], texts(ns, "variant", o.Variants)...).Prefixed("variant")
}

package dialect

import (
	"cmp"
	"unicode/utf8"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
)

const namestoreExt epp.Namespace = "http://www.verisign-grs.com/epp/namestoreExt-1.1"

// NameStore is Verisign's extension that says which of a server's registries a command is
// for. Here the name says that already, so it is only echoed. Its clients name the language
// with <idnLang:tag>, which every handler reads, and have no words for variants.
var NameStore = define(eppext.Dialect{
	Name:       "namestore",
	Extensions: []eppext.Extension{{Space: namestoreExt, Local: "namestoreExt", Read: readNameStore}},
})

func readNameStore(e *epp.Element) (eppext.Wish, error) {
	const longest = 64
	element := e.Child("subProduct")
	product := element.Token()
	switch err := e.Expect("subProduct"); {
	case err != nil || product == "":
		// Net::DRI leaves it empty for a zone that is not Verisign's. An echo of that would be invalid.
		return eppext.Wish{}, cmp.Or(err, element.Expect())
	case len(element.Children) > 0 || utf8.RuneCountInString(product) > longest:
		return eppext.Wish{}, epp.Errorf(epp.ValueSyntaxError, element, "<subProduct> is text of at most %d characters", longest)
	}
	return eppext.Wish{Echo: namestoreExt.Element("namestoreExt", namestoreExt.Text("subProduct", product)).Prefixed("namestoreExt")}, nil
}

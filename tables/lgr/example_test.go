package lgr_test

import (
	"log"
	"os"

	"github.com/idnvar/idnvar/tables/lgr"
)

func Example() {
	table, err := lgr.Parse("digits.xml", []byte(`<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
		<data><range first-cp="0030" last-cp="0039"/></data>
	</lgr>`))
	if err != nil {
		log.Fatal(err)
	}
	table.Meta.Version = "2"
	if err := lgr.Write(os.Stdout, table); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <?xml version="1.0" encoding="utf-8"?>
	// <lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
	//   <meta>
	//     <version>2</version>
	//   </meta>
	//   <data>
	//     <range first-cp="0030" last-cp="0039"/>
	//   </data>
	// </lgr>
}

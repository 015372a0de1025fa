package dialect_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/dialect"
	"github.com/idnvar/idnvar/eppext/epp"
)

func Example() {
	handler := eppext.Handler{Dialects: eppext.NewDialects(dialect.GDR, dialect.NameStore)} // and its zones and registry

	greeting := epp.Greeting{Extensions: handler.Dialects.Namespaces()}
	fmt.Println(greeting.Extensions)

	// Whoever has answered a command, the server adds the echo.
	client := eppext.Client{ID: "registrar-a", Extensions: greeting.Extensions}
	cmd, _ := epp.ParseCommand([]byte(`<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="req"/><extension>
		<namestoreExt xmlns="http://www.verisign-grs.com/epp/namestoreExt-1.1"><subProduct>dotEXAMPLE</subProduct></namestoreExt>
	</extension></command></epp>`))
	response := &epp.Response{Code: epp.NoMessages}
	response.Extensions = append(response.Extensions, handler.Dialects.Echo(client, cmd)...)
	fmt.Println(response.Extensions[0].Child("subProduct").Token())
	// Output:
	// [urn:gdr:params:xml:ns:variant-1.0 http://www.verisign-grs.com/epp/namestoreExt-1.1]
	// dotEXAMPLE
}

// FuzzRead gives one content to every extension of every dialect. Each refuses it in a
// well-formed response, or else has passed over no element that could hold a value.
func FuzzRead(f *testing.F) {
	for _, content := range []string{
		"<lang>de</lang><variants><nameVariant>a.example</nameVariant></variants>", "<script/><variants/>", "<lang/><script/>",
		"<add><nameVariant>a</nameVariant></add><rem/><chg><lang>de</lang></chg>", "<languageTag>de-Latn</languageTag>", "<variant>a</variant><variant/>",
		"<rem><variant>a</variant></rem><add><variant>b</variant></add>", "<subProduct>a&lt;</subProduct>", "<subProduct><a>b</a></subProduct>", "text",
	} {
		f.Add(content)
	}
	dialects, err := dialect.Named(dialect.Names()...)
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, content string) {
		for _, d := range dialects {
			for _, x := range d.Extensions {
				e, err := epp.Parse(fmt.Appendf(nil, "<%s xmlns=%q>%s</%[1]s>", x.Local, x.Space, content))
				if err != nil {
					return
				}
				wish, err := x.Read(e)
				response := &epp.Response{Code: epp.Success}
				switch {
				case err != nil:
					response = epp.Failure(err)
					require.NotEqual(t, epp.CommandFailed, response.Code)
				case wish.Echo != nil:
					response.Extensions = append(response.Extensions, wish.Echo)
					require.Equal(t, values(e), values(wish.Echo))
				default:
					require.ElementsMatch(t, values(e), values(append(append(wish.Add, wish.Remove...), wish.Language)...))
				}
				_, err = epp.Parse(response.XML())
				require.NoError(t, err)
			}
		}
	})
}

// values returns all the text in some elements.
func values(elements ...*epp.Element) (all []string) {
	for _, e := range elements {
		if text := e.Token(); text != "" {
			all = append(all, text)
		}
		if e != nil {
			all = append(all, values(e.Children...)...)
		}
	}
	return all
}

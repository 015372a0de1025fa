package wordlist

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAHeadingIsNoWord(t *testing.T) {
	for content, want := range map[string]string{
		"Wort;Anzahl\nbär;3\nhus;4\n":                "bär|hus",
		"Text;Zahl\nForm;Anzahl\nbär;3\nhus;4\n":     "bär|hus",
		"lexem,antal\nbär,3\nhus,4\n":                "bär|hus",
		"Lista;;\nNr;Forma;Ori\n1;bär;3\n2;hus;4\n":  "bär|hus",
		"पद,संख्या\nघर,3\nजल,4\n":                    "घर|जल",
		"Cuvânt\nbär\nhus\n":                         "bär|hus",
		"Mot;Traduction\nété;Summer\nhiver;Winter\n": "été|hiver",
		"Wort Anzahl\nbär 3\nhus 4\n":                "bär 3|hus 4",
		"Straße\nhus\nbil\n":                         "Straße|hus|bil",
		"word,count\nord,3\nhus,4\n":                 "ord|hus",
	} {
		for _, name := range []string{"a.txt", "a.csv"} {
			list, err := File{Name: name, Data: []byte(content)}.Read(t.Context())
			require.NoError(t, err, content)
			assert.Equal(t, want, strings.Join(list.Entries, "|"), "%q in %s", content, name)
		}
	}
}

package coverage

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var none = Claim{Text: "None", Hedged: "None found"}

func TestEveryGapIsInTheHeadline(t *testing.T) {
	for want, list := range map[string]List{
		"None found; 2 lines left out":                                       {Taken: 3, Unread: 2},
		"None found; 1 name with no NS record left out":                      {Taken: 3, Undelegated: 1},
		"None found; 1 line left out; 2 names judged by a label such as www": {Taken: 3, Unread: 1, Hosts: 2},
		"None found; 1 name too complex to judge":                            {Taken: 3, Limited: 1},
		"None found; no table accepts any of them":                           {Taken: 3, Refused: 3},
		"None, but all of them are numbers":                                  {Taken: 3, Numbers: 3},
		"None, but nearly all of them are numbers":                           {Taken: 3, Numbers: 2},
		"None, but the list is empty":                                        {},
	} {
		list.Noun = "name"
		c := list.Conclude(none)
		assert.Equal(t, want, c.Headline())
		assert.Equal(t, Partial, c.Outcome(), want)
	}

	c := List{Taken: 3, Refused: 2}.Conclude(none)
	assert.Equal(t, []any{Clear, "None"}, []any{c.Outcome(), c.Headline()})
	c.ReadInPart("a.csv", "b.csv")
	c.ModelWritten()
	assert.Equal(t, []any{Partial, "None, but a table was read only in part, and the reference is model-written"}, []any{c.Outcome(), c.Headline()})
	assert.Equal(t, Partial, Conclusion{}.Outcome())
}

func TestJSON(t *testing.T) {
	got, err := json.Marshal(List{Noun: "word", Taken: 3, Unread: 1}.Conclude(Claim{Found: true, Text: "2 refused"}))
	require.NoError(t, err)
	assert.JSONEq(t, `{"outcome": "found", "headline": "2 refused; 1 line left out", "read": 4, "judged": 3,
		"gaps": [{"cause": "unread", "count": 1, "message": "Left out: 1 line with no word that could be judged."}]}`, string(got))
}

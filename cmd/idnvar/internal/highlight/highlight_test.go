package highlight

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSpans(t *testing.T) {
	for _, c := range [][3]string{
		{"grüße", "grüße", "grüße"},
		{"grüße", "gruesse", "gr[uess]e"},
		{"gruesse", "grüsse", "gr[ü]sse"},
		{"aaa", "aаa", "a[а]a"},
		{"国学中", "國学衷", "[國]学[衷]"},
		{"a-bc", "abc", "a[b]c"},
		{"abc", "ab", "a[b]"},
		{"", "ab", "[ab]"},
		{"ab", "", ""},
		{"سلام", "سلأم", "س[لأ]م"},
		{"शक्ति", "शक्तॎ", "श[क्तॎ]"},
		{"कि", "की", "[की]"},
	} {
		var got string
		for _, span := range Spans(c[0], c[1]) {
			if span.Changed {
				span.Text = "[" + span.Text + "]"
			}
			got += span.Text
		}
		assert.Equal(t, c[2], got)
	}
}

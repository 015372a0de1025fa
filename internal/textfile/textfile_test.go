package textfile

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestSavedForms(t *testing.T) {
	const want = "grüße\n\nzwei\n"
	in := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(strings.ReplaceAll(want, "\n", "\r\n"))
		require.NoError(t, err)
		return text
	}
	for name, c := range map[string]struct{ data, encoding string }{
		"plain":          {data: want},
		"BOM twice":      {data: "\uFEFF\uFEFF" + want},
		"CRLF":           {data: in(unicode.UTF8BOM)},
		"CR":             {data: strings.ReplaceAll(want, "\n", "\r")},
		"UTF-16LE":       {data: in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))},
		"UTF-16BE":       {data: in(unicode.UTF16(unicode.BigEndian, unicode.UseBOM))},
		"unmarked LE":    {data: in(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM))},
		"unmarked BE":    {data: in(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM))},
		"UTF-32":         {data: in(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM))},
		"code page":      {in(charmap.Windows1252), "CP1252"},
		"DOS code page":  {in(charmap.CodePage850), "cp850"},
		"BOM beats name": {in(unicode.UTF8BOM), "latin1"},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := Decode([]byte(c.data), c.encoding)
			require.NoError(t, err)
			assert.Equal(t, want, string(got))

			for _, source := range []io.Reader{strings.NewReader(c.data), iotest.OneByteReader(strings.NewReader(c.data))} {
				stream, err := NewReader(source, c.encoding)
				require.NoError(t, err)
				got, err = io.ReadAll(stream)
				require.NoError(t, err)
				assert.Equal(t, want, string(got))
			}
		})
	}
}

func TestDeclaredCodePage(t *testing.T) {
	for _, head := range []string{`<?xml version="1.0" encoding="KOI8-R"?>`, `<html><meta content="text/html; charset=koi8-r">`} {
		got, err := Decode([]byte(head+"\xD6"), "")
		require.NoError(t, err)
		assert.Equal(t, head+"ж", string(got))
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ data, encoding, want string }{
		{"a\rgr\xFC\xDFe", "", "line 2: byte 0xFC is not UTF-8, so the file was probably saved in a legacy code page. Save it as UTF-8, or name the code page, as in --encoding"},
		{"PK\x03\x04", "", "workbook"},
		{`{\rtf1`, "", "formatted document"},
		{"a\nb\x00", "", "line 2: this is not a text file"},
		{"\xFF\xFEa\x00b", "", "not valid UTF-16"},
		{"\x82", "shift_jis", "not valid Shift JIS"},
		{"a", "klingon", "not a known encoding"},
	} {
		_, err := Decode([]byte(c.data), c.encoding)
		assert.ErrorAs(t, err, new(*Error))
		assert.ErrorContains(t, err, c.want)
	}
}

func TestStreamLetsABadLineThrough(t *testing.T) {
	const data = "a\x00b\n\xFC\nc\n"
	stream, err := NewReader(strings.NewReader(data), "")
	require.NoError(t, err)
	got, err := io.ReadAll(stream)
	require.NoError(t, err)
	assert.Equal(t, data, string(got))
	assert.ErrorContains(t, CheckLine([]byte("\xFC"), 2), "line 2: byte 0xFC")
	assert.NoError(t, CheckLine([]byte("ü"), 3))
}

func TestStreamDoesNotWaitPastALine(t *testing.T) {
	stream, err := NewReader(io.MultiReader(strings.NewReader("a\n"), iotest.ErrReader(os.ErrDeadlineExceeded)), "")
	require.NoError(t, err)
	n, err := stream.Read(make([]byte, 64))
	require.NoError(t, err)
	assert.Equal(t, 2, n)
}

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	require.NoError(t, os.WriteFile(path, []byte("four"), 0o600))
	data, err := ReadFile(t.Context(), path, 4)
	require.NoError(t, err)
	assert.Equal(t, "four", string(data))

	_, err = ReadFile(t.Context(), path, 3)
	assert.ErrorContains(t, err, "limit of 3 bytes")
	_, err = ReadFile(t.Context(), path+"x", 4)
	assert.ErrorIs(t, err, os.ErrNotExist)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = ReadFile(ctx, path, 4)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestLabelsOfTheEncodingStandard(t *testing.T) {
	for label, want := range map[string][2]string{
		"ks_c_5601-1987": {"\xB0\xA1", "가"}, "gb_2312-80": {"\xD6\xD0", "中"}, "MS_Kanji": {"\x82\xA0", "あ"}, "koi8_r": {"\xC1", "а"},
		"iso_8859-2:1987": {"\xB3", "ł"}, "ansi_x3.4-1968": {"\xFC", "ü"}, "iso-2022-jp": {"\x1B$B$\"\x1B(B", "あ"}, "x-mac-ukrainian": {"\xE0", "а"},
	} {
		named, err := Decode([]byte(want[0]), label)
		require.NoError(t, err, label)
		require.Equal(t, want[1], string(named), label)

		meta := `<meta content="text/html; charset=` + label + `">`
		declared, err := Decode([]byte(meta+want[0]), "")
		require.NoError(t, err, label)
		require.Equal(t, meta+want[1], string(declared), label)
	}
	_, err := Decode([]byte("a"), "iso-2022-kr")
	require.ErrorContains(t, err, "no longer read")
}

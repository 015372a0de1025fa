package epp_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"time"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/eppext/epp"
)

func frame(command string) []byte {
	return []byte(`<epp xmlns="` + string(epp.EPP) + `" xmlns:d="` + string(epp.Domain) + `" xmlns:h="` + string(epp.Host) + `"><command>` +
		command + `</command></epp>`)
}

func wide(text string, order binary.AppendByteOrder) []byte {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

func TestFramesCountBytesAndArriveInAnyPieces(t *testing.T) {
	var stream bytes.Buffer
	require.NoError(t, epp.WriteFrame(&stream, []byte("größe")))
	require.NoError(t, epp.WriteFrame(&stream, []byte("second")))
	assert.Equal(t, []byte{0, 0, 0, 11}, stream.Bytes()[:4])

	r := iotest.OneByteReader(&stream)
	for _, want := range []string{"größe", "second"} {
		got, err := epp.ReadFrame(r, 11)
		require.NoError(t, err)
		assert.Equal(t, want, string(got))
	}
	_, err := epp.ReadFrame(r, 11)
	assert.Equal(t, io.EOF, err)
}

func TestBadFrames(t *testing.T) {
	for data, want := range map[string]error{
		"\x00\x00":            io.ErrUnexpectedEOF,
		"\x00\x00\x00\x09abc": io.ErrUnexpectedEOF,
		"\x00\x00\x00\x03":    epp.ErrFrameLength,
		"\x00\x00\x00\x65":    epp.ErrFrameLength,
		"\xff\xff\xff\xff":    epp.ErrFrameLength,
	} {
		_, err := epp.ReadFrame(strings.NewReader(data), 100)
		assert.ErrorIs(t, err, want, "%q", data)
	}
}

func TestEncodings(t *testing.T) {
	const body = "<a>grüße 𠮷</a>"
	declared := func(encoding string) string { return `<?xml version="1.0" encoding="` + encoding + `"?>` + body }
	for name, data := range map[string][]byte{
		"UTF-8":                  []byte(declared("utf-8")),
		"UTF-8, BOM":             []byte("\uFEFF" + declared("UTF-8")),
		"UTF-8 that says UTF-16": []byte(declared("utf-16")),
		"big-endian":             wide(declared("UTF-16BE"), binary.BigEndian),
		"big-endian, BOM":        wide("\uFEFF"+declared("UTF-16"), binary.BigEndian),
		"little-endian":          wide(body, binary.LittleEndian),
		"little-endian, BOM":     wide("\uFEFF"+declared("UTF-8"), binary.LittleEndian),
	} {
		e, err := epp.Parse(data)
		require.NoError(t, err, name)
		assert.Equal(t, "grüße 𠮷", e.Text, name)
	}
}

func nested(depth int) string { return strings.Repeat("<a>", depth) + strings.Repeat("</a>", depth) }

func TestMalformedXML(t *testing.T) {
	_, err := epp.Parse([]byte(nested(32)))
	require.NoError(t, err)
	_, err = epp.Parse([]byte(`<p:a p:b="1" xml:lang="de" xmlns:p="urn:p"><p:c xmlns:p="urn:p"/><p:c xmlns=""/></p:a>`))
	require.NoError(t, err)
	const latin1 = `<?xml version="1.0" encoding="ISO-8859-1"?>`
	_, err = epp.Parse([]byte(latin1 + "<a>plain</a>"))
	require.NoError(t, err)

	for data, reason := range map[string]string{
		"":         "no XML element",
		nested(33): "more than 32 deep",
		`<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>`: "DTD",
		"<a>&e;</a>":                    "entity",
		"<a/><a/>":                      "a second",
		"<a/>text":                      "outside the root",
		"<a><b></a>":                    "closed by",
		`<a b="1" b="2"/>`:              "repeated",
		"<xml:a/>":                      "reserved",
		"<p:a/>":                        `prefix "p" in <a> is not declared`,
		`<a p:b="1"/>`:                  "not declared",
		`<a><b xmlns:p="p"/><p:c/></a>`: "not declared",
		`<p:a xmlns:p=""/>`:             "no namespace",
		"<a:1/>":                        "not a valid element name",
		"<a>\xfc</a>":                   "invalid UTF-8",
		latin1 + "<a>\xfc</a>":          "send UTF-8 or UTF-16",
		latin1 + "<a>Ã¼</a>":            "send UTF-8 or UTF-16",
		"<\x00a\x00/":                   "odd number",
		"<\x00\x00\xd8>\x00":            "no partner",
	} {
		_, err := epp.Parse([]byte(data))
		assert.ErrorContains(t, err, reason, "%q", data)
		assert.Equal(t, epp.SyntaxError, epp.Failure(err).Code, "%q", data)
	}
}

func TestEnvelope(t *testing.T) {
	for command, want := range map[string]epp.Code{
		"":                                   epp.SyntaxError,
		"<dance/>":                           epp.UnknownCommand,
		"<logout/><logout/>":                 epp.SyntaxError,
		"<logout/><poll op='req'/>":          epp.SyntaxError,
		"<logout>now</logout>":               epp.SyntaxError,
		"<d:check/>":                         epp.SyntaxError,
		"<check/>":                           epp.SyntaxError,
		"<check><check/></check>":            epp.SyntaxError,
		"<info><d:delete/></info>":           epp.SyntaxError,
		"<poll/>":                            epp.ParameterMissing,
		"<poll op='request'/>":               epp.ValueSyntaxError,
		"<transfer><d:transfer/></transfer>": epp.ParameterMissing,
	} {
		cmd, err := epp.ParseCommand(frame(command + "<clTRID> trid\n1 </clTRID>"))
		require.Error(t, err, command)
		assert.Equal(t, want, epp.Failure(err).Code, command)
		assert.Equal(t, "trid 1", cmd.TrID.Client, command)
	}

	cmd, err := epp.ParseCommand(frame("<logout/><clTRID>ab</clTRID>"))
	assert.Equal(t, epp.ValueSyntaxError, epp.Failure(err).Code)
	assert.Empty(t, cmd.TrID.Client, "an identifier that the schema refuses must not be echoed")
	_, err = epp.ParseCommand([]byte("<epp><hello/></epp>"))
	assert.ErrorContains(t, err, "namespace")
}

func TestPeriodEndsInTheRightMonth(t *testing.T) {
	for _, c := range []struct {
		from   string
		period epp.Period
		want   string
	}{
		{"2028-02-29", 12, "2029-02-28"}, {"2028-02-29", 48, "2032-02-29"}, {"2027-01-31", 1, "2027-02-28"}, {"2027-11-15", 3, "2028-02-15"},
	} {
		from, err := time.Parse(time.DateOnly, c.from)
		require.NoError(t, err)
		assert.Equal(t, c.want, c.period.After(from).Format(time.DateOnly))
	}
}

func TestResponsesKeepSecretsAndBounds(t *testing.T) {
	secret := epp.Domain.Text("pw", "placeholder-auth")
	for _, quoted := range []*epp.Element{secret, epp.Domain.Element("authInfo", secret), epp.EPP.Text("newPW", secret.Text)} {
		assert.NotContains(t, string(epp.Failure(epp.Errorf(epp.SyntaxError, quoted, "wrong")).XML()), secret.Text)
	}
	assert.NotContains(t, string(epp.Failure(errors.New("where the database is")).XML()), "database")

	data := epp.CheckData(epp.Domain, []epp.Availability{{Name: "<&>", Reason: strings.Repeat("ü", 33)}})
	parsed, err := epp.Parse(data.XML())
	require.NoError(t, err)
	assert.Equal(t, "<&>", parsed.Child("cd").Child("name").Text)
	assert.Len(t, []rune(parsed.Child("cd").Child("reason").Text), 32)
}

// FuzzFrame reads a frame in every way that a server could. Whatever comes of it
// must be a refusal that can itself be read, or a tree that survives being written.
func FuzzFrame(f *testing.F) {
	for _, command := range []string{
		"<create><d:create><d:name>ü.example</d:name><d:period unit='y'>1</d:period><d:ns><d:hostObj>a.b</d:hostObj></d:ns>" +
			"<d:contact type='tech'>abc</d:contact><d:authInfo><d:pw>x</d:pw></d:authInfo></d:create></create><clTRID>abc</clTRID>",
		"<update><d:update><d:name>a</d:name><d:add><d:status s='ok' lang='de'>x</d:status></d:add><d:chg><d:registrant/></d:chg></d:update></update>",
		"<update><h:update><h:name>a</h:name><h:rem><h:addr ip='v6'>::1</h:addr></h:rem><h:chg><h:name>b</h:name></h:chg></h:update></update>",
		"<renew><d:renew><d:name>a</d:name><d:curExpDate>2030-01-01</d:curExpDate></d:renew></renew><extension><x xmlns='y'/></extension>",
		"<login><clID>abc</clID><pw>abcdef</pw><options><version>1.0</version><lang>en</lang></options><svcs><objURI>x</objURI></svcs></login>",
	} {
		for _, xml := range [][]byte{frame(command), wide(string(frame(command)), binary.LittleEndian)} {
			var stream bytes.Buffer
			require.NoError(f, epp.WriteFrame(&stream, xml))
			f.Add(stream.Bytes())
		}
	}
	f.Fuzz(func(t *testing.T, stream []byte) {
		data, err := epp.ReadFrame(bytes.NewReader(stream), 1<<16)
		if err != nil { // most mutations spoil the length, and the XML is still worth trying
			data = stream[min(4, len(stream)):]
		}
		cmd, err := epp.ParseCommand(data)
		errs := []error{err}
		if e := cmd.Body; e != nil {
			errs = append(errs, second(epp.ParseLogin(e)), second(epp.ParseCheck(e)), second(epp.ParseName(e)),
				second(epp.ParseDomainInfo(e)), second(epp.ParseDomainCreate(e)), second(epp.ParseDomainRenew(e)),
				second(epp.ParseDomainTransfer(e)), second(epp.ParseDomainUpdate(e)), second(epp.ParseHostCreate(e)), second(epp.ParseHostUpdate(e)))
			again, err := epp.Parse(e.XML())
			require.NoError(t, err)
			require.Equal(t, e, again)
		}
		for _, err := range errs {
			if err != nil {
				response := epp.Failure(err)
				require.NotEqual(t, epp.CommandFailed, response.Code)
				response.TrID = cmd.TrID
				require.NoError(t, second(epp.Parse(response.XML())))
			}
		}
	})
}

func second[T any](_ T, err error) error { return err }

package portfolio

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
)

// A typedRecord is a [Record] whose times are still text. They hide the fields of
// the same names that lie deeper.
type typedRecord struct {
	Domain *struct {
		domainRecord
		typedTimes
		Expires *string `json:"expires"`
	} `json:"domain"`
	Host *struct {
		registry.Host
		typedTimes
	} `json:"host"`
}

type typedTimes struct {
	Created     *string `json:"created"`
	Updated     *string `json:"updated"`
	Transferred *string `json:"transferred"`
}

func (t typedTimes) read(o *registry.Object) error {
	return cmp.Or(readTime("created", t.Created, &o.Created), readTime("updated", t.Updated, &o.Updated),
		readTime("transferred", t.Transferred, &o.Transferred))
}

// decode reads one line of a portfolio.
func decode(text []byte) (Record, error) {
	var typed typedRecord
	if err := decodeJSON(text, &typed); err != nil {
		return Record{}, err
	}
	switch d, h := typed.Domain, typed.Host; {
	case (d == nil) == (h == nil):
		return Record{}, errors.New(`a record is either {"domain": {...}} or {"host": {...}}`)
	case h != nil:
		return Record{Host: &h.Host}, h.read(&h.Object)
	default:
		return Record{Domain: &d.domainRecord}, cmp.Or(d.read(&d.Object), readTime("expires", d.Expires, &d.Domain.Expires))
	}
}

func decodeJSON(text []byte, record *typedRecord) error {
	if !utf8.Valid(text) {
		return errors.New("the line is not UTF-8: save the file as UTF-8 or UTF-16")
	}
	if bytes.HasPrefix(text, []byte("[")) {
		return errors.New("each line is one JSON record, and this begins an array: convert the file with jq -c '.[]'")
	}
	d := json.NewDecoder(bytes.NewReader(text))
	d.DisallowUnknownFields()
	err := d.Decode(record)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		return fmt.Errorf("%q cannot be a JSON %s", wrong.Field[strings.LastIndexByte(wrong.Field, '.')+1:], wrong.Value)
	}
	if err == nil && d.InputOffset() < int64(len(text)) {
		err = errors.New("there is more after the record")
	}
	if err != nil {
		return fmt.Errorf("each line is one JSON record, and this is not: %s", strings.TrimPrefix(err.Error(), "json: "))
	}
	return nil
}

// timeLayouts are RFC 3339 and what databases write in its place, without the T.
// Each takes a fraction after the seconds. None leaves the time zone to a guess.
var timeLayouts = []string{
	"2006-01-02 15:04:05Z07:00", time.DateOnly,
	"2006-01-02 15:04:05Z07", "2006-01-02 15:04:05Z0700", "2006-01-02 15:04Z07:00",
	"2006-01-02 15:04:05 Z07:00", "2006-01-02 15:04:05 Z0700", "2006-01-02 15:04:05 UTC",
}

func readTime(field string, typed *string, into *time.Time) error {
	if typed == nil {
		return nil
	}
	text, date := strings.ToUpper(strings.TrimSpace(*typed)), len(time.DateOnly)
	if len(text) > date && text[date] == 'T' {
		text = text[:date] + " " + text[date+1:]
	}
	for _, layout := range timeLayouts {
		t, err := time.Parse(layout, text)
		if err != nil {
			continue
		}
		// Other systems write such years for "unknown" and "never".
		if year := t.UTC().Year(); !t.IsZero() && (year <= 1970 || year >= 9999) {
			return fmt.Errorf("%q is %.40q, which is not a time from 1971 to 9998", field, *typed)
		}
		*into = t
		return nil
	}
	if _, err := time.Parse(timeLayouts[0], text+"Z"); err == nil {
		return fmt.Errorf("%q is %.40q, which has no time zone: add Z for UTC, or an offset such as +01:00", field, *typed)
	}
	return fmt.Errorf("%q is %.40q, which is not a time such as 2030-01-31T12:00:00Z or a date such as 2030-01-31", field, *typed)
}

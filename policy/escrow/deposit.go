package escrow

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"time"
)

const (
	head = xml.Header + `<rde:deposit xmlns:rde="urn:ietf:params:xml:ns:rde-1.0" type="FULL" id="%s">
  <rde:watermark>%s</rde:watermark>
  <rde:rdeMenu>
    <rde:version>1.0</rde:version>
    <rde:objURI>urn:ietf:params:xml:ns:rdeIDN-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:rdeNNDN-1.0</rde:objURI>
  </rde:rdeMenu>
  <rde:contents>
`
	tail = `
  </rde:contents>
</rde:deposit>
`
)

// Write writes a full deposit (RFC 8909) that has only these objects, in constant memory. Its
// id comes from the watermark. Each object declares its own namespace, so it can be copied
// into another deposit as it is.
//
// After an error the document is left unfinished, so that no parser takes it for a whole one.
func Write(w io.Writer, watermark time.Time, tables []TableRef, names iter.Seq2[NNDN, error]) error {
	if len(tables) == 0 {
		return errors.New("a deposit needs at least one table")
	}
	out := bufio.NewWriterSize(w, 64<<10)
	fmt.Fprintf(out, head, watermark.UTC().Format("060102150405"), stamp(watermark))
	e := xml.NewEncoder(struct{ io.Writer }{out}) // which would flush a bufio.Writer after each object
	e.Indent("    ", "  ")
	if err := e.Encode(tables); err != nil {
		return err
	}
	for n, err := range names {
		if err == nil {
			err = e.Encode(n)
		}
		if err != nil {
			return err
		}
	}
	fmt.Fprint(out, tail)
	return out.Flush()
}

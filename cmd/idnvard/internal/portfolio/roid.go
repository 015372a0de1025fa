package portfolio

// A ROID names one object (RFC 5730, section 2.8). The server's own have 128 random
// bits, so only an import can repeat one. It compares its file with one scan of the
// database, which spares every create an index of them.

import (
	"context"
	"crypto/sha256"
	"fmt"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext/epp"
)

type objectKind string

const (
	domainKind objectKind = "domain"
	hostKind   objectKind = "host"
)

// roids are those of a portfolio. They are kept as digests, which take less room.
type roids map[[16]byte]roidUse

type roidUse struct {
	object [8]byte
	line   int
}

func digestROID(roid epp.ROID) [16]byte {
	sum := sha256.Sum256([]byte(roid))
	return [16]byte(sum[:])
}

func digestObject(kind objectKind, name epp.Name) [8]byte {
	sum := sha256.Sum256([]byte(string(kind) + " " + string(name)))
	return [8]byte(sum[:])
}

// add refuses a ROID that an earlier line gave to another object.
func (r roids) add(l line) error {
	kind, o := l.object()
	if o.ROID == "" {
		return nil
	}
	key, use := digestROID(o.ROID), roidUse{digestObject(kind, o.Name), l.number}
	switch first, repeated := r[key]; {
	case !repeated:
		r[key] = use
	case first.object != use.object:
		return fmt.Errorf("the ROID %s is that of line %d too", o.ROID, first.line)
	}
	return nil
}

// stored reports each line whose ROID another object of that kind has in the database.
func (r roids) stored(ctx context.Context, t *registry.Tx, kind objectKind, mistake func(line int, err error)) error {
	objects, err := t.SQL.QueryContext(ctx, "SELECT name, roid FROM idnvard_"+string(kind)+"s")
	if err != nil {
		return err
	}
	defer objects.Close()
	for objects.Next() {
		var name epp.Name
		var roid epp.ROID
		if err := objects.Scan(&name, &roid); err != nil {
			return err
		}
		if use, ok := r[digestROID(roid)]; ok && use.object != digestObject(kind, name) {
			mistake(use.line, fmt.Errorf("the ROID %s is already that of the %s %s", roid, kind, name))
		}
	}
	return objects.Err()
}

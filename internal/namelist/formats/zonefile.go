package formats

// This file reads a DNS zone file (RFC 1035, section 5) for the names that it delegates.
// Unlike a plain list, it stops at a mistake, since what follows may then be misread.

import (
	"cmp"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/miekg/dns"

	"github.com/idnvar/idnvar/internal/namelist"
)

const maxPreamble = 1000 // lines before the first record

// noOrigin stands for the origin of a file that leaves it to the name server.
const noOrigin = "origin.invalid."

func fieldsOf(line string) []string {
	line, _, _ = strings.Cut(line, ";")
	return strings.Fields(strings.ToUpper(line))
}

// isZoneFile looks at the first line that is no comment, and waits for no more.
func isZoneFile(in namelist.Text) bool {
	head := in.Peek(maxPreamble, func(line string) bool { return len(fieldsOf(namelist.Uncomment(line))) > 0 })
	if len(head) == 0 {
		return false
	}
	fields := fieldsOf(head[len(head)-1])
	if len(fields) > 1 && slices.Contains([]string{"$ORIGIN", "$TTL", "$INCLUDE", "$GENERATE", "$DATE"}, fields[0]) {
		return true
	}
	// An owner, then a TTL and a class in either order, a type and its data.
	for i := 1; i+1 < len(fields) && i <= 3; i++ {
		if _, isType := dns.StringToType[fields[i]]; isType {
			return fields[i] == "NS" || fields[i] == "SOA" || slices.Contains(fields[:i], "IN")
		}
		if !isClassOrTTL(fields[i]) {
			break
		}
	}
	return false
}

// A nameHash has 128 bits, which make a false match unthinkable.
type nameHash [2]uint64

type zoneFile struct {
	in     *records
	parser *dns.ZoneParser
	apex   string
	seeds  [2]maphash.Seed
	seen   map[nameHash]struct{} // the owners of NS records so far
	last   string

	// Some registries publish a variant as a DNAME, or a holder's own addresses.
	undelegated map[nameHash]int  // the first line of each such name directly under the apex
	servers     map[nameHash]bool // those of the apex, whose addresses are glue

	relative, absolute bool // owners seen with no origin, and with one
}

// openZoneFile returns what reads the names that a zone delegates.
func openZoneFile(in namelist.Text, left *namelist.LeftOut) func() (namelist.Entry, error) {
	in.Notef(0, "reading a DNS zone file, for the names that it delegates")
	z := newZoneFile(&records{in: in})
	return func() (namelist.Entry, error) {
		e, err := z.read()
		if n := len(z.undelegated); n > 0 && errors.Is(err, io.EOF) {
			left.Undelegated = n
			in.Notef(0, "warning: left out: names with records of other types but no NS: %d, the first on line %d; list any that are registered in a file of names",
				n, slices.Min(slices.Collect(maps.Values(z.undelegated))))
		}
		return e, err
	}
}

func newZoneFile(text *records) *zoneFile {
	z := &zoneFile{in: text, seeds: [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}, seen: map[nameHash]struct{}{}}
	z.undelegated, z.servers = map[nameHash]int{}, map[nameHash]bool{}
	origin := noOrigin
	for _, line := range text.in.Peek(maxPreamble, func(line string) bool { return slices.Contains(fieldsOf(line), "SOA") }) {
		switch fields := fieldsOf(line); {
		case len(fields) > 1 && fields[0] == "$ORIGIN":
			z.apex = cmp.Or(z.apex, canonical(dns.Fqdn(fields[1])))
		case slices.Contains(fields, "SOA") && dns.IsFqdn(fields[0]):
			origin = canonical(fields[0])
			z.apex = origin
		}
	}
	z.apex = cmp.Or(z.apex, origin)
	z.parser = dns.NewZoneParser(text, origin, "")
	z.parser.SetDefaultTTL(0)
	return z
}

// read returns the owner of the next NS record that is new, and not the apex.
func (z *zoneFile) read() (namelist.Entry, error) {
	record, ok := z.parser.Next()
	if z.in.err != nil {
		return namelist.Entry{}, z.in.err
	}
	if !ok {
		if err := z.parser.Err(); err != nil {
			cause, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), "dns: "), " at line:") // it counts other lines
			return namelist.Entry{}, z.in.errorf("this cannot be read as part of a DNS zone file: %.200s", cause)
		}
		return namelist.Entry{}, io.EOF
	}
	kind, owner := record.Header().Rrtype, record.Header().Name
	if owner = canonical(owner); kind == dns.TypeSOA {
		z.apex = owner
	}
	z.noteUndelegated(owner, record)
	if kind != dns.TypeNS || owner == z.apex || owner == z.last || owner == "" {
		return namelist.Entry{}, nil
	}
	z.last = owner
	hash := z.hash(owner)
	if _, ok := z.seen[hash]; ok {
		return namelist.Entry{}, nil
	}
	z.seen[hash] = struct{}{}
	delete(z.undelegated, hash)

	name, relative := strings.CutSuffix(owner, "."+noOrigin)
	if z.relative, z.absolute = z.relative || relative, z.absolute || !relative; z.relative && z.absolute {
		return namelist.Entry{}, fmt.Errorf("line %d: some names are whole and some are relative to a zone that the file does not name; put a line such as $ORIGIN example. at its top", z.in.start)
	}
	return namelist.Entry{Text: strings.TrimSuffix(name, "."), Line: z.in.start}, nil
}

func (z *zoneFile) hash(name string) nameHash {
	return nameHash{maphash.String(z.seeds[0], name), maphash.String(z.seeds[1], name)}
}

func (z *zoneFile) noteUndelegated(owner string, record dns.RR) {
	switch record := record.(type) {
	case *dns.NS:
		if owner == z.apex {
			server := z.hash(canonical(record.Ns))
			z.servers[server] = true
			delete(z.undelegated, server)
		}
	case *dns.A, *dns.AAAA, *dns.CNAME, *dns.DNAME, *dns.MX:
		if _, parent, _ := strings.Cut(owner, "."); owner == z.apex || cmp.Or(parent, ".") != z.apex {
			return
		}
		hash := z.hash(owner)
		if _, delegated := z.seen[hash]; !delegated && !z.servers[hash] {
			z.undelegated[hash] = cmp.Or(z.undelegated[hash], z.in.start)
		}
	}
}

package namelist

// This file reads a DNS zone file (RFC 1035, section 5) for the names that it delegates.
// Unlike a plain list, it stops at a mistake, since what follows may then be misread.

import (
	"cmp"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/miekg/dns"

	"github.com/idnvar/idnvar/internal/sheet"
)

const (
	maxPreamble     = 1000    // lines before the first record
	maxGenerated    = 100_000 // records from all the $GENERATE lines together
	maxGenerateLine = 512     // bytes
)

// noOrigin stands for the origin of a file that leaves it to the name server.
const noOrigin = "origin.invalid."

var (
	ttl           = regexp.MustCompile(`(?i)^(\d+[smhdw]?)+$`)
	generateRange = regexp.MustCompile(`^\s*\$GENERATE\s+(\d{1,9})-(\d{1,9})(?:/([1-9]\d{0,8}))?\s`)
)

func fieldsOf(line string) []string {
	line, _, _ = strings.Cut(line, ";")
	return strings.Fields(strings.ToUpper(line))
}

// isZoneFile looks at the first line that is no comment, and waits for no more.
func isZoneFile(in *lines) bool {
	head := in.peek(maxPreamble, func(line string) bool { return len(fieldsOf(line)) > 0 && !isComment(sheet.Trim(line)) })
	if len(head) == 0 {
		return false
	}
	fields := fieldsOf(head[len(head)-1])
	if len(fields) > 1 && slices.Contains([]string{"$ORIGIN", "$TTL", "$INCLUDE", "$GENERATE"}, fields[0]) {
		return true
	}
	// An owner, then a TTL and a class in either order, a type and its data.
	for i := 1; i+1 < len(fields) && i <= 3; i++ {
		if _, isType := dns.StringToType[fields[i]]; isType {
			return fields[i] == "NS" || fields[i] == "SOA" || slices.Contains(fields[:i], "IN")
		}
		if fields[i] != "IN" && !ttl.MatchString(fields[i]) {
			break
		}
	}
	return false
}

// A nameHash has 128 bits, which make a false match unthinkable.
type nameHash [2]uint64

type zoneFile struct {
	in     *lines
	parser *dns.ZoneParser
	apex   string
	seeds  [2]maphash.Seed
	seen   map[nameHash]struct{} // the owners of NS records so far
	last   string

	// Some registries publish a variant as a DNAME, or a holder's own addresses.
	undelegated map[nameHash]int  // the first line of each such name directly under the apex
	servers     map[nameHash]bool // those of the apex, whose addresses are glue

	relative, absolute bool // owners seen with no origin, and with one

	line      string // what the parser has yet to read of the current line
	record    int    // bytes that it has read since the last record
	generated int
	err       error // why it was given no more
}

func newZoneFile(in *lines) *zoneFile {
	z := &zoneFile{in: in, seeds: [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}, seen: map[nameHash]struct{}{}}
	z.undelegated, z.servers = map[nameHash]int{}, map[nameHash]bool{}
	origin := noOrigin
	for _, line := range in.peek(maxPreamble, func(line string) bool { return slices.Contains(fieldsOf(line), "SOA") }) {
		switch fields := fieldsOf(line); {
		case len(fields) > 1 && fields[0] == "$ORIGIN":
			z.apex = cmp.Or(z.apex, dns.CanonicalName(fields[1]))
		case slices.Contains(fields, "SOA") && dns.IsFqdn(fields[0]):
			origin = dns.CanonicalName(fields[0])
			z.apex = origin
		}
	}
	z.apex = cmp.Or(z.apex, origin)
	z.parser = dns.NewZoneParser(z, origin, "")
	z.parser.SetDefaultTTL(0)
	return z
}

// read returns the owner of the next NS record that is new, and not the apex.
func (z *zoneFile) read() (Entry, error) {
	record, ok := z.parser.Next()
	if z.record = 0; z.err != nil {
		return Entry{}, z.err
	}
	if !ok {
		if err := z.parser.Err(); err != nil {
			return Entry{}, fmt.Errorf("line %d cannot be read as part of a DNS zone file: %.200s", z.in.number, strings.TrimPrefix(err.Error(), "dns: "))
		}
		return Entry{}, io.EOF
	}
	kind, owner := record.Header().Rrtype, record.Header().Name
	if owner = strings.Map(lowerASCII, owner); kind == dns.TypeSOA {
		z.apex = owner
	}
	z.noteUndelegated(owner, record)
	if kind != dns.TypeNS || owner == z.apex || owner == z.last || owner == "" {
		return Entry{}, nil
	}
	z.last = owner
	hash := z.hash(owner)
	if _, ok := z.seen[hash]; ok {
		return Entry{}, nil
	}
	z.seen[hash] = struct{}{}
	delete(z.undelegated, hash)

	name, relative := strings.CutSuffix(owner, "."+noOrigin)
	if z.relative, z.absolute = z.relative || relative, z.absolute || !relative; z.relative && z.absolute {
		return Entry{}, fmt.Errorf("line %d: some names are whole and some are relative to a zone that the file does not name; put a line such as $ORIGIN example. at its top", z.in.number)
	}
	return Entry{Text: strings.TrimSuffix(name, "."), Line: z.in.number}, nil
}

func (z *zoneFile) hash(name string) nameHash {
	return nameHash{maphash.String(z.seeds[0], name), maphash.String(z.seeds[1], name)}
}

func (z *zoneFile) noteUndelegated(owner string, record dns.RR) {
	switch record := record.(type) {
	case *dns.NS:
		if owner == z.apex {
			server := z.hash(strings.Map(lowerASCII, record.Ns))
			z.servers[server] = true
			delete(z.undelegated, server)
		}
	case *dns.A, *dns.AAAA, *dns.CNAME, *dns.DNAME, *dns.MX:
		if _, parent, _ := strings.Cut(owner, "."); owner == z.apex || cmp.Or(parent, ".") != z.apex {
			return
		}
		hash := z.hash(owner)
		if _, delegated := z.seen[hash]; !delegated && !z.servers[hash] {
			z.undelegated[hash] = cmp.Or(z.undelegated[hash], z.in.number)
		}
	}
}

func lowerASCII(r rune) rune {
	if 'A' <= r && r <= 'Z' {
		return r + 'a' - 'A'
	}
	return r
}

// ReadByte feeds the parser, which with it reads no further than it must. So the number of
// the line is that of its record.
func (z *zoneFile) ReadByte() (byte, error) {
	if z.line == "" {
		line, err := z.in.next()
		if err == nil {
			line, err = z.vet(line)
		}
		if err != nil {
			if !errors.Is(err, io.EOF) {
				z.err = err
			}
			return 0, err
		}
		z.line = line + "\n"
	}
	b := z.line[0]
	z.line = z.line[1:]
	return b, nil
}

func (z *zoneFile) Read(p []byte) (n int, err error) {
	if len(p) > 0 {
		if p[0], err = z.ReadByte(); err == nil {
			n = 1
		}
	}
	return n, err
}

// vet returns what the parser is to have of a line, unless that would pass a limit.
func (z *zoneFile) vet(line string) (string, error) {
	if text := sheet.Trim(line); text == "" || text[0] == ';' || isComment(text) {
		return "", nil
	}
	if z.record += len(line); z.record >= maxLine {
		return "", fmt.Errorf("line %d: the record is longer than the limit of %d bytes; a bracket or a quotation mark may be unclosed", z.in.number, maxLine)
	}
	if !strings.Contains(line, "$") {
		return line, nil
	}
	bare := strings.NewReplacer("(", "", ")", "").Replace(strings.Join(fieldsOf(line), " "))
	switch directive, _, _ := strings.Cut(strings.TrimSpace(bare), " "); directive {
	case "$INCLUDE":
		return "", fmt.Errorf("line %d: $INCLUDE is never followed, so names would be missing; join the files into one, as named-compilezone does", z.in.number)
	case "$GENERATE":
		m := generateRange.FindStringSubmatch(strings.ToUpper(line))
		if m == nil || len(line) > maxGenerateLine || strings.ContainsAny(line, `("`) {
			return "", fmt.Errorf("line %d: $GENERATE needs a range such as 1-9, and one line of at most %d bytes with no brackets or quotes", z.in.number, maxGenerateLine)
		}
		first, _ := strconv.Atoi(m[1])
		last, _ := strconv.Atoi(m[2])
		step, _ := strconv.Atoi(cmp.Or(m[3], "1"))
		if z.generated += max(last-first, 0)/step + 1; z.generated > maxGenerated {
			return "", fmt.Errorf("line %d: $GENERATE makes more than the limit of %d records", z.in.number, maxGenerated)
		}
	}
	return line, nil
}

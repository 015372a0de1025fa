package reload

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/idnvar/idnvar/policy"
)

// A source is one of a server's zone files, and the zones that have been read from it.
type source struct {
	path   string
	served *policy.Zone
	phase  phase
	offer  *policy.Zone // in the phases offering and waiting
	// latest is what the files hold, or nil if they have a mistake. What they held before is
	// kept until the database has been asked, since it may have come into force meanwhile.
	latest, replaced *policy.Zone
	files            snapshot
	mistake          error // in the files as they are

	compared, asked time.Time // when the files' bytes, and the database, were last looked at
	complaint       string    // why served is refused, as it was last logged
}

func newSource(f *ZoneFile) *source {
	s := &source{path: f.path, served: f.zone, phase: offering, offer: f.zone}
	s.note(f, nil)
	return s
}

func (s *source) hasOffer() bool { return s.phase == offering || s.phase == waiting }

func (s *source) note(f *ZoneFile, mistake error) {
	s.latest, s.replaced = f.zone, cmp.Or(s.latest, s.replaced)
	s.files, s.mistake = f.from, mistake
}

// read reads the files whether or not they have changed.
func (s *source) read(ctx context.Context) (*policy.Zone, error) {
	f, err := parseZoneFile(ctx, s.path, takeSnapshot(ctx, s.path))
	s.note(f, err)
	return f.zone, err
}

// refresh reads the files if they have changed. Unless it is thorough, it trusts their
// sizes and times.
func (s *source) refresh(ctx context.Context, thorough bool) {
	mended := s.mistake != nil && s.files.lists.touched()
	if !thorough && !mended && !s.files.touched() {
		return
	}
	ctx = context.WithoutCancel(ctx) // others are waiting for this read too
	if now := takeSnapshot(ctx, s.path); !mended && now.sameContent(s.files) {
		s.files = now
	} else {
		s.note(parseZoneFile(ctx, s.path, now))
	}
	s.compared = time.Now()
}

// successors returns the readings that could take the place of the served zone.
func (s *source) successors() []*policy.Zone {
	return slices.DeleteFunc([]*policy.Zone{s.latest, s.replaced}, func(z *policy.Zone) bool {
		return z == nil || z == s.served || !slices.ContainsFunc(parentNames(z), func(name string) bool { return slices.Contains(parentNames(s.served), name) })
	})
}

func parentNames(zone *policy.Zone) (names []string) {
	for _, parent := range zone.Parents() {
		names = append(names, parent.Name().ASCII())
	}
	return names
}

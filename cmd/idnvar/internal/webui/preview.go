package webui

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/explain"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

const (
	maxListed = 1000 // names of one set
	maxTyped  = 1000 // characters
)

// A profiled is a request about a table whose names are prepared in some way.
type profiled struct {
	named
	Profile profileChoice `json:"profile"`
}

// A profileChoice is empty in JSON if the user has made none.
type profileChoice struct {
	chosen  bool
	profile charprep.Profile
}

func (c *profileChoice) UnmarshalText(text []byte) (err error) {
	if c.chosen = len(text) > 0; c.chosen {
		c.profile, err = workbench.ParseProfile(string(text))
	}
	return err
}

func (c profileChoice) or(usual charprep.Profile) charprep.Profile {
	if c.chosen {
		return c.profile
	}
	return usual
}

func (p profiled) profile() charprep.Profile { return p.Profile.or(charprep.UTS46) }

type previewRequest struct {
	profiled
	Language policy.Language `json:"language"` // in a zone
	Name     string          `json:"name"`
	With     string          `json:"with"` // a name to compare
	Limit    int             `json:"limit"`
}

// A preview has what variants and explain give as JSON, and how to show it.
type preview struct {
	Listing     json.RawMessage      `json:"listing"`
	Explanation *explain.Explanation `json:"explanation"`
	Comparison  *comparison          `json:"comparison,omitempty"`

	Language string                                `json:"language"`
	Sets     map[tables.Disposition]workbench.Kind `json:"sets"`
	Marks    marks                                 `json:"marks"`
	Fault    *fault                                `json:"fault,omitempty"`
	Host     *host                                 `json:"host,omitempty"`
	Notice   string                                `json:"notice,omitempty"` // of the built-in tables
}

// A host is what is said of a name such as www.hus.example.
type host struct {
	Warning string `json:"warning"`
	Parent  string `json:"parent"`
}

// A fault is the character that a refusal points at.
type fault struct {
	Position int      `json:"position"` // among the explanation's characters
	Pieces   []string `json:"pieces"`
}

func (s *server) preview(in previewRequest) (*preview, error) {
	if max(utf8.RuneCountInString(in.Name), utf8.RuneCountInString(in.With)) > maxTyped {
		return nil, gate.Errorf(http.StatusBadRequest, gate.CodeBadRequest, "that is far longer than any name")
	}
	source, err := s.source(in)
	if err != nil {
		return nil, err
	}
	l := source.List(in.Name, min(max(in.Limit, 1), maxListed))
	out := &preview{Listing: l.AppendJSON(nil, nil), Explanation: explain.Name(source, in.Name), Sets: map[tables.Disposition]workbench.Kind{}, Marks: marks{}}
	out.Fault, out.Notice = faultOf(out.Explanation), workbench.ModelWritten(source.Editions()...)
	if name := cmp.Or(l.Name.Unicode(), in.Name); !source.IsZone() && namelist.HostWarning(name) != "" {
		_, parent, _ := strings.Cut(name, ".")
		out.Host = &host{namelist.HostWarning(name), parent}
	}

	applied := source.Zone.Compiled()
	if l.Err == nil {
		applied = l.Tables()
		for _, d := range l.Dispositions() {
			out.Sets[d] = l.SetOf(d).Kind
		}
	}
	out.Language = source.Language(applied).String()

	// A listing can be read only once, so the names to mark come from what it wrote.
	var listed struct {
		Recommended, Reserved []workbench.Name
		Kept                  struct{ Names []workbench.Name }
	}
	if err := json.Unmarshal(out.Listing, &listed); err != nil {
		return nil, err
	}
	for _, name := range slices.Concat(listed.Recommended, listed.Reserved, listed.Kept.Names) {
		out.Marks.add(l.Name.Unicode(), name.Unicode)
	}
	if in.With != "" {
		c := compare(source, in.Name, in.With)
		out.Comparison = c
		out.Marks.add(c.First.Unicode, c.Second.Unicode)
		out.Marks.add(c.Second.Unicode, c.First.Unicode)
	}
	return out, nil
}

func (s *server) source(in previewRequest) (*workbench.Source, error) {
	if !strings.HasPrefix(string(in.Table), zoneRef) {
		sheet, err := s.cache.sound(in.Table)
		if err != nil {
			return nil, err
		}
		t, err := sheet.compiled()
		if err != nil {
			return nil, gate.Errorf(http.StatusUnprocessableEntity, codeBadTable, "%v", err)
		}
		return workbench.ForTables(in.profile(), t), nil
	}
	zone, err := s.zone(in.Table)
	if err != nil {
		return nil, err
	}
	profile := in.Profile.or(workbench.ProfileFor(zone))
	if in.Language == "" {
		return workbench.ForZone(profile, zone), nil
	}
	return workbench.ForZone(profile, zone, in.Language), nil
}

func (s *server) zone(r ref) (*policy.Zone, error) {
	name := strings.TrimPrefix(string(r), zoneRef)
	for _, zone := range s.zones() {
		if zone.Name().ASCII() == name {
			return zone, nil
		}
	}
	return nil, gate.Errorf(http.StatusNotFound, gate.CodeNotFound, "the zone %.100q is not served here", name)
}

// faultOf goes by the character itself, since a position may count in a mapped or a decoded form.
func faultOf(e *explain.Explanation) *fault {
	if e.Error == nil || e.Error.Position == 0 {
		return nil
	}
	var label []string
	first, exact := 0, 0
	for _, c := range e.Characters {
		if label = append(label, string(c.Char)); c.Rune() == e.Error.Char {
			if first = cmp.Or(first, c.Position); c.Position == e.Error.Position {
				exact = c.Position
			}
		}
	}
	if position := cmp.Or(exact, first); position > 0 {
		return &fault{position, piecesAround(label, position)}
	}
	return nil
}

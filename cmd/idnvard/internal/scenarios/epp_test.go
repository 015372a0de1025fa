package scenarios

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/cmd/internal/groups"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// server is idnvard, with its registrars and its operator.
type server struct {
	*servertest.Site
	sessions map[string]*servertest.Session // by registrar
	held     []policy.Bundle
}

func newEPP(s setting, dsn string) door {
	d := &server{Site: servertest.NewSite(s.T, dsn), sessions: map[string]*servertest.Session{}}
	d.Zones = s.files
	running := d.Serve()
	for _, letter := range []string{"a", "b", "c"} {
		d.sessions["registrar-"+letter] = running.Login(letter)
	}
	return d
}

func (d *server) send(registrar, format string, args ...any) answer {
	r := d.sessions[registrar].Send(servertest.Frame(fmt.Sprintf(format, args...)))
	if r.Code == epp.Success || r.Code == epp.ActionPending {
		return answer{}
	}
	return refusalIn(r.Code, r.XML)
}

func refusalIn(result epp.Code, response string) answer {
	return answer{refusal: response, says: func(refusal string) bool {
		code, _, _ := strings.Cut(refusal, " ")
		return mentions(response)(refusal) && result == epp.Failure(eppext.Refusal(&policy.Error{Code: policy.Code(code)}, nil)).Code
	}}
}

func (d *server) do(s step) answer {
	if s.isOperators() {
		return d.operate(s)
	}
	now := holder("a")
	if i := slices.IndexFunc(d.held, func(b policy.Bundle) bool { _, has := b.Status(s.name); return has }); i >= 0 {
		now = d.held[i].Holder
	}
	switch s.verb {
	case "create":
		return d.create(s)
	case "import":
		return d.importDomain(s)
	case "update":
		return d.update(now.Registrar, s)
	case "delete":
		return d.send(now.Registrar, "delete %s", s.name)
	}
	if s.holder.Registrar == now.Registrar {
		return d.send(now.Registrar, "<domain:update><domain:name>%s</domain:name><domain:chg><domain:registrant>%s</domain:registrant></domain:chg></domain:update>",
			s.name, s.holder.Registrant)
	}
	require.Equal(d, now.Registrant, s.holder.Registrant, "EPP changes the registrar or the registrant, not both at once")
	d.Exec("UPDATE idnvard_domains SET auth_info = 'placeholder-auth'")
	if a := d.send(s.holder.Registrar, "request %s placeholder-auth", s.name); a.refusal != "" {
		return a
	}
	return d.send(now.Registrar, "approve %s", s.name)
}

func (d *server) operate(s step) answer {
	args := map[string][]string{
		"override": {"create", "--override", s.name.Unicode()}, "join": {"join"}, "move": {"move"}, "merge": {"move", "--from", s.from},
	}[s.verb]
	for _, n := range s.names {
		args = append(args, n.Unicode())
	}
	for _, l := range s.languages {
		args = append(args, "--lang", string(l))
	}
	if s.verb != "join" {
		args = append(args, "--registrar", s.holder.Registrar)
	}
	if s.holder.Registrant != "" {
		args = append(args, "--registrant", s.holder.Registrant)
	}
	if s.alone {
		args = append(args, "--alone")
	}
	if o := d.Try("", append(args, "--reason", "a scenario")...); o.Status != 0 {
		return answer{refusal: o.Stderr, says: mentions(o.Stderr)}
	}
	d.Operate("verify")
	return answer{}
}

func (d *server) create(s step) answer {
	var registrant, rest string
	if s.holder.Registrant != "" {
		registrant = "<domain:registrant>" + s.holder.Registrant + "</domain:registrant>"
	}
	for _, l := range s.languages {
		rest += fmt.Sprintf("<idn:lang l=%q/>", l)
	}
	rest = cmp.Or(rest, "<idn:lang/>")
	for _, v := range s.variants {
		rest += fmt.Sprintf("<idn:var>%s</idn:var>", v.Name)
	}
	return d.send(s.holder.Registrar, "<idn:create><domain:create><domain:name>%s</domain:name>%s"+
		"<domain:authInfo><domain:pw>placeholder-auth</domain:pw></domain:authInfo></domain:create>%s</idn:create>", s.name, registrant, rest)
}

// update needs the changes in the order in which EPP makes them: removals, additions, the rest.
func (d *server) update(registrar string, s step) answer {
	parts := map[string]string{}
	for _, c := range s.changes {
		part, status := string(c.Op)[:3], ""
		if c.Op != policy.Add && c.Op != policy.Remove {
			part, status = "chg", fmt.Sprintf("<idn:status s=%q/>", strings.Replace(string(c.Op), "activate", "active", 1))
		}
		parts[part] += fmt.Sprintf("<idn:var><idn:name>%s</idn:name>%s</idn:var>", c.Name, status)
	}
	var body string
	for _, part := range []string{"add", "rem", "chg"} {
		if parts[part] != "" {
			body += fmt.Sprintf("<idn:%s>%s</idn:%[1]s>", part, parts[part])
		}
	}
	return d.send(registrar, "<idn:update><idn:primary>%s</idn:primary>%s</idn:update>", s.name, body)
}

// An exported is as much of a line of a portfolio as a scenario has.
type exported struct {
	Name       charprep.Name     `json:"name"`
	Registrar  string            `json:"registrar"`
	Registrant string            `json:"registrant,omitempty"`
	Languages  []policy.Language `json:"languages"`
	Variants   []policy.Variant  `json:"variants"`
}

func (d *server) importDomain(s step) answer {
	line, err := json.Marshal(object{"domain": exported{s.name, s.holder.Registrar, s.holder.Registrant, s.languages, s.variants}})
	require.NoError(d, err)
	o := d.Try("", "import", d.Write("portfolio.jsonl", string(line)))
	if !strings.Contains(o.Stderr, "1 added") {
		return answer{refusal: o.Stdout + o.Stderr, says: mentions(o.Stdout + o.Stderr)}
	}
	return answer{warning: strings.Contains(o.Stdout, "would refuse it today")}
}

func (d *server) domains() []policy.Bundle {
	d.held = nil
	for line := range strings.Lines(d.Operate("export")) {
		var record struct{ Domain exported }
		require.NoError(d, json.Unmarshal([]byte(line), &record))
		e := record.Domain
		d.held = append(d.held, policy.Bundle{Primary: e.Name, Holder: policy.Holder{Registrar: e.Registrar, Registrant: e.Registrant}, Variants: e.Variants})
	}
	return d.held
}

func (d *server) groups() []string {
	var report struct{ Groups []groups.Group }
	require.NoError(d, json.Unmarshal([]byte(d.Try("", "report", "--format", "json").Stdout), &report))
	return describeReport(report.Groups)
}

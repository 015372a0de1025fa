package namelist

// Tables apply to a name's first label, so a list taken from web addresses is judged by "www".

import (
	"slices"
	"strings"

	"golang.org/x/net/publicsuffix"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	listfile "github.com/idnvar/idnvar/internal/namelist"
)

const maxHostWarnings = 5

var hostLabels = strings.Fields("www ww mail webmail smtp imap pop mx ftp ns dns")

// looksLikeHost reports whether a name has a usual host's label, or an ASCII label before
// an IDN, under a parent that is not known to take registrations.
func looksLikeHost(text string) bool {
	if strings.Count(text, ".") < 2 { // as in most lists
		return false
	}
	first, parent, _ := strings.Cut(text, ".")
	second, rest, _ := strings.Cut(parent, ".")
	if rest == "" {
		return false
	}
	if !slices.Contains(hostLabels, strings.TrimRight(strings.ToLower(first), "0123456789")) && (listfile.IsIDN(first) || !listfile.IsIDN(second)) {
		return false
	}
	name, err := charprep.UTS46.Prepare(strings.TrimSuffix(parent, "."))
	if err != nil {
		return false
	}
	suffix, _ := publicsuffix.PublicSuffix(name.ASCII())
	return suffix != name.ASCII()
}

func (l *List) isHost(e Entry) bool { return !l.options.InZone && looksLikeHost(e.Text) }

func (l *List) warnOfHost(e Entry) {
	if !l.isHost(e) {
		return
	}
	if l.hosts++; l.hosts <= maxHostWarnings {
		_, parent, _ := strings.Cut(display.Abridge(e.Text), ".")
		l.Notef("%swarning: %s; list %s instead", l.Place(e), HostWarning(e.Text), display.Name(parent))
	}
}

// HostWarning says what is wrong with judging a name such as www.hus.example. It is empty
// for a name that does not look like a host.
func HostWarning(text string) string {
	if !looksLikeHost(text) {
		return ""
	}
	text = display.Abridge(text)
	first, _, _ := strings.Cut(text, ".")
	return display.Name(text) + " is judged by its first label, " + display.Name(first) + ", which is probably not the registered one"
}

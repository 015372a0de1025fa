package eppext

import (
	"context"
	"slices"

	"github.com/idnvar/idnvar/eppext/epp"
)

// OtherZones are the zones that a server has besides those of its [Handler].
type OtherZones interface {
	// Check answers for a name, as it came, in a check that also has names of the
	// handler's zones. It returns why the name cannot be created, or "" if it can.
	Check(ctx context.Context, registrar epp.ClientID, name epp.Name) (reason string, err error)
}

// leaves reports whether a name is for the server's other zones.
func (h *Handler) leaves(text epp.Name) bool { return h.Others != nil && h.Zones.foreign(text) }

// leavesCommand reports whether all that a command names is for the server's other zones.
func (h *Handler) leavesCommand(cmd *epp.Command) bool {
	if h.Others == nil {
		return false
	}
	body := cmd.Body
	subjects := slices.Concat(body.All("name"), body.All("primary"), body.Child("domain:create").All("name"))
	for _, e := range body.All("domain") {
		if cmd.Verb == epp.Check {
			subjects = append(subjects, e.All("primary")...)
		} else {
			subjects = append(subjects, e)
		}
	}
	ours := func(e *epp.Element) bool { return !h.leaves(epp.Name(e.Token())) }
	return len(subjects) > 0 && !slices.ContainsFunc(subjects, ours)
}

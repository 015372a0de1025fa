package decide

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/policy"
)

// A PolicyID changes with anything that decides who may have which name: the parents, their
// tables, the related ones, the profile, the conflict policy and what a holder is. Many such
// edits keep every key, so a key function cannot tell a server with the old tables from one
// with the new.
type PolicyID string

// PolicyOf identifies the policy of a zone. Callers store it, so what goes into it cannot change.
func PolicyOf(zone *policy.Zone) PolicyID {
	c := zone.Config()
	lines := []string{fmt.Sprintf("settings %s %s %t", zone.Profile(), c.Conflicts, c.HolderIsRegistrar)}
	for i, parent := range zone.Parents() {
		blocking := c.BlockVariants
		if i > 0 {
			blocking = c.VariantZones[i-1].BlockVariants
		}
		for _, t := range parent.Tables() {
			blocks := slices.ContainsFunc(blocking, func(l policy.Language) bool { return strings.EqualFold(string(l), string(t.Name)) })
			lines = append(lines, fmt.Sprintf("table %s %q %s %t", parent.Name().ASCII(), t.Name, t.Digest, blocks))
		}
	}
	for _, t := range c.Related {
		lines = append(lines, fmt.Sprintf("related %s", t.Digest()))
	}
	slices.Sort(lines)
	sum := sha256.Sum256([]byte(strings.Join(slices.Compact(lines), "\n")))
	return PolicyID(hex.EncodeToString(sum[:16]))
}

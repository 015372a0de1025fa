package scenarios

// A random history is a scenario that nobody wrote. Its outcomes are those of the stateless
// door, and every other door must agree.

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/policy"
)

var (
	firstSeed = flag.Uint64("seed", 1, "of the first random history")
	length    = flag.Int("steps", 100, "in each random history")
)

// Being related is not transitive here: muß and müß are unrelated, and muss is related to both.
var labels = strings.Fields("müß muß mueß müss muss muess mûss mùss grün gruen grun")

type author struct {
	*rand.Rand
	*player
	parents []string
}

func pick[T any](a author, from ...T) T { return from[a.IntN(len(from))] }

func (a author) name() string { return pick(a, labels...) + pick(a, a.parents...) }

func (a author) holder() string { return pick(a, "a", "a", "b") + pick(a, "/ann", "/ann", "/bob", "") }

func (a author) free(name string) bool {
	return !slices.ContainsFunc(a.domains(), func(b policy.Bundle) bool { _, has := b.Status(parseStep("delete " + name).name); return has })
}

// step returns "" if it has nothing to say.
func (a author) step() string {
	verb := pick(a, "create", "create", "create", "import", "update", "update", "update", "transfer", "transfer", "transfer", "delete", "groups")
	switch name := a.name(); {
	case verb == "groups":
		return verb
	case verb == "create" || len(a.held) == 0:
		return fmt.Sprint("create ", name, " ", a.holder(), pick(a, "", " de", " fr"), pick(a, "", "", "", " +"+a.name()))
	case verb == "import" && a.free(name):
		variant := pick(a, labels...) + strings.TrimLeft(name, strings.Join(labels, ""))
		if !a.free(variant) || variant == name || a.IntN(3) > 0 {
			return fmt.Sprint("import ", name, " ", a.holder(), pick(a, "", " de", " fr", " es"))
		}
		return fmt.Sprint("import ", name, " ", a.holder(), " +", variant)
	}
	primary := pick(a, slices.Sorted(maps.Keys(a.held))...)
	b := a.held[primary]
	switch verb {
	case "delete":
		return "delete " + primary
	case "transfer":
		to := b.Holder
		if a.IntN(2) == 0 {
			to.Registrar = map[string]string{"registrar-a": "registrar-b", "registrar-b": "registrar-a"}[to.Registrar]
		} else {
			to.Registrant = pick(a, "ann", "bob", "")
		}
		return "transfer " + primary + " " + describeHolder(to)
	case "update":
		names := []string{a.name(), a.name()}
		for _, v := range b.Variants {
			names = append(names, short(v.Name))
		}
		ops := pick(a, "remove", "add", "activate", "reserve", "promote", "remove add", "add promote", "promote promote")
		var changes []string
		for op := range strings.FieldsSeq(ops) {
			changes = append(changes, op+" "+pick(a, names...))
		}
		return "update " + primary + " " + strings.Join(changes, ", ")
	}
	return ""
}

func TestEveryDoorAgreesOnARandomHistory(t *testing.T) {
	const twoParents = "[[variant_zone]]\nname = 'test'"
	succeeded := map[string]bool{}
	for i, settings := range []string{"", "holder = 'registrar'\n" + twoParents, "conflicts = 'block'", "conflicts = 'first-come'\n" + twoParents} {
		seed := *firstSeed + uint64(i)
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			history := &txtar.Archive{Files: []txtar.File{{Name: "example.zone.toml", Data: []byte("format = 1\nname = 'example'\ntables = ['de', 'fr']\n" + settings)}}}
			s := newSetting(t, history.Files)
			a := author{rand.New(rand.NewPCG(seed, 0)), &player{door: newStateless(s)}, []string{"", ".test"}[:len(s.zones.All()[0].Parents())]}
			for range *length {
				if text := a.step(); text != "" {
					before, outcome := fmt.Sprint(a.held), a.play(text, "")
					if strings.HasPrefix(outcome, "related ") && text != "groups" {
						outcome = "related" // a door may name any of the names in the way
					}
					history.Comment = fmt.Appendf(history.Comment, "%s -> %s\n", text, outcome)
					succeeded[parseStep(text).verb] = succeeded[parseStep(text).verb] || before != fmt.Sprint(a.held)
				}
			}
			t.Cleanup(func() {
				if t.Failed() {
					t.Logf("the history, as a scenario:\n%s", txtar.Format(history))
				}
			})
			throughEveryDoor(t, history)
		})
	}
	for verb, ever := range succeeded {
		require.True(t, ever || verb == "groups", "no %s changed anything", verb)
	}
}

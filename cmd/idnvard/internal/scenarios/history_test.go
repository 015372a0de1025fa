package scenarios

// A random history is a scenario that nobody wrote. Its outcomes are those of the stateless
// door, and every other door must agree.

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
)

var (
	firstSeed = flag.Uint64("seed", 1, "of the first random history")
	length    = flag.Int("steps", 100, "in each random history")
)

// Being related is not transitive here: muß and müß are unrelated, and muss is related to both.
// No table accepts mûß, which can only be imported.
var labels = strings.Fields("müß muß mueß müss muss muess mûss mùss mûß grün gruen grun")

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
	verb := pick(a, "create", "create", "create", "import", "update", "update", "update", "transfer", "transfer", "transfer", "delete", "groups",
		"import", "override", "join", "join", "move", "merge")
	switch name := a.name(); {
	case verb == "groups":
		return verb
	case verb == "merge" && a.IntN(2) == 0:
		return pick(a, "merge a b", "merge b a")
	case verb == "override":
		return fmt.Sprint("override ", name, " ", a.holder(), pick(a, "", " de", " fr"))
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
	case "move":
		return "move " + primary + " " + a.holder() + pick(a, "", " alone")
	case "join":
		others := slices.DeleteFunc(slices.Sorted(maps.Keys(a.held)), func(other string) bool { return other == primary || a.held[other].Holder != b.Holder })
		return "join " + primary + " " + pick(a, append(others, pick(a, slices.Sorted(maps.Keys(a.held))...))...)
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

// A past says which domains may change holder together, from the steps alone: those that were
// made beside each other for one holder, or joined, and that have not been parted since.
type past struct {
	*testing.T
	zone   *policy.Zone
	family map[string]int // by primary
	newest int
}

// follow takes in a step that has been played, and requires that it has moved no stranger.
func (p *past) follow(text string, before, after map[string]policy.Bundle) {
	s := parseStep(text)
	named := map[int]bool{}
	for primary, b := range before {
		if b.Holder.Registrar == s.from || slices.ContainsFunc(append(s.names, s.name), func(n charprep.Name) bool { return short(n) == primary }) {
			named[p.family[primary]] = true
		}
	}
	moved := map[int]int{} // the new family of those that have left an old one
	for _, primary := range slices.Sorted(maps.Keys(after)) {
		b := after[primary]
		switch was, old := before[primary]; {
		case !old:
			p.newest++
			p.family[primary] = p.newest
			p.unite(primary, after, func(other policy.Bundle) bool { return p.related(b, other) })
		case was.Holder != b.Holder:
			require.True(p, named[p.family[primary]], "%s has moved %s", text, primary)
			require.False(p, s.alone && !slices.Contains(s.names, name(primary)), "%s has moved %s", text, primary)
			if !p.zone.SameHolder(was.Holder, b.Holder) || s.alone {
				p.newest++
				moved[p.family[primary]] = cmp.Or(moved[p.family[primary]], p.newest)
				p.family[primary] = moved[p.family[primary]]
			}
		case !slices.Equal(b.Variants, was.Variants):
			p.unite(primary, after, func(other policy.Bundle) bool { return p.related(b, other) && other.Apart == b.Apart })
		}
	}
	if s.verb == "join" {
		p.unite(short(s.name), after, func(other policy.Bundle) bool { return slices.Contains(s.names, other.Primary) })
	}
}

func (p *past) related(a, b policy.Bundle) bool {
	groups, err := p.zone.Groups(p.Context(), append(p.zone.Records(a), p.zone.Records(b)...))
	require.NoError(p, err)
	return len(groups) > 0
}

// unite puts the families of some of a domain's holder's other domains into its own.
func (p *past) unite(primary string, all map[string]policy.Bundle, with func(policy.Bundle) bool) {
	for other, b := range all {
		if family := p.family[other]; other != primary && p.zone.SameHolder(b.Holder, all[primary].Holder) && with(b) {
			for member := range all {
				if p.family[member] == family {
					p.family[member] = p.family[primary]
				}
			}
		}
	}
}

const twoParents = "[[variant_zone]]\nname = 'test'"

var policies = []string{"", "holder = 'registrar'\n" + twoParents, "conflicts = 'block'", "conflicts = 'first-come'\n" + twoParents}

// draw plays a random history through the stateless door, and notes which verbs have changed anything.
func draw(t *testing.T, seed uint64, settings string, steps int, succeeded map[string]bool) *txtar.Archive {
	history := &txtar.Archive{Files: []txtar.File{{Name: "example.zone.toml", Data: []byte("format = 1\nname = 'example'\ntables = ['de', 'fr']\n" + settings)}}}
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("the history, as a scenario:\n%s", txtar.Format(history))
		}
	})
	s := newSetting(t, history.Files)
	a := author{rand.New(rand.NewPCG(seed, 0)), &player{door: newStateless(s)}, []string{"", ".test"}[:len(s.zones.All()[0].Parents())]}
	p := past{T: t, zone: s.zones.All()[0], family: map[string]int{}}
	for range steps {
		if text := a.step(); text != "" {
			held := a.held
			outcome := a.play(text, "")
			if strings.HasPrefix(outcome, "related ") && text != "groups" {
				outcome = "related" // a door may name any of the names in the way
			}
			history.Comment = fmt.Appendf(history.Comment, "%s -> %s\n", text, outcome)
			p.follow(text, held, a.held)
			succeeded[parseStep(text).verb] = succeeded[parseStep(text).verb] || !reflect.DeepEqual(held, a.held)
		}
	}
	return history
}

func TestEveryDoorAgreesOnARandomHistory(t *testing.T) {
	succeeded := map[string]bool{}
	for i, settings := range policies {
		seed := *firstSeed + uint64(i)
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { throughEveryDoor(t, draw(t, seed, settings, *length, succeeded)) })
	}
	for verb, ever := range succeeded {
		require.True(t, ever || verb == "groups", "no %s changed anything", verb)
	}
}

// The stateless door alone is quick enough for histories in which the rare cases come up.
func TestNoHistoryMovesAStrangersDomain(t *testing.T) {
	for i, settings := range policies {
		t.Run(fmt.Sprint(i), func(t *testing.T) { draw(t, *firstSeed, settings, 20**length, map[string]bool{}) })
	}
}

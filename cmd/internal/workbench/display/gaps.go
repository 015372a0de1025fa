package display

import "slices"

// A Gap is what two forms have between two things that they share: From, in place of which
// the second has To, at its index At. One of them may be empty.
type Gap[T comparable] struct {
	From, To []T
	At       int
}

// Gaps returns what a shortest edit from one form to the other does not keep. It prefers to
// replace, as variants mostly do, rather than to drop a piece and add another elsewhere.
func Gaps[T comparable](from, to []T) (gaps []Gap[T]) {
	width := len(to) + 1
	costs := make([]int, (len(from)+1)*width)
	cost := func(i, j int) int { return costs[i*width+j] } // of turning from[i:] into to[j:]
	for i := len(from); i >= 0; i-- {
		for j := len(to); j >= 0; j-- {
			switch {
			case i == len(from) || j == len(to):
				costs[i*width+j] = len(from) - i + len(to) - j
			case from[i] == to[j]:
				costs[i*width+j] = cost(i+1, j+1)
			default:
				costs[i*width+j] = 1 + min(cost(i+1, j+1), cost(i+1, j), cost(i, j+1))
			}
		}
	}

	var i, j, startI, startJ int
	for i < len(from) && j < len(to) {
		switch {
		case from[i] == to[j]:
			gaps = append(gaps, Gap[T]{from[startI:i], to[startJ:j], startJ})
			i, j = i+1, j+1
			startI, startJ = i, j
		case cost(i, j) == 1+cost(i+1, j+1):
			i, j = i+1, j+1
		case cost(i, j) == 1+cost(i, j+1):
			j++
		default:
			i++
		}
	}
	gaps = append(gaps, Gap[T]{from[startI:], to[startJ:], startJ})
	return slices.DeleteFunc(gaps, func(g Gap[T]) bool { return len(g.From)+len(g.To) == 0 })
}

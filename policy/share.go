package policy

// Unrelated names can share a key, so one party could fill a key up to MaxSharing
// and have it refused to everybody. Each may therefore take only a part of the room
// that is left. Whoever fills a key meets the limit while most of the room is still
// there, and so does each one who comes after.

const (
	holderShare    = 16 // 1,176 names on an empty key, which is more than the largest bundle
	registrarShare = 4  // 4,000, since a registrar can make up registrants
	modest         = 4  // what each of that registrar's other customers can still have, under each parent
)

// roomFor refuses a claim that would take more than its share of the key, counting
// the names that it has added since the neighbours were read.
func (n *neighbours) roomFor(c claim, added int) *Error {
	holder, here, registrar, free := added, added, added, MaxSharing-len(n.all)-added
	if (len(n.all)+added)*holderShare <= free {
		return nil
	}
	for _, r := range n.all {
		if r.Holder.Registrar == c.holder.Registrar {
			registrar++
		}
		if n.zone.SameHolder(r.Holder, c.holder) {
			holder++
			if parentOf(r.Name) == parentOf(c.name) {
				here++
			}
		}
	}
	switch {
	case here < modest && registrar <= 2*free:
		return nil
	case holder*holderShare > free:
		return refuse(CodeCrowded, c.name, "its holder already has too many names that resemble it")
	case registrar*registrarShare > free:
		return refuse(CodeCrowded, c.name, "its registrar already has too many names that resemble it")
	}
	return nil
}

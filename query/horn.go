package query

// OnLeftOut has a call under [Horn] tell how many rules it leaves out, perhaps more than
// once. It is not told if there are none, or if its answer does not depend on them.
func OnLeftOut(tell func(rules int)) Option { return func(s *settings) { s.onLeftOut = tell } }

func (s *settings) tellLeftOut(rules int) {
	if rules > 0 && s.onLeftOut != nil {
		s.onLeftOut(rules)
	}
}

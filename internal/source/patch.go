package source

import (
	"cmp"
	"slices"
	"strings"
)

// A Patch changes items of a file, and leaves every other byte as it is.
type Patch struct {
	File *File

	changed map[int]string   // by line number
	deleted map[int]bool     // likewise
	added   map[int][]string // the lines below that of a number, or for 0 at the top
}

// NewPatch returns a patch that changes nothing yet.
func NewPatch(f *File) *Patch {
	return &Patch{f, map[int]string{}, map[int]bool{}, map[int][]string{}}
}

// String returns the patched text.
func (p *Patch) String() string {
	var text strings.Builder
	text.WriteString(p.File.Mark)
	add := func(number int, end string) {
		for _, line := range p.added[number] {
			text.WriteString(line)
			text.WriteString(end)
		}
	}
	add(0, p.File.lineEnd())
	for i, l := range p.File.Lines {
		end := cmp.Or(l.End, p.File.lineEnd())
		if !p.deleted[i+1] {
			text.WriteString(p.line(i + 1))
			text.WriteString(l.End)
			if l.End == "" && len(p.added[i+1]) > 0 {
				text.WriteString(end)
			}
		}
		add(i+1, end)
	}
	return text.String()
}

func (p *Patch) line(number int) string {
	if text, isChanged := p.changed[number]; isChanged {
		return text
	}
	return p.File.Lines[number-1].Raw
}

// Insert puts an item below the line of a number, after any that were put there before.
// If its line is a changed copy of one that was read, it is spelled like that.
func (p *Patch) Insert(below int, item Item, like *Line) {
	printed := strings.Split(strings.TrimSuffix(string(AppendItem(nil, item)), "\n"), "\n")
	indent := ""
	if like != nil {
		indent = like.Raw[:like.Code.Start]
		if item.Raw == like.Raw {
			printed[0] = respell(like, item.Line) + printed[0][len(AppendCode(nil, item.Line)):]
		}
	}
	for _, line := range printed {
		p.added[below] = append(p.added[below], indent+line)
	}
}

// Delete removes an item with its prose and fields. Comments among them stay.
func (p *Patch) Delete(item Item) {
	p.deleted[item.Number] = true
	for _, number := range slices.Concat(p.below(item, Prose), p.below(item, FieldLine)) {
		p.deleted[number] = true
	}
}

// below returns the numbers of an item's lines of one kind.
func (p *Patch) below(item Item, kind Kind) (numbers []int) {
	for number := item.Number + 1; number <= item.Last; number++ {
		if p.File.Lines[number-1].Kind == kind {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// Revise makes an item say what next does. A name of next that has the span of an old
// one takes its place, and is spelled anew only if it differs.
func (p *Patch) Revise(old, next Item) {
	rest := old.Raw[old.Code.End:]
	indent := old.Raw[:old.Code.Start] + Indent
	fields, prose := p.below(old, FieldLine), p.below(old, Prose)
	if all := slices.Concat(fields, prose); len(all) > 0 {
		raw := p.File.Lines[all[0]-1].Raw
		indent = raw[:skipBlanks(raw, 0)]
	}
	if !slices.Equal(old.Fields, next.Fields) {
		lines := make([]string, len(next.Fields))
		for i, f := range next.Fields {
			lines[i] = string(AppendField(nil, f))
		}
		p.replace(fields, lines, old.Number, indent)
	}
	if old.Prose != next.Prose {
		note, lines := splitProse(old, next, len(prose) > 0)
		rest = withNote(rest, old.Text, note)
		p.replace(prose, lines, slices.Max(append(fields, old.Number)), indent)
	}
	p.changed[old.Number] = old.Raw[:old.Code.Start] + respell(old.Line, next.Line) + rest
}

// splitProse divides new prose between the note and the lines below, as the old was.
func splitProse(old, next Item, hadLines bool) (note string, lines []string) {
	if next.Prose == "" {
		return "", nil
	}
	lines = strings.Split(next.Prose, "\n")
	prefersNote := old.Text != "" || !hadLines && len(lines) == 1 && len(next.Fields) == 0
	if prefersNote && lines[0] != "" && FitsInNote(lines[0]) {
		note, lines = lines[0], lines[1:]
	}
	for i, line := range lines {
		lines[i] = string(AppendProse(nil, line))
	}
	return note, lines
}

// withNote returns what follows an item on its line, with another note in it.
func withNote(rest, old, note string) string {
	if old == note {
		return rest
	}
	if hash := strings.IndexByte(rest, '#'); hash >= 0 && note != "" {
		return cmp.Or(rest[:hash], " ") + "# " + note
	}
	return string(AppendNote(nil, note))
}

// replace puts new prose or fields in the place of the lines of some numbers. Those that
// stay keep their spelling. If there were none, the new go below the line of a number.
func (p *Patch) replace(numbers []int, lines []string, below int, indent string) {
	says := func(number int, line string) bool { return p.File.Lines[number-1].String() == Indent+line }
	if len(numbers) > 0 {
		below = numbers[0] - 1
	}
	for len(numbers) > 0 && len(lines) > 0 && says(numbers[0], lines[0]) {
		below, numbers, lines = numbers[0], numbers[1:], lines[1:]
	}
	for len(numbers) > 0 && len(lines) > 0 && says(numbers[len(numbers)-1], lines[len(lines)-1]) {
		numbers, lines = numbers[:len(numbers)-1], lines[:len(lines)-1]
	}
	for i, number := range numbers {
		below = number
		if i >= len(lines) {
			p.deleted[number] = true
		} else if !says(number, lines[i]) {
			p.changed[number] = indent + lines[i]
		}
	}
	for _, line := range lines[min(len(numbers), len(lines)):] {
		p.added[below] = append(p.added[below], indent+line)
	}
}

// respell returns the code of next, with the spacing and quotes of old as far as they fit.
func respell(old, next *Line) string {
	want := string(AppendCode(nil, next))
	if old.Kind != next.Kind {
		return want
	}
	s := speller{old: old, at: old.Code.Start}
	s.subject(next.Name)
	if old.Kind == Traits {
		s.list(old.Names, next.Names, ", ", AppendOperand)
	} else {
		s.list(old.Names, next.Names, ", ", AppendName)
	}
	for _, sides := range [...][2]Side{{old.Premise, next.Premise}, {old.Conclusion, next.Conclusion}} {
		separator := ", "
		if sides[1].Join == Any {
			separator = " or "
		}
		s.list(sides[0].Names, sides[1].Names, separator, AppendOperand)
	}
	s.copyTo(old.Code.End)
	// Rather than foresee each way in which the old spelling may not fit, read it back.
	if l := new(Parser).Line(string(s.text)); l.Kind.IsItem() && string(AppendCode(nil, l)) == want {
		return string(s.text)
	}
	return want
}

// A speller copies a line from left to right, and replaces names on the way.
type speller struct {
	old  *Line
	at   int
	text []byte
}

func (s *speller) copyTo(end int) {
	s.text, s.at = append(s.text, s.old.Raw[s.at:end]...), end
}

func (s *speller) subject(name Name) {
	old := s.old.Name
	switch {
	case old.Text == name.Text:
	case old.Text == "":
		s.text = append(AppendLabel(s.text, name.Text), ": "...)
	case name.Text == "":
		s.at = skipBlanks(s.old.Raw, skipBlanks(s.old.Raw, old.End)+len(":"))
	default:
		s.copyTo(old.Start)
		switch {
		case s.old.Kind == Rule:
			s.text = AppendLabel(s.text, name.Text)
		case s.old.Kind != Attribute && s.old.Raw[old.Start] == '"':
			s.text = AppendQuoted(s.text, name.Text)
		default:
			s.text = AppendName(s.text, name.Text)
		}
		s.at = old.End
	}
}

func (s *speller) list(old, names []Name, separator string, appendName func([]byte, string) []byte) {
	raw := s.old.Raw
	switch {
	case len(old) == 0 && len(names) > 0 && (s.old.Kind == Attribute || s.old.Kind == Example):
		s.copyTo(s.old.Code.End)
		s.text = appendList(s.text, " aka ", ", ", names)
		return
	case len(old) == 0:
		return
	case len(names) == 0 && (s.old.Kind == Attribute || s.old.Kind == Example):
		s.copyTo(s.old.Name.End)
		s.at = s.old.Code.End
		return
	case len(old) > 1:
		separator = raw[old[0].End:old[1].From]
	}
	s.copyTo(old[0].From)
	for i, name := range names {
		was, found := slices.BinarySearchFunc(old, name.Start, func(n Name, start int) int { return n.Start - start })
		found = found && name.Span == old[was].Span
		switch {
		case i > 0 && found && was > 0:
			s.text = append(s.text, raw[old[was-1].End:old[was].From]...)
		case i > 0:
			s.text = append(s.text, separator...)
		}
		if found && old[was].Not == name.Not {
			s.text = append(s.text, raw[old[was].From:old[was].Start]...)
		} else if name.Not {
			s.text = append(s.text, "not "...)
		}
		if found && old[was].Text == name.Text {
			s.text = append(s.text, raw[name.Start:name.End]...)
		} else {
			s.text = appendName(s.text, name.Text)
		}
	}
	s.at = old[len(old)-1].End
}

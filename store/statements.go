package store

import (
	"encoding/binary"
	"hash/crc32"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

// A statement is a rule that has a label or is not plain. Its payload is its prose.
// Its identity is the CRC-32 of its normal form, the rule as written, and its
// label. So the tree by identity keeps together those that say the same, and holds
// all but their prose a second time, for salvage.
var statements = &table{
	slot: statementSlot, role: axioms, format: 2, what: "rules with a label or connective",
	recode: recodeStatement, reword: rewordProse,
	derive: deriveStatement,
	watches: func(dst engine.Set, it item) engine.Set {
		if s := storedStatement(0, it); s.Group == 0 {
			horn, _ := s.Split()
			for _, r := range horn {
				dst = append(dst, r.Watch())
			}
		}
		return dst
	},
	rule:    storedStatement,
	salvage: salvageRules,
}

func recodeStatement(dst *batch, it item, move func(int32) int32) {
	identity, prose := it.split()
	s := statementOf(0, identity)
	moveLiterals(s.Premise.Literals, move)
	moveLiterals(s.Conclusion.Literals, move)
	dst.append(appendIdentity(nil, &s), prose)
}

func appendLiterals(dst []byte, literals []logic.Literal) []byte {
	dst = binary.AppendUvarint(dst, uint64(len(literals)))
	for _, l := range literals {
		dst = binary.AppendUvarint(dst, uint64(l))
	}
	return dst
}

func readLiterals(dst []logic.Literal, p []byte) (literals []logic.Literal, rest []byte) {
	count, n := binary.Uvarint(p)
	dst, p = slices.Grow(dst, int(count)), p[n:]
	for range count {
		l, n := binary.Uvarint(p)
		dst, p = append(dst, logic.Literal(l)), p[n:]
	}
	return dst, p
}

func moveLiterals(literals []logic.Literal, move func(int32) int32) {
	for i, l := range literals {
		literals[i] = logic.Has(move(l.Attribute())) | l&1
	}
}

// A rule as written is a byte of these flags, and the literals of both sides.
const (
	anyPremise = 1 << iota
	anyConclusion
	bothWays
	atMostOne // these two from format 3 on
	exactlyOne
)

func appendWritten(dst []byte, s logic.Statement) []byte {
	var flags byte
	for bit, set := range [...]bool{s.Premise.Any, s.Conclusion.Any, s.Both, s.Group == logic.AtMostOne, s.Group == logic.ExactlyOne} {
		if set {
			flags |= 1 << bit
		}
	}
	return appendLiterals(appendLiterals(append(dst, flags), s.Premise.Literals), s.Conclusion.Literals)
}

func readWritten(p []byte) (s logic.Statement, rest []byte) {
	s.Premise.Any, s.Conclusion.Any, s.Both = p[0]&anyPremise != 0, p[0]&anyConclusion != 0, p[0]&bothWays != 0
	if p[0]&atMostOne != 0 {
		s.Group = logic.AtMostOne
	} else if p[0]&exactlyOne != 0 {
		s.Group = logic.ExactlyOne
	}
	s.Premise.Literals, rest = readLiterals(nil, p[1:])
	s.Conclusion.Literals, rest = readLiterals(nil, rest)
	return s, rest
}

// AppendNormalForm appends bytes that are equal for two rules exactly if they say
// the same: they differ at most in the order of their literals, or of the sides of "<->".
func AppendNormalForm(dst []byte, s logic.Statement) []byte {
	for _, side := range [...]*logic.Side{&s.Premise, &s.Conclusion} {
		if !slices.IsSorted(side.Literals) {
			side.Literals = slices.Clone(side.Literals)
			slices.Sort(side.Literals)
		}
		side.Any = side.Any && len(side.Literals) != 1
	}
	if order := slices.Compare(s.Premise.Literals, s.Conclusion.Literals); s.Both && (order > 0 || order == 0 && s.Premise.Any) {
		s = s.Converse()
	}
	return appendWritten(dst, s)
}

// AppendClaim is AppendNormalForm that also tells a non-implication from its rule.
func AppendClaim(dst []byte, r *written.Rule) []byte {
	if dst = AppendNormalForm(dst, r.Statement); r.Denied {
		return append(dst, '/')
	}
	return dst
}

func appendSum(dst, normalForm []byte) []byte {
	return binary.BigEndian.AppendUint32(dst, crc32.ChecksumIEEE(normalForm))
}

func appendIdentity(dst []byte, s *written.Rule) []byte {
	withForm := AppendNormalForm(dst, s.Statement)
	dst = appendSum(withForm[:len(dst)], withForm[len(dst):])
	return append(appendWritten(dst, s.Statement), s.Label...)
}

func statementOf(id int64, identity []byte) written.Rule {
	s, label := readWritten(identity[crc32.Size:])
	return written.Rule{Statement: s, ID: id, Label: string(label)}
}

func storedStatement(id int64, it item) written.Rule {
	identity, prose := it.split()
	s := statementOf(id, identity)
	s.Prose = readProse(prose)
	return s
}

// idSize is the length of what [appendID] appends.
const idSize = 5

// deriveWritten files the label of a statement and notes its prose. It returns the rest.
func deriveWritten(d *derived, id int64, it item) written.Rule {
	identity, prose := it.split()
	s := statementOf(id, identity)
	if d.addProse(prose); s.Label != "" {
		d.entries[labelIndex].appendAs(id, []byte(s.Label), nil)
	}
	return s
}

// deriveStatement also files a statement's Horn rules, each as a plain rule
// followed by the statement's number.
func deriveStatement(d *derived, id int64, it item) {
	s := deriveWritten(d, id, it)
	if s.Group != 0 {
		deriveGroup(d, s.Statement)
		return
	}
	horn, others := s.Split()
	var buffer [64]byte
	for _, r := range horn {
		d.entries[hornIndex].appendAs(id, appendID(appendRule(buffer[:0], r), id), nil)
	}
	if slices.ContainsFunc(horn, func(r engine.Rule) bool { return r.Constraint }) {
		d.constraints++
	}
	if len(others) > 0 {
		d.nonHorn++
	}
}

// deriveGroup only counts, since a group's Horn rules are too many to file.
func deriveGroup(d *derived, s logic.Statement) {
	d.format = max(d.format, 3)
	if s.IsConstraint() {
		d.constraints++
	}
	if s.Horn() {
		d.hornGroups, d.pairs = d.hornGroups+1, d.pairs+s.Pairs()
	} else {
		d.nonHorn++
	}
}

// FindLabel returns the number of the rule with that label, or -1.
func (b *Base) FindLabel(label string) int64 { return findIn(b.nodes, b.Labels.Root, []byte(label)) }

// FindParts returns the numbers of the rules that a formula with that label became, ascending.
func (b *Base) FindParts(label string) (ids []int64) {
	for id, part := range b.Labels.withPrefix(b.nodes, label+".") {
		if written.IsPartOf(string(part), label) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}

// LabelNames reads all labels.
func (b *Base) LabelNames() *names.Table {
	labels := new(names.Table)
	for key, value := range b.nodes.Scan(b.Labels.Root, nil) {
		_, label := filed(key, value)
		labels.Add(label)
	}
	return labels
}

// FindStatement returns the numbers of all rules that say the same as s, ascending.
// Several can only if each has a label.
func (b *Base) FindStatement(s logic.Statement) (ids []int64) {
	if b.count(plainRules) > 0 {
		if r, plain := s.Plain(); plain {
			if id := b.Items.find(b.nodes, appendRule(nil, r)); id >= 0 {
				return []int64{id}
			}
		}
	}
	return b.findIn(statements, s)
}

// FindSame is FindStatement for a rule or a non-implication.
func (b *Base) FindSame(r *written.Rule) []int64 {
	if r.Denied {
		return b.findIn(nonImplications, r.Statement)
	}
	return b.FindStatement(r.Statement)
}

func (b *Base) findIn(t *table, s logic.Statement) (ids []int64) {
	if b.count(t) == 0 {
		return nil
	}
	form := AppendNormalForm(nil, s)
	for id, identity := range b.relation(t).withPrefix(b.nodes, appendSum(nil, form)) {
		if slices.Equal(form, AppendNormalForm(nil, statementOf(id, identity).Statement)) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}

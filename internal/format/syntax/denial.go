package syntax

import (
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
)

// AppendDenial is [AppendStatement] for the non-implication that denies s.
func AppendDenial(dst []byte, attributes *names.Table, label string, s logic.Statement) []byte {
	return append(dst, FormatDenial(label, sideOf(nil, attributes, s.Premise), sideOf(nil, attributes, s.Conclusion))...)
}

// FormatDenial is [FormatStatement] for a non-implication.
func FormatDenial(label string, premise, conclusion Side) string {
	var text []byte
	if label != "" {
		text = append(AppendLabel(text, label), ": "...)
	}
	if len(premise.Literals) > 0 {
		text = append(appendSide(text, premise), ' ')
	}
	return string(appendSide(append(text, "-/-> "...), conclusion))
}

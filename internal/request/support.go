package request

import (
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"strconv"
	"strings"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/query"
)

// A Share is a number from 0 to 1, written like 5% or 0.05. It is exact, so that 7%
// of 100 objects are not 8. A pointer to one is the value of a flag or a parameter.
type Share struct {
	text  string
	value *big.Rat // nil if none was given
}

func (s *Share) String() string { return s.text }

// Type names what the flag accepts.
func (s *Share) Type() string { return "string" }

// Set reads a share. Its error says what text should have been.
func (s *Share) Set(text string) error {
	number, percent := strings.CutSuffix(text, "%")
	value, valid := new(big.Rat).SetString(number)
	if valid && percent {
		value.Quo(value, big.NewRat(100, 1))
	}
	if !valid || value.Sign() < 0 || value.Cmp(big.NewRat(1, 1)) > 0 {
		return errors.New("write a share, such as 80% or 0.8")
	}
	*s = Share{text, value}
	return nil
}

// A Support is a least number of objects, given as such or as a [Share] of all. The
// zero value demands none. A pointer to one is the value of a flag or a parameter.
type Support struct {
	objects int
	share   Share
}

func (s *Support) String() string {
	if s.share.value != nil {
		return s.share.text
	}
	return strconv.Itoa(s.objects)
}

// Type names what the flag accepts.
func (s *Support) Type() string { return "int|string" }

// Set reads a support. Its error says what text should have been.
func (s *Support) Set(text string) error {
	*s = Support{}
	if n, err := strconv.Atoi(text); err == nil {
		s.objects = max(n, 0) // scripts write -1 for no least support
		return nil
	}
	if s.share.Set(text) != nil {
		return errors.New("write a number of objects, such as 20, or a share, such as 5% or 0.05")
	}
	return nil
}

// UnmarshalJSON reads a number or a string.
func (s *Support) UnmarshalJSON(data []byte) error {
	text := string(data)
	if text == "null" {
		return nil
	}
	_ = json.Unmarshal(data, &text) // what is no string stands as it is
	if err := s.Set(text); err != nil {
		return fault.Invalid("%v cannot be %s: %v", option.MinSupport, data, err)
	}
	return nil
}

// Demanded reports whether the support is more than none.
func (s Support) Demanded() bool {
	return s.objects > 0 || s.share.value != nil && s.share.value.Sign() > 0
}

// Objects returns the support as a number of kb's objects. A share is rounded up, and
// to at least 1 unless it is 0, so that rules refuse it as they refuse a number.
func (s Support) Objects(ctx context.Context, kb *query.KB) (int, error) {
	if s.share.value == nil || !s.Demanded() {
		return s.objects, nil
	}
	status, err := kb.Status(ctx)
	if err != nil {
		return 0, err
	}
	part := new(big.Rat).Mul(s.share.value, big.NewRat(int64(status.Objects), 1))
	if digits := len(strings.Trim(s.share.text, "0.%")); digits >= 15 {
		// A program has printed a float, such as 5/7, whose last digit may be rounded up.
		part.Mul(part, big.NewRat(1e14-1, 1e14))
	}
	objects := int(new(big.Int).Quo(part.Num(), part.Denom()).Int64())
	if !part.IsInt() {
		objects++
	}
	return max(objects, 1), nil
}

// Option returns the support as an option for a call on kb.
func (s Support) Option(ctx context.Context, kb *query.KB) (query.Option, error) {
	objects, err := s.Objects(ctx, kb)
	return query.MinSupport(objects), err
}

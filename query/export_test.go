package query

import (
	"testing"
	"time"
)

// EndTurnsAtOnce makes every search of an edit go on after its turn, until the test ends.
func EndTurnsAtOnce(t *testing.T) {
	usual := patience
	patience = func(time.Duration, int) time.Duration { return 0 }
	t.Cleanup(func() { patience = usual })
}

package query_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kbase/kbase/query"
)

// A mount of a single file keeps leading to it after compaction has replaced it. So does
// a descriptor under /proc, which needs no privilege.
func TestFileWithoutLinksIsRefused(t *testing.T) {
	ctx, path := t.Context(), filepath.Join(t.TempDir(), "test.db")
	host := openAt(t, path)
	sure(host.KB("main").Add(ctx, "a -> b"))
	held := sure(os.Open(path))
	defer held.Close()
	mounted := fmt.Sprint("/proc/self/fd/", held.Fd())
	guest := openAt(t, mounted).KB("main")
	sure(guest.Add(ctx, "b -> c"))
	sure(guest.Status(ctx))
	sure(guest.Status(ctx)) // from memory
	_, _, err := host.Compact(ctx)
	sure(0, err)

	_, asking := guest.Status(ctx)
	_, editing := guest.Add(ctx, "c -> d")
	_, opening := query.Open(mounted)
	for _, err := range []error{asking, editing, opening} {
		if err == nil || !strings.Contains(err.Error(), "mount the folder") {
			t.Error(err)
		}
	}
}

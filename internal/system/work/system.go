package work

// How much memory the system lets this process have.

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
)

const unlimited = math.MaxInt64

// A room is the memory that the process may use, in bytes.
type room struct {
	machine int64 // swap may add to it
	cgroup  int64 // past which the process is killed
	mapped  int64 // what the rlimits leave of address space; Go dies if it cannot map more
}

var roomIsKnown atomic.Bool

var systemRoom = sync.OnceValue(func() room {
	defer roomIsKnown.Store(true)
	if runtime.GOOS != "linux" {
		return room{unlimited, unlimited, unlimited}
	}
	return readRoom(os.DirFS("/"))
})

// DefaultMemory returns the budget of a job that names none: 4 GiB or, if less, a
// quarter of the memory that Linux gives the machine or the cgroup, or a third of what
// the rlimits leave. The margin is for slices that double and garbage not yet collected.
func DefaultMemory() int64 { return systemRoom().budget() }

func (r room) budget() int64 { return min(4<<30, r.machine/4, r.cgroup/4, r.mapped/3) }

// ceiling returns the most that the whole heap may hold while a job with that budget
// grows it. Only a budget that the machine cannot meet is taken to count on swap.
// Address space gets the wider margin, since Go never gives any back.
func (r room) ceiling(budget int64) int64 {
	ceiling := min(r.cgroup/3*2, r.mapped/3)
	if budget < r.machine/3*2 {
		return min(ceiling, r.machine/3*2)
	}
	return ceiling
}

var claimed sync.Once

const firstGCPercent = 400

// Claim tunes the runtime for a process that does nothing but run jobs with that
// budget, or the default for 0. Only the first call counts.
func Claim(budget int64) {
	claimed.Do(func() {
		// Go first collects at 4 MB. Three collections on the way to 16 MB were a third of a
		// command that takes 25 ms.
		usual := debug.SetGCPercent(firstGCPercent)
		if usual < 0 || usual > firstGCPercent {
			debug.SetGCPercent(usual)
		}
		afterCollection(func() {
			debug.SetGCPercent(usual)
			tune(budget)
		})
	})
}

// afterCollection calls f after the next garbage collection. A light command never gets to one.
func afterCollection(f func()) { runtime.AddCleanup(new([4]*byte), func(f func()) { f() }, f) }

func tune(budget int64) {
	r := systemRoom()
	if limit := min(r.cgroup, r.mapped); limit != unlimited && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(min(r.cgroup/4*3, r.mapped/2)) // so that garbage does not fill the margin
	}
	if budget <= 0 {
		budget = unlimited
	}
	if r.mapped == unlimited {
		preferHugePages(min(budget, r.budget()))
	}
}

// readRoom reads the limits from the root of a Linux file system.
func readRoom(root fs.FS) room {
	read := func(name string) string {
		text, _ := fs.ReadFile(root, strings.TrimPrefix(name, "/")) // what cannot be read sets no limit
		return string(text)
	}
	r := room{machine: unlimited, cgroup: cgroupLimit(read), mapped: unlimited}
	if kibibytes, found := numberAfter(read("/proc/meminfo"), "MemTotal:"); found {
		r.machine = kibibytes << 10
	}
	limits := read("/proc/self/limits")
	for limit, usage := range map[string]string{"Max data size": "VmData:", "Max address space": "VmSize:"} {
		if most, found := numberAfter(limits, limit); found {
			kibibytes, _ := numberAfter(read("/proc/self/status"), usage)
			r.mapped = min(r.mapped, max(most-kibibytes<<10, leastMapped))
		}
	}
	return r
}

// leastMapped is room that a running Go program has within what it has mapped already.
const leastMapped = 4 << 20

// numberAfter returns the positive number that follows a label. There is none after
// "max" or "unlimited", nor in the huge number by which version 1 of cgroups says so.
func numberAfter(text, label string) (n int64, found bool) {
	_, rest, found := strings.Cut(text, label)
	if !found {
		return 0, false
	}
	for word := range strings.FieldsSeq(rest) {
		n, _ = strconv.ParseInt(word, 10, 64)
		break
	}
	return n, n > 0 && n < 1<<60
}

// cgroupLimit returns the lowest limit on the process's cgroup and those above it.
func cgroupLimit(read func(name string) string) int64 {
	lowest, mounts := int64(unlimited), read("/proc/self/mountinfo")
	for line := range strings.Lines(read("/proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3) // number, controllers, path
		var system string
		var files []string
		switch {
		case len(fields) < 3:
			continue
		case fields[1] == "":
			system, files = "cgroup2", []string{"memory.max", "memory.high"}
		case hasMemory(fields[1]):
			system, files = "cgroup", []string{"memory.limit_in_bytes"}
		default:
			continue
		}
		for _, directory := range cgroupChain(mounts, system, fields[2]) {
			for _, file := range files {
				if limit, found := numberAfter(read(path.Join(directory, file)), ""); found {
					lowest = min(lowest, limit)
				}
			}
		}
	}
	return lowest
}

func hasMemory(controllers string) bool {
	return slices.Contains(strings.Split(controllers, ","), "memory")
}

// cgroupChain returns the directories of a cgroup and of those above it. A container
// has mounted only a part of the tree, whose root it may know by any name.
func cgroupChain(mounts, system, group string) (directories []string) {
	for line := range strings.Lines(mounts) {
		before, after, _ := strings.Cut(line, " - ")
		mount, source := strings.Fields(before), strings.Fields(after)
		if len(mount) < 5 || len(source) < 3 || source[0] != system || system == "cgroup" && !hasMemory(source[2]) {
			continue
		}
		top, point := mount[3], mount[4]
		directories = append(directories, point)
		below, inside := strings.CutPrefix(group, strings.TrimSuffix(top, "/")+"/")
		for ; inside && fs.ValidPath(below) && below != "."; below = path.Dir(below) {
			directories = append(directories, path.Join(point, below))
		}
	}
	return directories
}

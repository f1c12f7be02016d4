package folder

// Several files change as one step. First a plan names the changes, and a draft is written
// beside each file. Then the plan becomes the journal, and the drafts take their places one
// by one. Whoever finds a plan removes its drafts. Whoever finds a journal can tell from
// the drafts how far the write came.

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/system/atomicfile"
	"github.com/kbase/kbase/store"
)

const planName, journalName = "plan", "journal"

// Readme is the one file beside the rules that an edit may write, to mend its links.
const Readme = "README.md"

// A Change gives a file a new text.
type Change struct {
	Path          string  // from the folder, with slashes
	Before, After *string // nil where there is no such file
}

// Reversed returns the changes that take these back.
func Reversed(changes []Change) []Change {
	back := make([]Change, len(changes))
	for i, c := range changes {
		back[i] = Change{c.Path, c.After, c.Before}
	}
	return back
}

// Apply returns files with changes made. It reports whether each found the text that it expects.
func Apply(files []File, changes []Change) (changed []File, fits bool) {
	changed = slices.Clone(files)
	for _, c := range changes {
		at, found := slices.BinarySearchFunc(changed, c.Path, func(f File, path string) int { return strings.Compare(f.Path, path) })
		switch {
		case found != (c.Before != nil) || found && changed[at].Text != *c.Before:
			return nil, false
		case c.After == nil:
			changed = slices.Delete(changed, at, at+1)
		case found:
			changed[at].Text = *c.After
		default:
			changed = slices.Insert(changed, at, File{c.Path, *c.After})
		}
	}
	return changed, true
}

// CheckPath refuses a path that a file of a source cannot have.
func CheckPath(name string) error {
	isHidden := strings.Contains("/"+name, "/.")
	if isHidden || !filepath.IsLocal(filepath.FromSlash(name)) || path.Clean(name) != name || !strings.HasSuffix(name, Extension) {
		return fault.Invalid("%s cannot be a file of the source, whose files lie inside its folder, are not hidden and end in %s", fault.Quote(name), Extension)
	}
	return nil
}

// A step is a change with the real paths that it involves.
type step struct {
	Change
	file, draft string
}

func stepsIn(dir string, changes []Change) ([]step, error) {
	steps := make([]step, len(changes))
	for i, c := range changes {
		if err := CheckPath(c.Path); err != nil && !strings.EqualFold(c.Path, Readme) {
			return nil, err
		}
		file, err := resolveExisting(filepath.Join(dir, filepath.FromSlash(c.Path)))
		if err != nil {
			return nil, err
		}
		if _, isInside := within(dir, file); !isInside {
			return nil, fault.New(store.ErrReadOnly, "a link leads from %s out of the source, and kbase writes nothing there", c.Path)
		}
		steps[i] = step{c, file, filepath.Join(filepath.Dir(file), fmt.Sprintf(".kbase-%d.tmp", i))}
	}
	return steps, nil
}

// resolveExisting resolves the links in as much of a path as exists.
func resolveExisting(path string) (string, error) {
	real, err := filepath.EvalSymlinks(path)
	if _, missing := os.Lstat(path); err == nil || !errors.Is(missing, fs.ErrNotExist) {
		return real, err
	}
	real, err = resolveExisting(filepath.Dir(path))
	return filepath.Join(real, filepath.Base(path)), err
}

// holds reports whether the file at path has this text, or for nil is missing.
func holds(path string, text *string) bool {
	content, err := os.ReadFile(path)
	if text == nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	return err == nil && string(content) == *text
}

func (s *step) errChanged() error {
	return fault.New(fault.ErrConflict, "%s was changed by another program during the edit, so nothing is stored; try again", s.Path)
}

// Write makes all changes or none. If a file does not have the text that its change
// expects, that is a [fault.ErrConflict].
func (t *Turn) Write(changes []Change) error {
	steps, err := stepsIn(t.dir, changes)
	if err != nil || len(steps) == 0 {
		return err
	}
	if err = t.draft(steps, changes); err == nil {
		err = place(steps)
	}
	return errors.Join(err, t.recoverBy(err != nil))
}

// Rewrite is Write for one file, which needs no home. With an empty dir, the path of the
// change may be that of any file.
func Rewrite(dir string, c Change) error {
	file, err := resolve(filepath.Join(dir, filepath.FromSlash(c.Path)))
	if err == nil && dir != "" {
		if dir, err = resolve(dir); err == nil {
			_, err = stepsIn(dir, []Change{c})
		}
	}
	if err != nil {
		return err
	}
	s := step{c, file, filepath.Join(filepath.Dir(file), fmt.Sprintf(".kbase-%x.tmp", rand.Uint64()))}
	defer os.Remove(s.draft)
	if err := s.prepare(); err != nil {
		return err
	}
	if err := place([]step{s}); err != nil {
		return errors.Join(err, s.takeBack())
	}
	return nil
}

// pause is called between any two steps of a write, so that tests can act there.
var pause = func() {}

func (t *Turn) draft(steps []step, changes []Change) error {
	if err := t.Save(planName, changes); err != nil {
		return err
	}
	for _, s := range steps {
		pause()
		if err := s.prepare(); err != nil {
			return err
		}
	}
	for _, s := range steps {
		if !holds(s.file, s.Before) {
			return s.errChanged()
		}
	}
	if err := syncFolders(steps); err != nil {
		return err
	}
	if err := os.Rename(t.Path(planName), t.Path(journalName)); err != nil {
		return err
	}
	return atomicfile.SyncName(t.Path(journalName))
}

func (s *step) prepare() error {
	if info, err := os.Stat(s.file); err == nil && info.Mode().Perm()&0o222 == 0 {
		return fault.New(store.ErrReadOnly, "%s is read-only", s.Path)
	}
	err := s.writeDraft(s.After)
	if errors.Is(err, fs.ErrPermission) {
		return fault.New(store.ErrReadOnly, "the folder of %s is read-only", s.Path)
	}
	return err
}

// writeDraft writes nothing for a file that is to go.
func (s *step) writeDraft(text *string) error {
	os.Remove(s.draft)
	if text == nil {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(s.draft), 0o777); err != nil {
		return err
	}
	return atomicfile.Draft(s.draft, s.file, []byte(*text))
}

func place(steps []step) error {
	for _, s := range steps {
		pause()
		if err := s.put(s.Before, s.After); err != nil {
			return err
		}
	}
	if err := syncFolders(steps); err != nil {
		return err
	}
	pause()
	// A program that had a file open may have written to it since it was set aside.
	for _, s := range steps {
		if s.isOvertaken() {
			return s.errChanged()
		}
	}
	return nil
}

// put puts the draft in the place of a file that has the text old. Where the system can,
// that file takes the draft's name, so a save just after the comparison is not lost.
func (s *step) put(old, text *string) error {
	var err error
	switch {
	case !holds(s.file, old):
		return s.errChanged()
	case old == nil:
		err = atomicfile.PlaceNew(s.draft, s.file)
	case text == nil:
		err = os.Rename(s.file, s.draft)
	default:
		err = atomicfile.Swap(s.draft, s.file)
	}
	if errors.Is(err, fs.ErrExist) || err == nil && !holds(s.draft, old) && !holds(s.draft, nil) {
		return s.errChanged()
	}
	return err
}

// isOvertaken reports whether the file that was set aside has been written to.
func (s *step) isOvertaken() bool {
	return !holds(s.draft, nil) && !holds(s.draft, s.Before) && !holds(s.draft, s.After)
}

// isPending reports whether the step has not been taken.
func (s *step) isPending() bool {
	if s.After == nil {
		return holds(s.draft, nil) && !holds(s.file, nil)
	}
	return holds(s.draft, s.After) && !holds(s.file, s.After)
}

func syncFolders(steps []step) error {
	synced := map[string]bool{}
	for _, s := range steps {
		if dir := filepath.Dir(s.file); !synced[dir] {
			synced[dir] = true
			if err := atomicfile.SyncName(s.draft); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *Turn) recover() error { return t.recoverBy(false) }

// recoverBy ends the write that a plan or journal describes, if there is one.
func (t *Turn) recoverBy(takingBack bool) error {
	for _, name := range [...]string{planName, journalName} {
		changes, err := t.Load(name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		var steps []step
		if err == nil {
			steps, err = stepsIn(t.dir, changes)
		}
		if err == nil && name == journalName {
			err = settle(steps, takingBack)
		}
		if err != nil {
			return fmt.Errorf("cannot end the edit that %s describes: %w", t.Path(name), err)
		}
		// The journal goes first, since without its drafts each step would seem to be taken.
		if err := os.Rename(t.Path(name), t.Path(planName)); err != nil {
			return err
		}
		for _, s := range steps {
			pause()
			os.Remove(s.draft)
		}
		if err := os.Remove(t.Path(planName)); err != nil {
			return err
		}
	}
	return nil
}

// settle takes back a write that is half done. But if someone has since edited a file that
// has its new text, it finishes the write. It overwrites nothing that another program saved.
func settle(steps []step, takingBack bool) error {
	var pending []step
	isBuiltOn, canFinish := false, true
	for _, s := range steps {
		switch {
		case s.isOvertaken():
			takingBack = true
		case s.isPending():
			pending, canFinish = append(pending, s), canFinish && holds(s.file, s.Before)
		case holds(s.file, s.Before):
			takingBack = true
		case !holds(s.file, s.After):
			isBuiltOn = true
		}
	}
	finish := !takingBack && (len(pending) == 0 || isBuiltOn && canFinish)
	if finish && len(pending) == 0 {
		return nil
	} else if finish {
		steps = pending
	}
	for _, s := range steps {
		pause()
		var err error
		if finish {
			err = s.put(s.Before, s.After)
		} else {
			err = s.takeBack()
		}
		if err != nil {
			return err
		}
	}
	return syncFolders(steps)
}

func (s *step) takeBack() error {
	isOvertaken := s.isOvertaken()
	switch {
	case !holds(s.file, s.After) && isOvertaken: // others wrote to both, and neither may be lost
		return atomicfile.PlaceNew(s.draft, s.file+"."+strconv.Itoa(os.Getpid())+".orig")
	case !holds(s.file, s.After):
		return nil
	case s.Before == nil:
		return os.Remove(s.file)
	case !isOvertaken && !holds(s.draft, s.Before):
		if err := s.writeDraft(s.Before); err != nil {
			return err
		}
	}
	if s.After == nil {
		return atomicfile.PlaceNew(s.draft, s.file)
	}
	if err := atomicfile.Swap(s.draft, s.file); err != nil || !s.isOvertaken() {
		return err
	}
	return s.takeBack()
}

// Save keeps changes in a file of the home, which appears whole or not at all.
func (t *Turn) Save(name string, changes []Change) error {
	var record []byte
	for _, c := range changes {
		for _, text := range [...]*string{&c.Path, c.Before, c.After} {
			if text == nil {
				record = append(record, "-1\n"...)
			} else {
				record = append(fmt.Appendf(record, "%d\n", len(*text)), *text...)
			}
		}
	}
	return atomicfile.Replace(t.Path(name), func(f *os.File) error {
		_, err := f.Write(record)
		return err
	})
}

// Load returns what [Turn.Save] has kept.
func (h *Home) Load(name string) (changes []Change, err error) {
	record, err := os.ReadFile(h.Path(name))
	for len(record) > 0 {
		var texts [3]*string
		for i := range texts {
			head, rest, _ := bytes.Cut(record, []byte("\n"))
			length, err := strconv.Atoi(string(head))
			if err != nil || length > len(rest) || length < 0 && i == 0 {
				return nil, fmt.Errorf("%s is damaged", h.Path(name))
			}
			if record = rest; length >= 0 {
				texts[i], record = new(string(rest[:length])), rest[length:]
			}
		}
		changes = append(changes, Change{*texts[0], texts[1], texts[2]})
	}
	return changes, err
}

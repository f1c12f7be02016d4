package atomicfile

// The parts of Replace and Create, for a caller that changes several files as one step.

import (
	"errors"
	"os"
)

// Draft writes a new file to disk, with the owner and permissions of any file at like.
func Draft(draft, like string, content []byte) error {
	f, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old, err := os.Stat(like); err == nil {
		keepOwner(f, old)
		f.Chmod(old.Mode().Perm())
	}
	_, err = f.Write(content)
	return errors.Join(err, f.Sync(), f.Close())
}

// PlaceNew renames a draft, and fails with [fs.ErrExist] if path is taken.
func PlaceNew(draft, path string) error {
	err := renameToNew(draft, path)
	if err == nil {
		os.Remove(draft)
	}
	return err
}

// Swap puts a draft in the place of the file at path. Where the system can do so in the
// same step, that file gets the draft's name; elsewhere it is gone.
func Swap(draft, path string) error {
	if exchange(draft, path) == nil {
		return nil
	}
	return rename(draft, path)
}

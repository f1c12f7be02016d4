package site

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/kbase/kbase/internal/fault"
)

// The manifest lists the files that kbase wrote, which are all that it will replace or remove.
const (
	manifestName   = ".kbase-site"
	manifestHeader = "# kbase publish wrote these files, and will replace or remove them."
)

// A Result says what was written.
type Result struct {
	Pages, Files int
	Bytes        int64
	Removed      int
}

// Write puts the site into a folder that is new, empty, or has an earlier site. Files of
// others, such as a CNAME, stay. No link leads it out of the folder.
func (s *Site) Write(dir string) (result Result) {
	must := func(err error) {
		if err != nil {
			s.job.Fail(err)
		}
	}
	must(os.MkdirAll(dir, 0o777))
	root, err := os.OpenRoot(dir)
	must(err)
	defer root.Close()

	files := s.files()
	paths := mapped(files, func(f file) string { return f.path })
	old, err := readManifest(root)
	must(err)
	for _, name := range without(paths, old) {
		if _, err := root.Lstat(name); err == nil {
			must(fault.Invalid("%s has a file %s that kbase did not write; move it, or name another folder", dir, name))
		}
	}
	// Listed before they are written, so that the next run can finish one that was killed.
	gone := without(old, paths)
	must(writeManifest(root, slices.Concat(paths, gone)))
	for _, folder := range foldersOf(paths) {
		must(root.MkdirAll(folder, 0o777))
	}

	var size atomic.Int64
	workers := make([]*worker, s.job.Threads())
	s.job.Stage("files", int64(len(files)))
	s.job.Each(len(files), func(w, i int) {
		s.job.Check()
		if workers[w] == nil {
			workers[w] = &worker{Site: s, prover: s.theory.Prover(s.job)}
		}
		content := files[i].make(workers[w])
		must(replace(root, files[i].path, content))
		size.Add(int64(len(content)))
		s.job.Advance(1)
	})

	for _, name := range gone {
		if err := root.Remove(name); !errors.Is(err, fs.ErrNotExist) {
			must(err)
		}
	}
	for _, folder := range foldersOf(gone) {
		root.Remove(folder) // if it is empty
	}
	must(writeManifest(root, paths))
	for _, f := range files {
		if f.page {
			result.Pages++
		}
	}
	return Result{result.Pages, len(files), size.Load(), len(gone)}
}

// replace leaves a file alone if it is right, so that a tool which copies the site by dates skips it.
func replace(root *os.Root, name string, content []byte) error {
	if info, err := root.Lstat(name); err == nil {
		if old, _ := root.ReadFile(name); info.Mode().IsRegular() && bytes.Equal(old, content) {
			return nil
		}
		if err := root.Remove(name); err != nil { // it may be a link to someone else's file
			return err
		}
	}
	return root.WriteFile(name, content, 0o666)
}

// readManifest returns the sorted paths of an earlier site.
func readManifest(root *os.Root) ([]string, error) {
	content, err := root.ReadFile(manifestName)
	if list, ok := strings.CutPrefix(string(content), manifestHeader); ok {
		return slices.Sorted(strings.FieldsSeq(list)), nil
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	entries, err := fs.ReadDir(root.FS(), ".")
	for _, e := range entries {
		if e.Name() != ".git" && e.Name() != manifestName+".new" {
			return nil, fault.Invalid("%s is not empty, and kbase did not publish it; name a new folder, or empty this one", root.Name())
		}
	}
	return nil, err
}

func writeManifest(root *os.Root, paths []string) error {
	const draft = manifestName + ".new"
	if err := replace(root, draft, []byte(manifestHeader+"\n"+strings.Join(paths, "\n")+"\n")); err != nil {
		return err
	}
	return root.Rename(draft, manifestName)
}

// without returns the paths that are not among the sorted others.
func without(paths, others []string) []string {
	return slices.DeleteFunc(slices.Clone(paths), func(name string) bool {
		_, found := slices.BinarySearch(others, name)
		return found
	})
}

func foldersOf(paths []string) []string {
	folders := slices.Compact(slices.Sorted(slices.Values(mapped(paths, path.Dir))))
	return slices.DeleteFunc(folders, func(folder string) bool { return folder == "." })
}

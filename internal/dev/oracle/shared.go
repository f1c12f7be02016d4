package oracle

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"testing"
)

// SharedFile returns the path of a public data set with known answers, such as
// "contexts/zoo.cxt". These are kept beside the checkout in ../shared/data, under
// their own licences; the test is skipped where they are not.
func SharedFile(t testing.TB, name string) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		path := filepath.Join(dir, "shared", "data", name)
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	t.Skipf("no ../shared/data/%s", name)
	return ""
}

// SharedArchive returns the files of a .tar.gz among the public data sets, by their paths.
func SharedArchive(t testing.TB, name string) map[string]string {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	packed, err := os.ReadFile(SharedFile(t, name))
	check(err)
	unzipped, err := gzip.NewReader(bytes.NewReader(packed))
	check(err)
	files := map[string]string{}
	for archive := tar.NewReader(unzipped); ; {
		header, err := archive.Next()
		if err == io.EOF {
			return files
		}
		check(err)
		if header.Typeflag == tar.TypeReg {
			content, err := io.ReadAll(archive)
			check(err)
			files[header.Name] = string(content)
		}
	}
}

package format

import (
	"errors"
	"path/filepath"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/folder"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/system/work"
)

// ReadSource makes one document of the files of a source, which messages call by their
// paths from dir. It guesses nothing, and its error joins all that are in the files.
func ReadSource(job *work.Job, dir string, files []folder.File) (*Document, Report, error) {
	b, report := NewBuilder(), Report{Format: "rules", Description: "a source of " + fault.Counted(len(files), "file")}
	b.Parallel = job.Threads() > 1
	var faults []error
	added := 0
	add := func(item source.Item) {
		if added++; added%1024 == 0 {
			job.Check()
		}
		if err := b.Add(item); errors.Is(err, work.ErrLimit) {
			job.Fail(err)
		} else if err != nil {
			faults = append(faults, err)
		}
	}
	for _, f := range files {
		b.File = filepath.Join(dir, filepath.FromSlash(f.Path))
		report.Diagnostics = append(report.Diagnostics, source.Scan(b.File, f.Text, ToSource, add)...)
	}
	d, err := b.Finish()
	if err = errors.Join(source.Err(report.Diagnostics), errors.Join(faults...), err); err != nil {
		return nil, Report{}, err
	}
	d.FromFolder = true
	return d, report, nil
}

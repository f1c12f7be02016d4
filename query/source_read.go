package query

// A folder among the files to import, sync or lint is read once, without a cache.

import (
	"context"
	"io/fs"
	"os"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/folder"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/sourcecache"
	"github.com/kbase/kbase/internal/system/work"
)

// folderOf returns the path of the folder that a file stands for, if it does.
func folderOf(file File) (dir string, isFolder bool) {
	f, isOpen := file.Content.(*os.File)
	if !isOpen {
		return "", false
	}
	info, err := f.Stat()
	return f.Name(), err == nil && info.Mode()&fs.ModeDir != 0
}

func readFile(ctx context.Context, file File, o format.Options) (*format.Document, format.Report, error) {
	if dir, isFolder := folderOf(file); isFolder {
		return readFolder(ctx, dir, o)
	}
	return format.Read(ctx, file.Name, file.Content, o)
}

// readFolder reads a source once, without a cache.
func readFolder(ctx context.Context, dir string, o format.Options) (d *format.Document, report format.Report, err error) {
	if o.Letters || o.As != "" || o.Format != "" && o.Format != "rules" {
		return nil, report, fault.Invalid("%s is a folder, whose files are read in the source syntax and in no other way", dir)
	}
	files, _, err := folder.ReadWhole(ctx, dir, defaults().wait)
	if err != nil {
		return nil, report, err
	}
	if stopped := work.Run(ctx, o.Limits, func(job *work.Job) { d, report, err = format.ReadSource(job, dir, files) }); stopped != nil {
		return nil, report, stopped
	}
	if err != nil {
		return nil, report, sourcecache.Failure(err)
	}
	return d, report, nil
}

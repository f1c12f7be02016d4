package syntax

import "github.com/kbase/kbase/internal/diagnostic"

// An Error says where reading failed, why, and what to do about it.
type Error = diagnostic.Error

// Excerpt is [diagnostic.Excerpt].
func Excerpt[T string | []byte](text T) string { return diagnostic.Excerpt(text) }

// Package web holds what runs in a browser, as ES modules with no build step.
//
// The folder shared has what the served page and a published site have in common, and
// never calls a server. The served page is app.js with lib and views, and site has what only
// a published site runs. types.d.ts has the
// types that the scripts' JSDoc names.
package web

import "embed"

// Files are the scripts, the style sheets and the served page's frame.
//
//go:embed index.html icon.svg *.css app.js lib shared site/*.js site/*.css views
var Files embed.FS

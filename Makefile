.PHONY: build demo test browser race windows lint types bench release api docs

MODULES := . bench server/browsertest internal/engine/words/generate
SLOW := Allocates|Damage|Killed|RandomHistories|LargeDifference

build:
	CGO_ENABLED=0 go build -o bin/kbase ./cmd/kbase

# The exit status of a "no" is 1.
demo: build
	grep -hE '^(T2|T10|example step):' examples/functions/*.rules
	bin/kbase --source examples/functions why 'differentiable -> Darboux'
	bin/kbase --source examples/functions entails 'monotone -> continuous' || test $$? = 1
	bin/kbase --source examples/functions publish bin/site

# make lint vets.
test:
	go test -vet=off ./...

# The page and the website, in a browser.
browser:
	@if command -v chromium || command -v google-chrome; then go test -C server/browsertest -vet=off .; \
	else echo "The page's tests are skipped: neither chromium nor google-chrome is on PATH."; fi

# The packages in which goroutines share something, less the tests that are slow or count allocations. It needs a C compiler.
race:
	CGO_ENABLED=1 go test -race -vet=off -skip '$(SLOW)' ./engine ./query ./server ./internal/system/locks ./internal/system/work

# The Windows build's tests of files and locks, under wine.
WINE_TEST = WINEPREFIX="$(CURDIR)/bin/wine-prefix" GOOS=windows GOARCH=amd64 CGO_ENABLED=0 \
	go test -p 1 -timeout 5m -vet=off -tags wine -ldflags=-checklinkname=0 -exec "$(CURDIR)/bin/wine-exec"
windows:
	@command -v wine >/dev/null || { echo "This needs wine: apt-get install wine wine64"; exit 1; }
	go build -o bin/wine-exec ./internal/dev/wine
	$(WINE_TEST) ./store ./migrate ./internal/system/locks
	$(WINE_TEST) -run 'Linearizable|Killed|Racing|Busy|Warm|Watch' ./query
	$(WINE_TEST) -run 'Scripts/(sharing|edit|export)$$' ./cmd/kbase

lint:
	test -z "$$(gofmt -l . | tee /dev/stderr)"
	go run ./internal/dev/typecheck 386
	go build -o bin/staticcheck honnef.co/go/tools/cmd/staticcheck
	for m in $(MODULES); do (cd $$m && go vet ./... && "$(CURDIR)/bin/staticcheck" ./...) || exit 1; done

# The page's JSDoc types. Only this needs Node.
types:
	cd internal/web && npm ci --no-audit --no-fund && npx tsc

# DATA is the folder of public data sets that docs/performance.md describes.
DATA ?= $(wildcard ../shared/data)

bench:
	cd bench && go run . $(if $(DATA),-data "$(abspath $(DATA))") $(TABLES)

release:
	go run ./internal/dev/release $(if $(VERSION),-version $(VERSION))

# Add what is new to the listings in api/.
api:
	KBASE_UPDATE=1 go test -count=1 -run 'Listing|GoAPI' ./cmd/kbase ./server ./internal/dev/listing

docs:
	KBASE_UPDATE=1 go test -count=1 -run ReferencePage ./cmd/kbase

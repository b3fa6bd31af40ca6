VERSION   ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
BUILD      = CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)'

.PHONY: build test test-all lint generate bench dist clean $(PLATFORMS)

build:
	$(BUILD) -o bin/ ./cmd/matbsgs

test:
	go test ./...

# Adds the slow tier. Tests that need GAP or ../shared skip without them.
test-all:
	MATBSGS_SLOW=1 go test ./...

lint:
	go vet ./...
	golangci-lint run ./...

generate:
	go generate ./internal/kernel

bench:
	go run ./cmd/matbench $(ARGS)

# An archive for each platform, with the binary, the manual and the GAP file.
dist: $(PLATFORMS)

$(PLATFORMS): name = matbsgs-$(VERSION)-$(@D)-$(@F)
$(PLATFORMS):
	rm -rf dist/$(name) dist/$(name).zip
	mkdir -p dist/$(name)
	GOOS=$(@D) GOARCH=$(@F) $(BUILD) -o dist/$(name)/ ./cmd/matbsgs
	cp -R README.md docs gap dist/$(name)/
	cd dist && $(if $(filter windows,$(@D)),zip -qr $(name).zip,tar -czf $(name).tar.gz) $(name)
	rm -r dist/$(name)

clean:
	rm -rf bin dist

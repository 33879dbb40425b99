#!/bin/sh
# Builds a program that the tests need: build-go-tool.sh NAME ABSOLUTE_FOLDER
set -eu
case $1 in
  helm) package=helm.sh/helm/v4/cmd/helm@v4.3.2 ;;
  versitygw) package=github.com/versity/versitygw/cmd/versitygw@v1.8.0 ;;
esac
# Unoptimised and with no debugging data, since compiling takes far longer than they ever run.
GOBIN=$2 CGO_ENABLED=0 GOGC=400 exec go install -gcflags='all=-N -l -dwarf=false' -ldflags='-s -w' "$package"

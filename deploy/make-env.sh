#!/bin/sh
# Writes a random value for each secret that compose.yaml needs to the .env beside it. Values that
# are there already stay, since the data in the volumes depends on them.
set -eu
cd "$(dirname "$0")"
umask 077
touch .env
for name in $(grep -o '[A-Z0-9_]*:?' compose.yaml | tr -d ':?' | sort -u); do
  grep -q "^$name=" .env || echo "$name=$(od -An -N20 -tx1 /dev/urandom | tr -d ' \n')" >> .env
done

#!/bin/sh
# Runs the Java and Python verifiers against the vectors.
# Usage: [GSON_JAR=...] [PYTHON=...] run-vectors.sh [vectors.json]
set -eu

here=$(dirname "$0")
vectors=${1:-$here/vectors/vectors.json}
gson=${GSON_JAR:-/usr/share/java/gson.jar}
classes=$(mktemp -d)
trap 'rm -rf "$classes"' EXIT
status=0

if [ -f "$gson" ]; then
  javac --release 17 -encoding UTF-8 -cp "$gson" -d "$classes" "$here"/java/*.java &&
    java -cp "$gson:$classes" RunVectors "$vectors" || status=1
else
  echo "java: no Gson at $gson; install libgoogle-gson-java or set GSON_JAR" >&2
  status=1
fi

"${PYTHON:-python3}" -B "$here/python/run_vectors.py" "$vectors" || status=1

exit "$status"

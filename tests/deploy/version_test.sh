#!/usr/bin/env bash
# What cmake/commit.cmake finds in a checkout, a changed checkout, an archive of it, and a bare copy.
set -euo pipefail
trap 'echo "Failed at line $LINENO: $BASH_COMMAND" >&2' ERR
source_dir=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# found TREE: the version, the commit and whether it is dirty.
found() {
  cmake -DOUTPUT="$scratch/version.cpp" -DVERSION=9.8.7 -P "$scratch/$1/cmake/commit.cmake"
  grep -oP 'return \K[^;]*' version.cpp | xargs
}

mkdir -p checkout/cmake checkout/harness
cp "$source_dir/.gitattributes" checkout
cp "$source_dir/cmake/commit.cmake" checkout/cmake
# shellcheck disable=SC2016 # git fills it in.
echo '$Format:%H$' >checkout/cmake/archived_commit.txt
cp -r checkout copy
test "$(found copy)" = "9.8.7  false"

git -C checkout init --quiet
git -C checkout add .
git -C checkout -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit --quiet -m test
commit=$(git -C checkout rev-parse HEAD | cut -c1-12)
test "$(found checkout)" = "9.8.7 $commit false"

# An unchanged answer must not make the build compile anything.
touch -d @0 version.cpp checkout/results.csv
test "$(found checkout)" = "9.8.7 $commit false"
test "$(stat -c %Y version.cpp)" = 0

touch checkout/harness/new.cpp
test "$(found checkout)" = "9.8.7 $commit true"

git -C checkout archive --prefix=archive/ HEAD | tar x
test "$(found archive)" = "9.8.7 $commit false"
mv copy checkout
test "$(found checkout/copy)" = "9.8.7  false"

#!/usr/bin/env bash
# How often `check` on a live rig raises a false alarm, and how often it finds a loss: 5000 checks for each figure.
set -euo pipefail
./run test -R LiveCheck --show-only >/dev/null
TACTUS_CHECKS=5000 build/bin/test_harness_experiment --gtest_filter='LiveCheck.*' --gtest_brief=1

"""Prints, as JSON, what junitparser makes of a JUnit report."""

import json
import sys

from junitparser import JUnitXml

suite = next(iter(JUnitXml.fromfile(sys.argv[1])))
stated = [suite.tests, suite.failures, suite.errors, suite.skipped]
suite.update_statistics()
print(json.dumps({
    "totals_agree": stated == [suite.tests, suite.failures, suite.errors, suite.skipped],
    "cases": {case.name: [[type(result).__name__, result.message] for result in case.result] for case in suite},
}))

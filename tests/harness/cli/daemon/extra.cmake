add_test(NAME Dashboard.InChromium COMMAND ${PROJECT_SOURCE_DIR}/web/tests/run.sh $<TARGET_FILE:harness>)
add_test(NAME Package.RunsASweepAndServesTheDashboard COMMAND ${PROJECT_SOURCE_DIR}/tests/deploy/package_test.sh
                                                              ${PROJECT_BINARY_DIR})
set_tests_properties(Dashboard.InChromium Package.RunsASweepAndServesTheDashboard PROPERTIES TIMEOUT 900)

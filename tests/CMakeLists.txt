find_package(GTest REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(valijson REQUIRED)
include(GoogleTest)

# The code under test is optimised in its own libraries; optimising the tests would only slow the build.
add_compile_options(-O0)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(tactus_test_support STATIC ${support_sources})
target_link_libraries(tactus_test_support
                      PUBLIC GTest::gmock GTest::gtest_main rapidcheck_gtest valijson nlohmann_json::nlohmann_json)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
                            "TACTUS_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";TACTUS_BUILD_DIR=\"${PROJECT_BINARY_DIR}\"")

# Every folder that holds a *_test.cpp becomes one program: harness/labels is test_harness_labels.
file(GLOB_RECURSE test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM test_files REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  string(REPLACE "/" "_" target "test_${folder}")
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${target} ${sources})
  target_link_libraries(${target} PRIVATE tactus_test_support)
  if(folder MATCHES "^firmware")
    target_link_libraries(${target} PRIVATE tactus_model tactus_library tactus_score)
  elseif(folder MATCHES "^harness/cli")
    target_link_libraries(${target} PRIVATE tactus_service)
    add_dependencies(${target} harness)
  elseif(folder MATCHES "^harness/([a-z]+)")
    target_link_libraries(${target} PRIVATE tactus_${CMAKE_MATCH_1})
  endif()
  # A folder's extra.cmake adds what only its program needs; `target` names the program.
  include(${CMAKE_CURRENT_SOURCE_DIR}/${folder}/extra.cmake OPTIONAL)
  # Tests that keep time with a sound server get the machine to themselves.
  set(realtime_properties "")
  if(folder MATCHES "realtime$")
    set(realtime_properties RUN_SERIAL ON LABELS realtime)
  endif()
  gtest_discover_tests(${target} NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES TIMEOUT 600 ENVIRONMENT "RC_PARAMS=seed=1" ${realtime_properties})
endforeach()

add_subdirectory(system/usb_board)

add_test(NAME Package.KnowsItsCommit COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/deploy/version_test.sh)
add_test(NAME Lint.NamesEachBreachOfTheLayers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/scripts/layers_test.sh)
add_test(NAME Package.OpensCopiedAlbumsToItsService COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/deploy/music_folders_test.sh)
set_tests_properties(Package.OpensCopiedAlbumsToItsService PROPERTIES SKIP_RETURN_CODE 77)
add_test(NAME Manual.ItsCheckNoticesWhatIsStale COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/scripts/manual_test.sh
                                                        $<TARGET_FILE:harness>)
add_test(NAME Manual.ShowsWhatTheProgramPrints
         COMMAND /usr/bin/python3 ${PROJECT_SOURCE_DIR}/scripts/manual/refresh.py --check --harness $<TARGET_FILE:harness>)
set_tests_properties(Manual.ShowsWhatTheProgramPrints PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900)

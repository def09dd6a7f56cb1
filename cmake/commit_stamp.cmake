# tactus_add_commit_stamp(TARGET) defines kCommitStamp and kCommitTime of firmware/platform/build_id.h in a source of
# their own. Every build runs this file as a script, which touches that source only when the commit has changed.

function(tactus_add_commit_stamp target)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${target}_commit.cpp)
  add_custom_target(
    ${target}_commit
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    BYPRODUCTS ${output}
    COMMENT "Finding the firmware's commit"
    VERBATIM)
  add_dependencies(${target} ${target}_commit)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

if(CMAKE_SCRIPT_MODE_FILE STREQUAL CMAKE_CURRENT_LIST_FILE)
  include(${CMAKE_CURRENT_LIST_DIR}/commit.cmake)
  tactus_find_commit(commit dirty)
  set(time "")
  if(NOT "${commit}" STREQUAL "")
    execute_process(COMMAND git show --no-patch --no-show-signature --format=%ct ${commit}
                    WORKING_DIRECTORY ${CMAKE_CURRENT_LIST_DIR} OUTPUT_VARIABLE time OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endif()
  if(NOT time MATCHES "^[0-9]+$")
    set(time 0)
  endif()
  if(dirty)
    string(APPEND commit "-dirty")
  endif()
  file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[#include "firmware/platform/build_id.h"
const char tactus::fw::kCommitStamp[] = "TACTUS_COMMIT=${commit}";
const int64_t tactus::fw::kCommitTime = ${time};
]])
endif()

# The commit that a build was made from. tactus_add_version(TARGET) defines the functions of harness/base/version.h in
# a source of their own, which every build writes again as a script, but touches only when the answer has changed.

# Sets COMMIT to 12 hex digits, or to nothing when that is unknown, and DIRTY to true or false.
function(tactus_find_commit commit dirty)
  get_filename_component(root ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/.. ABSOLUTE)
  set(hash "")
  set(changes "")
  # Without this check, a tarball unpacked inside another repository would take that one's commit.
  if(EXISTS ${root}/.git)
    execute_process(COMMAND git rev-parse HEAD WORKING_DIRECTORY ${root} OUTPUT_VARIABLE hash ERROR_QUIET)
    # New files count, since the build finds its sources by itself. Results left in the root do not.
    execute_process(COMMAND git --no-optional-locks status --porcelain --untracked-files=normal --
                            CMakeLists.txt cmake db deploy firmware harness music schemas web
                    WORKING_DIRECTORY ${root} OUTPUT_VARIABLE changes ERROR_QUIET)
  else()
    file(READ ${root}/cmake/archived_commit.txt hash)  # `git archive` fills it in
  endif()
  string(REGEX MATCH "^[0-9a-f]+" hash "${hash}")
  string(SUBSTRING "${hash}" 0 12 hash)
  set(${commit} "${hash}" PARENT_SCOPE)
  if(hash STREQUAL "" OR changes STREQUAL "")
    set(${dirty} false PARENT_SCOPE)
  else()
    set(${dirty} true PARENT_SCOPE)
  endif()
endfunction()

function(tactus_add_version target)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/built_version.cpp)
  add_custom_target(
    ${target}_version
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DVERSION=${PROJECT_VERSION} -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    BYPRODUCTS ${output}
    COMMENT "Finding the commit"
    VERBATIM)
  add_dependencies(${target} ${target}_version)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

if(CMAKE_SCRIPT_MODE_FILE STREQUAL CMAKE_CURRENT_LIST_FILE)
  tactus_find_commit(commit dirty)
  file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[#include "harness/base/version.h"
std::string_view tactus::HarnessVersion() { return "${VERSION}"; }
std::string_view tactus::HarnessCommit() { return "${commit}"; }
bool tactus::HarnessIsDirty() { return ${dirty}; }
]])
endif()

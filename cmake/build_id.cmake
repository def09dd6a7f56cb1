# The firmware's build id: a hash of the sources of the shipped image. Every board built from one tree reports the same.
# Include this file and call tactus_add_build_id(TARGET). The build runs it again as a script to write the source.
get_filename_component(firmware_dir ${CMAKE_CURRENT_LIST_DIR}/../firmware ABSOLUTE)

if(CMAKE_SCRIPT_MODE_FILE)
  set(listing "")
  foreach(name IN LISTS NAMES)
    file(SHA256 ${firmware_dir}/${name} hash)
    string(APPEND listing "${hash} ${name}\n")
  endforeach()
  string(SHA256 id "${listing}")
  string(SUBSTRING ${id} 0 12 id)
  file(WRITE ${OUTPUT} "#include \"firmware/platform/build_id.h\"
const char tactus::fw::kBuildStamp[] = \"TACTUS_BUILD_ID=${id}\";
")
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/commit_stamp.cmake)

function(tactus_add_build_id target)
  tactus_add_commit_stamp(${target})
  get_filename_component(root ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../firmware ABSOLUTE)
  set(patterns "")
  foreach(folder app audio base console light platform rhythm settings boards/arm boards/nrf52840)
    list(APPEND patterns ${root}/${folder}/*.cpp ${root}/${folder}/*.h ${root}/${folder}/*.inc ${root}/${folder}/*.ld
         ${root}/${folder}/*.model)
  endforeach()
  file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${root} ${patterns})
  list(TRANSFORM names PREPEND ${root}/ OUTPUT_VARIABLE paths)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${target}_build_id.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} "-DNAMES=${names}" -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${paths} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

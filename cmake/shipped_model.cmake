# Compiles the default model into the firmware, as neural::kShippedModelWords.
# Include this file and call tactus_add_shipped_model(TARGET). The build runs it again as a script to write the source.
if(CMAKE_SCRIPT_MODE_FILE)
  file(READ ${MODEL} bytes HEX)
  if(NOT bytes MATCHES "^5443544d")
    message(FATAL_ERROR "${MODEL} is not a Tactus model.")
  endif()
  string(REGEX REPLACE "(..)(..)(..)(..)" "0x\\4\\3\\2\\1,\n" words "${bytes}")
  file(WRITE ${OUTPUT} "#include \"firmware/rhythm/neural/model.h\"
alignas(16) const uint32_t tactus::fw::neural::kShippedModelWords[] = {
${words}};
")
  return()
endif()

function(tactus_add_shipped_model target)
  get_filename_component(model ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../firmware/rhythm/neural/default.model ABSOLUTE)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/shipped_model.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DMODEL=${model} -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${model} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

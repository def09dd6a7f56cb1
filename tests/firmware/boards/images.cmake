# For a test program that runs the ARM images: they are built once, in build/firmware, for all such programs.
if(NOT TARGET firmware_images)
  add_custom_target(firmware_images COMMAND ${PROJECT_SOURCE_DIR}/scripts/firmware.sh ${PROJECT_BINARY_DIR}/firmware
                    VERBATIM)
endif()
add_dependencies(${target} firmware_images)

# The Cortex-M4F images: tactus.uf2 for the board, and tactus-qemu.elf, which runs the same objects under QEMU.
# A project of its own, since it needs another compiler; scripts/firmware.sh builds it.
cmake_minimum_required(VERSION 3.25)
set(CMAKE_TOOLCHAIN_FILE ${CMAKE_CURRENT_LIST_DIR}/toolchain.cmake)
project(tactus_images LANGUAGES CXX)

get_filename_component(root ${PROJECT_SOURCE_DIR}/../../.. ABSOLUTE)
set(firmware ${root}/firmware)
find_package(Python3 REQUIRED)
set(IMAGE_DIR ${PROJECT_BINARY_DIR} CACHE PATH "Where the images go")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${IMAGE_DIR})

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
include(${root}/cmake/modules.cmake)
include(${root}/cmake/build_id.cmake)
include(${root}/cmake/shipped_model.cmake)
include_directories(${root})
add_compile_options(-O2 -DNDEBUG -fno-exceptions -fno-rtti -fno-threadsafe-statics -fno-trapping-math
                    -Wdouble-promotion -ffunction-sections -fdata-sections)

set(patterns app audio base console light platform rhythm settings boards/arm)
list(TRANSFORM patterns REPLACE ".+" "${firmware}/\\0/*.cpp")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
add_library(portable OBJECT ${sources})
tactus_add_build_id(portable)
tactus_add_shipped_model(portable)
# Flash is scarcer than time, except in the spectrum, the network and the lights, which make up the worst frame.
set(built_for_size ${sources})
list(FILTER built_for_size INCLUDE REGEX "/firmware/(console|rhythm|settings)/")
list(FILTER built_for_size EXCLUDE REGEX "/firmware/rhythm/(neural/|onset_periodicity)")
set_source_files_properties(${built_for_size} PROPERTIES COMPILE_OPTIONS -Os)

# add_image(NAME BOARD [SOURCES...]): NAME.elf, of the portable objects and all that is in boards/BOARD.
function(add_image name board)
  set(script ${firmware}/boards/${board}/image.ld)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${firmware}/boards/${board}/*.cpp)
  add_executable(${name} ${sources} ${ARGN})
  target_link_libraries(${name} PRIVATE portable m c gcc)
  target_link_options(${name} PRIVATE -L${PROJECT_SOURCE_DIR} -T${script} LINKER:-Map=${name}.map)
  set_target_properties(${name} PROPERTIES SUFFIX .elf LINK_DEPENDS "${script};${PROJECT_SOURCE_DIR}/sections.ld")
endfunction()

add_image(tactus nrf52840)
add_image(tactus-qemu qemu ${firmware}/boards/host/host_flash.cpp ${firmware}/boards/host/microphone.cpp)

set(packer ${firmware}/boards/nrf52840/pack_uf2.py)
add_custom_command(
  OUTPUT ${IMAGE_DIR}/tactus.uf2 tactus.bin
  COMMAND ${CMAKE_OBJCOPY} -O binary $<TARGET_FILE:tactus> tactus.bin
  COMMAND Python3::Interpreter ${packer} tactus.bin ${IMAGE_DIR}/tactus.uf2
  DEPENDS tactus ${packer}
  VERBATIM)
add_custom_target(uf2 ALL DEPENDS ${IMAGE_DIR}/tactus.uf2)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS
     app/*.cpp audio/*.cpp base/*.cpp console/*.cpp light/*.cpp platform/*.cpp rhythm/*.cpp settings/*.cpp
     boards/host/*.cpp)
add_library(tactus_firmware STATIC ${sources})
target_compile_options(tactus_firmware PRIVATE -O3 -fno-exceptions -fno-trapping-math -Wdouble-promotion)

include(${PROJECT_SOURCE_DIR}/cmake/build_id.cmake)
tactus_add_build_id(tactus_firmware)
include(${PROJECT_SOURCE_DIR}/cmake/shipped_model.cmake)
tactus_add_shipped_model(tactus_firmware)

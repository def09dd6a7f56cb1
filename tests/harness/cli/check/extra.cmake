include(${PROJECT_SOURCE_DIR}/tests/firmware/boards/images.cmake)

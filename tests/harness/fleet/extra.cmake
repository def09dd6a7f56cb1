# A rollout needs a promotion, which needs an experiment.
target_sources(${target} PRIVATE ${CMAKE_CURRENT_LIST_DIR}/../experiment/synthetic_rig.cpp)
target_link_libraries(${target} PRIVATE tactus_promotion)
include(${PROJECT_SOURCE_DIR}/tests/firmware/boards/images.cmake)

target_sources(${target} PRIVATE ${CMAKE_CURRENT_LIST_DIR}/../experiment/synthetic_rig.cpp
                                 ${CMAKE_CURRENT_LIST_DIR}/../experiment/real_scores.cpp)
target_compile_definitions(${target} PRIVATE TACTUS_CXX_COMPILER="${CMAKE_CXX_COMPILER}")

# Thousands of experiments run on them.
set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/synthetic_rig.cpp ${CMAKE_CURRENT_LIST_DIR}/real_scores.cpp
                            PROPERTIES COMPILE_OPTIONS -O2)

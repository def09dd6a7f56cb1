# Thousands of experiments run on it.
set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/synthetic_rig.cpp PROPERTIES COMPILE_OPTIONS -O2)

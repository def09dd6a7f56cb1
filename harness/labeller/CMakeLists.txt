# The labeller also listens with the firmware's network.
tactus_module(tactus_labeller tactus_audio tactus_labels tactus_firmware)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
target_link_libraries(tactus_labeller PRIVATE Eigen3::Eigen)
tactus_embed(tactus_labeller LabellerFiles ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/weights.bin)
set_source_files_properties(features.cpp firmware_opinion.cpp network.cpp opinions.cpp PROPERTIES COMPILE_OPTIONS -O3)

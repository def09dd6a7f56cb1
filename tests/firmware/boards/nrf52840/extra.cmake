find_package(pugixml REQUIRED)
target_link_libraries(${target} PRIVATE pugixml::pugixml)
target_sources(${target} PRIVATE ${PROJECT_SOURCE_DIR}/firmware/boards/nrf52840/usb/cdc_protocol.cpp)

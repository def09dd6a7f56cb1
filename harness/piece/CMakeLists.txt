tactus_module(tactus_piece tactus_labels tactus_firmware)
file(GLOB configs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/deploy/devices/*.json)
tactus_embed(tactus_piece KnownDeviceFiles ${PROJECT_SOURCE_DIR}/deploy/devices ${configs})

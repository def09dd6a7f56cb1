tactus_module(tactus_preview tactus_device tactus_library PkgConfig::libav)
file(GLOB configs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/deploy/devices/*.json)
tactus_embed(tactus_preview KnownDeviceFiles ${PROJECT_SOURCE_DIR}/deploy/devices ${configs})

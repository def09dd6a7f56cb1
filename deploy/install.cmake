# The steps that need the prefix, which `cmake --install --prefix` may change, or the built program.

get_filename_component(CMAKE_INSTALL_PREFIX "${CMAKE_INSTALL_PREFIX}" ABSOLUTE)
if(CMAKE_INSTALL_PREFIX MATCHES "^/usr(/local)?$")
  set(config_dir /etc)
else()
  set(config_dir "${CMAKE_INSTALL_PREFIX}/etc")
endif()

if(NOT EXISTS "$ENV{DESTDIR}${config_dir}/tactus/tactus.conf")
  file(INSTALL "${deploy_dir}/tactus.conf" DESTINATION "${config_dir}/tactus")
endif()
file(INSTALL "${deploy_dir}/profile.sh" DESTINATION "${config_dir}/profile.d" RENAME tactus.sh)

# Written straight to their places, so that an install as root leaves nothing of root's in the build folder.
set(root "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}")
file(READ "${deploy_dir}/tactus.service.in" unit)
string(CONFIGURE "${unit}" unit @ONLY)
file(WRITE "${root}/lib/systemd/system/tactus.service" "${unit}")

execute_process(COMMAND "${deploy_dir}/manual.sh" ${harness_command} OUTPUT_VARIABLE manual COMMAND_ERROR_IS_FATAL ANY)
file(WRITE "${root}/share/man/man1/harness.1" "${manual}")

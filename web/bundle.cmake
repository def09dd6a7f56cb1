# Bundles the dashboard into ${dashboard_dir}, as ${dashboard_files}. Only esbuild and uPlot are installed, into the
# build folder, and again only when the lock file changes.
find_program(NPM npm REQUIRED)
set(web_source ${CMAKE_CURRENT_LIST_DIR})
set(web_build ${PROJECT_BINARY_DIR}/web)
set(dashboard_dir ${web_build}/dist)

file(MAKE_DIRECTORY ${web_build})
add_custom_command(
  OUTPUT ${web_build}/installed
  COMMAND ${CMAKE_COMMAND} -E copy ${web_source}/package.json ${web_source}/package-lock.json .
  COMMAND ${NPM} ci --omit=dev --ignore-scripts --prefer-offline --no-audit --no-fund --loglevel=error
  COMMAND ${CMAKE_COMMAND} -E touch installed
  DEPENDS ${web_source}/package-lock.json
  WORKING_DIRECTORY ${web_build}
  COMMENT "Installing esbuild and uPlot"
  VERBATIM)

file(GLOB_RECURSE web_sources CONFIGURE_DEPENDS ${web_source}/src/*.ts ${web_source}/styles/*.css)
file(GLOB web_static CONFIGURE_DEPENDS ${web_source}/static/*)
list(TRANSFORM web_static REPLACE "^.*/" "${dashboard_dir}/" OUTPUT_VARIABLE dashboard_files)
list(APPEND dashboard_files ${dashboard_dir}/app.js ${dashboard_dir}/app.css)
add_custom_command(
  OUTPUT ${dashboard_files}
  COMMAND ${CMAKE_COMMAND} -E env NODE_PATH=${web_build}/node_modules node_modules/.bin/esbuild
          app=${web_source}/src/main.ts app=${web_source}/styles/main.css --bundle --minify --target=es2021
          --log-level=warning --outdir=${dashboard_dir}
  COMMAND ${CMAKE_COMMAND} -E copy ${web_static} ${dashboard_dir}
  DEPENDS ${web_build}/installed ${web_sources} ${web_static}
  WORKING_DIRECTORY ${web_build}
  COMMENT "Bundling the dashboard"
  VERBATIM)

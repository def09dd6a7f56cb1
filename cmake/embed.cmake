# Writes FILES as one C++ source. Run by tactus_embed.
set(entries "")
foreach(path IN LISTS FILES)
  file(RELATIVE_PATH name ${BASE_DIR} ${path})
  file(SIZE ${path} size)
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND entries "      {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"harness/base/embedded_file.h\"
namespace tactus {
std::span<const EmbeddedFile> ${FUNCTION}() {
  static constexpr EmbeddedFile kFiles[] = {
${entries}  };
  return kFiles;
}
}  // namespace tactus
")

#include "harness/library/labels_beside.h"

#include "harness/base/names.h"
#include "harness/library/catalogue/catalogue.h"

namespace tactus {

std::optional<Labels> LabelsBeside(const std::filesystem::path& audio_path, const std::string& labels_dir) {
  if (!labels_dir.empty()) {
    Catalogue apart("", labels_dir, Catalogue::Access::kReadOnly);
    apart.Refresh();
    const AudioFile audio{audio_path.stem(), std::filesystem::absolute(audio_path).relative_path()};
    const CatalogueEntry found = apart.LookForAbsent(audio, {IdentifySound(audio_path)}, true, {});
    return found.files.has_labels() ? std::optional(apart.ReadLabels(found)) : std::nullopt;
  }
  const std::filesystem::path folder = std::filesystem::absolute(audio_path).parent_path();
  const std::string stem = NameKey(audio_path.stem().string());
  // The folder may be somebody's home, so what lies below it is not listed.
  std::vector<std::string> names;
  std::error_code error;
  for (std::filesystem::directory_iterator it(folder, error), end; !error && it != end; it.increment(error)) {
    if (std::string name = it->path().filename(); NameKey(name).starts_with(stem)) names.push_back(std::move(name));
  }
  Catalogue catalogue(folder, "", Catalogue::Access::kReadOnly);
  catalogue.Notice(names);
  const CatalogueEntry entry = catalogue.LookAfresh({audio_path.stem(), audio_path.filename()}, {});
  return entry.files.has_labels() ? std::optional(catalogue.ReadLabels(entry)) : std::nullopt;
}

}  // namespace tactus

#pragma once

#include <string>
#include <string_view>

namespace tactus {

// A file name as text. One that is not UTF-8 is taken to be Latin-1, so that no two such names look alike.
std::string NameAsUtf8(std::string_view name);

// The same for names that differ only in letter case, encoding or Unicode form, as a Mac's and a PC's do.
std::string NameKey(std::string_view name);

// As NameKey, and without accents, as people type when they search: "Björk" and "Røyksopp" give "bjork" and "royksopp".
std::string SearchKey(std::string_view text);

}  // namespace tactus

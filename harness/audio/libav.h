#pragma once

// libavformat and libavcodec bring in over a hundred libraries, which take longer to load than most commands take to
// run. So they are not linked, and are loaded by the first call of one of their functions, written LIBAV(name)(...).

namespace tactus {

// Throws std::runtime_error if the libraries are not installed.
void* FindInLibav(const char* function_name);

template <typename Function, typename Name>
Function* LibavFunction(Name name) {
  static auto* const function = reinterpret_cast<Function*>(FindInLibav(name()));
  return function;
}

}  // namespace tactus

#define LIBAV(function) ::tactus::LibavFunction<decltype(function)>([] { return #function; })

# Configure with clang and CXXFLAGS="-fsanitize=fuzzer-no-link,address,undefined".
foreach(reader case table sections mascaret hec_ras)
  add_executable(fuzz_${reader} fuzz_${reader}.cpp)
  slackwater_use_internals(fuzz_${reader})
  target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
endforeach()

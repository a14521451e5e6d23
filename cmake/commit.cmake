# Writes the commit that `slackwater info` prints. It runs at each build, since a commit does not rerun CMake.
set(commit unknown)
if(EXISTS ${source}/.git)
  execute_process(COMMAND git -C ${source} describe --always --dirty --exclude=* OUTPUT_VARIABLE described
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(described)
    set(commit ${described})
  endif()
endif()
file(CONFIGURE OUTPUT ${output} CONTENT
     "namespace slackwater {\n\nconst char* built_commit() { return \"${commit}\"; }\n\n}  // namespace slackwater\n")

# A separate project that uses menisk: an installed one, or with REPOSITORY, one that it fetches.
cmake_minimum_required(VERSION 3.22)
project(client LANGUAGES C)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(menisk GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(menisk)
else()
  find_package(menisk 0.1 REQUIRED)
endif()

add_executable(channel channel.c)
target_link_libraries(channel PRIVATE menisk::menisk m)

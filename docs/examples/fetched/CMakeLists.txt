cmake_minimum_required(VERSION 3.25)
project(bank CXX)

include(FetchContent)
FetchContent_Declare(sojourn GIT_REPOSITORY ${SOJOURN_URL} GIT_TAG main)
FetchContent_MakeAvailable(sojourn)

add_executable(bank bank.cpp)
target_link_libraries(bank PRIVATE sojourn::sojourn)

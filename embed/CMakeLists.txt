# esokit::esokit. It is one archive that holds the objects of all our libraries, so a host sees neither them nor the
# header-only libraries that they were built with.
esokit_library(esokit_embed_api)
target_compile_definitions(esokit_embed_api PRIVATE ESOKIT_LIBRARY_VERSION="${PROJECT_VERSION}")
# g++ takes the scoped StsValue::Type::String for a shadow of our own String, which hosts never see.
target_compile_options(esokit_embed_api PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-shadow>)

set(parts ${languages} platform common tools embed_api)
list(TRANSFORM parts PREPEND esokit_)
list(TRANSFORM parts REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)

add_library(esokit_embed STATIC ${objects})
add_library(esokit::esokit ALIAS esokit_embed)
add_dependencies(esokit_embed ${parts})
set_target_properties(esokit_embed PROPERTIES OUTPUT_NAME esokit EXPORT_NAME esokit LINKER_LANGUAGE CXX)

target_compile_features(esokit_embed INTERFACE cxx_std_20)
target_include_directories(esokit_embed INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(esokit_embed PRIVATE
    $<BUILD_INTERFACE:${GMP_LIBRARY}> $<INSTALL_INTERFACE:esokit::gmp> Threads::Threads ${CMAKE_DL_LIBS})
if(ESOKIT_SANITIZE)
    target_link_options(esokit_embed INTERFACE -fsanitize=address,undefined)
endif()

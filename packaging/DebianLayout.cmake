# Run by CPack on the staged files, where Debian's habits differ from those of `cmake --install`.
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
execute_process(COMMAND gzip -9 --no-name ${share}/man/man1/esokit.1 COMMAND_ERROR_IS_FATAL ANY)
file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)
file(COPY_FILE ${share}/doc/esokit/LICENSE ${share}/doc/esokit/copyright)

" Vim reads ftdetect/ when file types are turned on, which a vimrc may do before it adds this folder to 'runtimepath'.
if exists("g:did_load_filetypes") && !exists("#BufRead#*.[sS][aA][hH]")
  augroup filetypedetect
    execute "source" fnameescape(expand("<sfile>:p:h:h") . "/ftdetect/esokit.vim")
  augroup END
endif

" Vim syntax file for Pipe.
if exists("b:current_syntax")
  finish
endif

syntax match pipeComment "[^][#^+?!:~<>=;()-]\+" contains=@Spell
syntax match pipeSkip "[?!]"
syntax match pipeLoop "[][]"
syntax match pipeScope "[()~]"
syntax match pipeTransfer "[<>]"
syntax match pipeStack "[#^:=;]"
syntax match pipeNumber "[-+]"
syntax match pipeComment "\%^#!\s*/.*"

highlight default link pipeComment Comment
highlight default link pipeSkip Conditional
highlight default link pipeLoop Repeat
highlight default link pipeScope Structure
highlight default link pipeTransfer Special
highlight default link pipeStack Identifier
highlight default link pipeNumber Number

let b:current_syntax = "pipe"

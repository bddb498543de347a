" Vim syntax file for Shtriped.
if exists("b:current_syntax")
  finish
endif

syntax match shtripedFunction "\%(^ *\)\@<=[^][\\[:space:]]\+"
syntax match shtripedBuiltIn "\%(^ *\)\@<=[eidptsrh][^][\\[:space:]]\@!"
syntax region shtripedBlockComment start="\[" end="\]" contains=shtripedBlockComment,@Spell
syntax region shtripedComment start="\\" end="$" contains=shtripedBlockComment,@Spell
syntax match shtripedComment "\%^#!\s*/.*"
syntax sync fromstart

highlight default link shtripedFunction Function
highlight default link shtripedBuiltIn Keyword
highlight default link shtripedBlockComment Comment
highlight default link shtripedComment Comment

let b:current_syntax = "shtriped"

" Vim syntax file for SaHuTOrEPoL.
if exists("b:current_syntax")
  finish
endif

syntax keyword sahutorepolKeyword if while do
syntax keyword sahutorepolBoolean yes no
syntax match sahutorepolOperator "[$.|]"
syntax match sahutorepolNumber "\w\@1<!-\=\d\w*\%(,\w*\)\="
syntax match sahutorepolFunction "\<\h\w*\ze\s*("
syntax match sahutorepolType "\<\a\ze\%(\s*(\|\$\s*\%($\|\$\$\)\)"
syntax region sahutorepolString start=+\z(["']\)+ skip=+\\.+ end=+\z1\|$+ contains=sahutorepolEscape
syntax match sahutorepolEscape "\\." contained
syntax match sahutorepolComment "\$\$.*\|\%^#!\s*/.*" contains=@Spell

highlight default link sahutorepolKeyword Keyword
highlight default link sahutorepolBoolean Boolean
highlight default link sahutorepolOperator Operator
highlight default link sahutorepolNumber Number
highlight default link sahutorepolFunction Function
highlight default link sahutorepolType Type
highlight default link sahutorepolString String
highlight default link sahutorepolEscape SpecialChar
highlight default link sahutorepolComment Comment

let b:current_syntax = "sahutorepol"

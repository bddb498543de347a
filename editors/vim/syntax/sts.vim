" Vim syntax file for SimpleTinyScript.
if exists("b:current_syntax")
  finish
endif

" A word is taken whole, so that a # or a digit inside it starts nothing. Of two matches at one place, the later wins.
syntax match stsWord "[^][(){};\"[:space:]]\+"
syntax match stsAction "\%(\%(\%(\\\n\)\@2<!\_^\|[[({;]\)\s*\)\@<=[^][(){};\"[:space:]]\+"
syntax match stsKeyword "\%(\%(^\|[[({;]\)\s*\)\@<=\%(if\|elseif\|else\|loop\|import\|exit\|function\|local\|global\)[^][(){};\"[:space:]]\@!"
syntax match stsNumber "[-+]\=\d[^][(){};\"[:space:]]*"
syntax match stsVariable "\$\$\@![^][(){};\"[:space:]]\+"
syntax match stsComment "#.*" contains=@Spell
syntax region stsString start=+"+ skip=+\\.+ end=+"+ contains=stsEscape
syntax match stsEscape "\\." contained
syntax sync fromstart

highlight default link stsAction Function
highlight default link stsKeyword Keyword
highlight default link stsNumber Number
highlight default link stsVariable Identifier
highlight default link stsComment Comment
highlight default link stsString String
highlight default link stsEscape SpecialChar

let b:current_syntax = "sts"

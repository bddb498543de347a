#include "pipe/generator/generator.hpp"

namespace esokit::pipe {

constexpr std::string_view program_grammar = R"grammar(
feature equality: `=`.
feature skips: `!` and `?` before any command.
feature scopes: `( )`, each with its own stack.
feature parents scopes: `~`, up to and past the global stack.
feature caches scopes skips: Skipping `)`, and what becomes of the cached stack.
feature loops skips: `[ ]`, left and skipped in each way.
feature input: `<`, up to and past the end of input.
feature unicode input: Characters above 127, 255 and 65,535.
feature raw-bytes input: NUL, input that is not UTF-8, and writing a surrogate.
feature large-values: Values and stacks above 255.
feature halt: `;`.
feature filler: Other characters among the commands.
feature errors unicode: Writing a value above U+10FFFF.
feature syntax-errors: Brackets that are unbalanced or crossed.

program:
  60 | <text>
     | <line 2-6 lines>
     | <dump><ending>
  3 errors | <input last-character><<one-more 0-2>>
  8 syntax-errors | <command 0-2><unbalanced><command 0-2>
  1 | <command 0-3>
line:
  1 | <statement 1-3><show>
ending:
  6 |
  2 skips : ! -? +? !+ !> +>!
  1 parents : ~ +~~
  3 halt : ;+> +>;+>
  2 halt scopes : (+>;+>)+> (#(;)+>)+>
  2 halt loops : [+>;]+> [+>[;]+>]
  1 halt skips : +?;+> -?;+> !;+>;+>
unbalanced: ( ) [ ] (] [) ([)] [(]) )( ][ (() ()) [!]] [[!] ;( ;] !( !) -?] ([!]
one-more: +
last-character: <char 10FFFF> <char 10FFFE>

# ---- Showing the state. Adding 48 makes digits of small values; the pipe and the stack end as they were.

show: #++++++++++++++++++++++++++++++++++++++++++++++++>^
dump:
  2 | :<show>^<show>^<show>
  3 loops | :<show>[^<show>:?]
look:
  4 | <show>
  3 | :<show>
  3 | ^<show>
  3 parents | <tildes><reader><show>
  2 equality | =<show>:<show>
reader:
  4 : ^ :
  1 equality | =
fill:
  1 | <push 1-3>
push: # +# +# ++# -+#

# ---- Statements. None ends in a skip or a `~`, so each leaves the next alone.

block:
  1 | <statement 1-3><look>
statement:
  10 | <simple 1-3>
  8 skips | <unplanned 3-12>+<look>
  8 scopes | (<fill><block>)<look>
  2 scopes | (<block>)
  1 scopes : () (()) ()()
  3 scopes skips | <skip>(<block>(<command>)<command>)<look>
  6 parents | <fill>(<fill><reach 1-3>)<look>
  5 parents | <fill>(<fill>(<fill><reach 1-3>)<look>)<look>
  2 parents | <fill>(+#(+#(+#(+#(<reach 2-3>):<show>):<show>):<show>):<show>)<look>
  2 parents | <fill>(<fill>~(<look>~)<look>)
  4 caches | (<fill><block><skip>)<look>
  12 caches | (<fill><skip>)<between>(<look><look><closing>)<afterwards>
  3 caches | (<fill>(<fill>!)<closing>)(<look>(<look>))
  2 caches | (<fill>!)((<look>)<look>)
  2 caches parents | <fill>(<fill>!)(<reach 1-2>!)(<look>)
  4 loops | <maybe-skip>[<block>!]<look>
  2 loops | <skip>[<command>[<command>!]<command>!]<look>
  3 loops | <fill>[^<show>:?]
  2 loops | -[<show>+?!]<look>
  2 loops | <fill>[<fill>[^<show>-?]^^^^<show>:?]
  3 loops scopes | (<fill>[(<simple 1-3><look>)^:?])
  2 loops caches | <fill>[(+#:<show>!)^:?](<look>)
  2 loops parents | <fill>(~:?[~^#~:?]<dump>)
  2 loops parents equality | -<one-more 1-9>#([#:~=?!]^:)<show>
  4 loops input | [<block><?]
  2 loops input : [<>?] [<#?] [<#?]^[^>:?]
  1 loops large-values scopes | -<one-more 260-300>#(<fill>[#:<show>^^:?])^<show>
  1 loops large-values parents equality | -<one-more 257-300>#([#:~=?!]:<show>^<show>)
between:
  4 |
  3 | <simple 1-2><look>
  2 : () (#) (#!) (!) !() !(#!) -?(#)
  1 loops : [!] ![()] [()!]
closing:
  3 |
  2 | <skip>
afterwards:
  1 | <look>
  1 | (<look>)

simple:
  12 | <command>
  4 | <fill>
  4 | <look>
  1 : ^^^^ ->+> -#: -#^ ##^^
  5 equality | <comparison><look>
  7 skips | <skip><command><look>
  3 skips | <skip><skip><command><command><look>
  1 skips | <skip><skip><skip>++<look>
  2 skips halt : !; -?;
  4 parents | <reach>
  5 input | <<look>
  2 input : <> <#<# +< <<<<<<<<
  2 input equality | <#<=<show>
  1 large-values | -<one-more 120-300>><show>#^<show>
  1 large-values equality | -#<one-more 256>=<show>
  3 filler | <filler>
  4 filler skips | <skip><filler><command><look>
  1 filler skips scopes | <skip><filler>(+)<show>
  3 filler parents | <fill>(<fill>(~<filler><tildes><reader><show>))
command:
  12 : + + ++ +++ - # # ^ :
  1 | ++++++++++++++>
  2 equality | =
  2 input | <
comparison: = #= #+= +#-= -#= #== -= +#+#^= ^^^^-= +#-+= ++#-+=
skip: ! ! ? ? -? +? ++?
maybe-skip:
  2 |
  1 | <skip>

# Commands without a plan, for the cases that nobody thought of.
unplanned:
  10 : # # ^ - + ++ ? ! :
  3 parents : ~ ~ ?~ !~
  1 equality | =
  1 input | <
  1 filler | <byte 20>
  2 scopes | (<unplanned 0-6>+)
  1 caches | (<unplanned 0-6>)
  1 caches | (<unplanned 0-6><skip>)
  1 loops | [<unplanned 0-6>+!]
  1 loops input | [<unplanned 0-6>+<?]

tildes: ~ ~ ~ ~~ ~~ ~~~ ~~~~ ~~~~~~
reach:
  6 | <tildes><reader><show>
  4 | +<tildes>#<look>
  2 | <tildes><reader><reader><show>
  2 | <tildes><idle><reader><show>
  2 equality | <tildes>#<tildes>=<show>
  3 skips | <skip><tildes><reader><show>
  2 skips | <tildes><skip><tildes><reader><show>
  1 skips | <tildes><skip>+<reader><show>
# Commands that end a run of `~` without using it.
idle:
  4 : + - -> ++
  1 input | <

filler:
  4 : <byte 20> <byte 0A> <byte 09> x note
  2 : 0 1 . , * / \ { } @ $ % & _ ' " | `
  1 : <char E9> <char 4E2D>

# ---- Input

text:
  1 |
  40 input | <input typed>
typed:
  6 | <character 1-9>
  1 |
  1 raw-bytes | <character 0-2><raw-byte><character 0-2>
character:
  6 | <char 21-7E>
  2 : a a b <byte 20> <byte 09> <byte 0A> <char 1-C> <char 7F>
  3 unicode | <char 80-FF>
  3 unicode | <char 100-7FF>
  2 unicode | <char 800-CFFF>
  1 unicode : <char 10200-102FF> <char 1F600-1F64F> <char 10FE00-10FEFF>
  2 unicode : <char 10000-10FF00> <char 1F600> <char 10000> <char FFFF>
raw-byte:
  5 | <byte 00>
  1 | <byte 80-FF>
  1 unicode | <char D7FF>
)grammar";

} // namespace esokit::pipe

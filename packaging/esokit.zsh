#compdef esokit

local program=$words[1]
local -a subcommands=(
    'run:run a program (the default)'
    'test:run conformance suites'
    'hunt:find programs on which another implementation differs'
    'shrink:make such a program small'
    'generate:print a random program'
    'compare:compare programs, quirks or implementations'
    'check:report errors and warnings without running'
    'fmt:set the indents and spacing of programs'
    'golf:make a program short, or find a short one that writes a text'
    'parse:print the syntax tree or the compiled form'
    'trace:show every step, or count them by line'
    'debug:step through a program, forwards and backwards'
    'repl:try a language interactively'
    'lsp:serve an editor, by the Language Server Protocol'
    'quirks:list the ways in which the original interpreters differ'
)

_esokit_quirks() {
    local -a quirks=(${(f)"$(${~program} quirks 2>/dev/null | sed 's/  */:/')"})
    _describe quirk quirks
}

_esokit_features() {
    local name=${opt_args[-l]:-$opt_args[--lang]}
    local -a features=(${(f)"$(${~program} generate -l $name --list-features 2>/dev/null | cut -d ' ' -f 1)"})
    (($#features)) && _values -s , feature $features
}

local -a language=('(-l --lang)'{-l+,--lang=}'[the language]:language:(shtriped pipe sts sahutorepol)')
local -a code=('(-e --eval)'{-e+,--eval=}'[take this text as the program]:code: ')
local -a semantics=(
    '--stdlib[load the $htriped library first]'
    '*-I+[another folder for imports and libraries]:folder:_directories'
    '--dialect=[follow the documents, or have every quirk]:dialect:(spec original)'
    '*--quirk=[turn on one quirk]:quirk:_esokit_quirks'
    '--no-optimize[take every step]'
)
local sandbox='--sandbox[refuse the shell, the network, the environment and files]'
local -a limits=(
    '--timeout=[stop after this long]:seconds: '
    '--max-steps=[stop after this many steps]:count: '
    '--max-depth=[stop when calls nest deeper]:count: '
    '--max-memory=[stop at this much memory]:size, as 256M: '
    '--max-output=[stop after this much output]:size, as 256M: '
    $sandbox
)
local files='*:program:_files -g "(#i)*.(st|pipe|sts|sah)(-.)"'
local format='--format=[how to write the result]:format:(text json)'
local input='--input=[what the program reads]:file:_files'
local library='--library[go into standard libraries too]'
local against='--against=[another implementation]:shell command, with {} for the program:_cmdstring'
local forward='*--forward=[pass this on to another implementation]:flag, file or glob:'
local -a generated=(
    $language
    '--seed=[one seed gives the same programs everywhere]:number: '
    '*--only=[use only the core and these features]:features:_esokit_features'
    '*--without=[leave out these features]:features:_esokit_features'
    '--list-features[list the features of the language]'
)
local -a rival=(
    '--out=[where to leave the findings]:folder:_directories'
    '--time=[stop after this long]:seconds: '
    '--timeout=[a run that takes longer is a hang]:seconds: '
    '(-j --jobs)'{-j+,--jobs=}'[run this many programs at once]:count: '
    '--dialect=[the dialect that the command should follow]:dialect:(spec original)'
    '--stdlib[use the $htriped library]'
    '--forward=[use the $htriped library, as a flag or a file]:how:(--stdlib shtriped.st)'
    $against $format
)
local -a running=($language $semantics $limits $files)

local command=run
if ((CURRENT == 2)); then
    [[ $PREFIX == -* ]] || _describe command subcommands
elif ((${subcommands[(I)${(b)words[2]}:*]})); then
    command=$words[2]
    shift words
    ((CURRENT--))
fi

local -a specs
case $command in
run) specs=($input $code $running) ;;
test)
    specs=(
        '(-j --jobs)'{-j+,--jobs=}'[run this many cases at once]:count: '
        '--timeout=[fail a case that takes longer]:seconds: '
        '*--filter=[run only the cases whose path contains this]:text or glob: '
        '--shard=[run only one of several equal shares]:K/N: '
        '--format=[how to write the report]:format:(text tap junit json html)'
        '(-v --verbose)'{-v,--verbose}'[list the cases that pass or are skipped too]'
        '--expected-failures=[let the cases that this file lists fail]:file:_files'
        '--update[rewrite failing cases to expect what they got]'
        '*--program=[run the cases on this program instead]:program:_files -g "(#i)*.(st|pipe|sts|sah)(-.)"'
        '--strict[demand the statuses and messages of esokit from another implementation]'
        $against $forward $semantics $sandbox '*:suite:_files -g "(#i)*.test(-.)"'
    )
    ;;
hunt) specs=('--programs=[try this many]:count: ' '--first[stop at the first finding]' $generated $rival) ;;
shrink) specs=($language $input $rival $files) ;;
generate)
    specs=('--stdlib[use the $htriped library]' '--save-input=[write its input here]:file:_files' $format $generated)
    ;;
compare)
    specs=(
        '*--arg=[add an argument for STS scripts]:word: '
        '--steps[count the steps too]'
        '--no-sandbox[allow the shell, the network, the environment and files]'
        '*--cases=[compare on each case of this file]:suite:_files -g "(#i)*.test(-.)"'
        '--each-line[compare on each line of the input]'
        '(-j --jobs)'{-j+,--jobs=}'[compare this many cases or lines at once]:count: '
        '(-v --verbose)'{-v,--verbose}'[list the cases or lines that agree too]'
        $input $against $forward $format $running
    )
    ;;
check) specs=('--strict[fail on warnings too]' $format $code $running) ;;
fmt) specs=('--check[change nothing; list the files that would change]' $language $semantics $files) ;;
golf)
    specs=(
        '--text=[find a program that writes this text]:text: '
        '--input=[find a program that writes this file]:file:_files'
        '--max-steps=[the program for a text must end within this many steps]:count: '
        $code $language $semantics $files
    )
    ;;
parse) specs=('--bytecode[print the compiled form instead]' $format $code $running) ;;
trace) specs=('--profile[print the source with a count beside each line]' $input $library $format $code $running) ;;
debug) specs=($input $library $code $running) ;;
repl) specs=($running) ;;
lsp)
    specs=('--stdio[use standard input and output, as it always does]'
        '--clientProcessId=[ignored; some editors give it]:process id: ' $semantics $limits)
    ;;
quirks) specs=($language) ;;
esac

_arguments -S '(- *)'{-h,--help}'[print help and exit]' '(- *)--version[print the version and exit]' $specs

# Bash completion for esokit.

_esokit_options() {
    local program='-l --lang -e --eval'
    local semantics='--stdlib -I --dialect --quirk --no-optimize'
    local limits='--timeout --max-steps --max-depth --max-memory --max-output --sandbox'
    local generated='-l --lang --seed --only --without --list-features'
    local rival='--against --out --time --timeout -j --jobs --dialect --format --stdlib --forward'
    echo '-h --help --version'
    case $1 in
    run) echo "--input $program $semantics $limits" ;;
    test) echo "-j --jobs --timeout --filter --shard --format -v --verbose --update --expected-failures --against --strict" \
        "--forward --program $semantics --sandbox" ;;
    hunt) echo "--programs --first $generated $rival" ;;
    shrink) echo "-l --lang --input $rival" ;;
    generate) echo "--stdlib --save-input --format $generated" ;;
    compare) echo "--input --against --arg --steps --format --no-sandbox -l --lang $semantics $limits" \
        "--cases --each-line -j --jobs -v --verbose --forward" ;;
    check) echo "--format --strict $program $semantics $limits" ;;
    fmt) echo "--check -l --lang $semantics" ;;
    golf) echo "--text --input --max-steps $program $semantics" ;;
    parse) echo "--format --bytecode $program $semantics $limits" ;;
    trace) echo "--input --format --profile --library $program $semantics $limits" ;;
    debug) echo "--input --library $program $semantics $limits" ;;
    repl) echo "-l --lang $semantics $limits" ;;
    lsp) echo "--stdio --clientProcessId $semantics $limits" ;;
    quirks) echo '-l --lang' ;;
    esac
}

# These two add to COMPREPLY what starts with the caller's $current.
_esokit_offer_words() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$1" -- "$current")
}

# Folders, and the files whose names in lower case match a regular expression.
_esokit_offer_files() {
    local path
    compopt -o filenames 2>/dev/null
    while IFS= read -r path; do
        if [[ -d ${path/#\~/$HOME} || ${path,,} =~ $1 ]]; then COMPREPLY+=("$path"); fi
    done < <(compgen -f -- "$current")
}

# Those of the language that the line names.
_esokit_features() {
    [[ " ${COMP_WORDS[*]} " =~ \ (-l|--lang)[\ =]+([a-zA-Z]+) ]] || return
    "${1/#\~/$HOME}" generate -l "${BASH_REMATCH[2]}" --list-features 2>/dev/null | cut -d ' ' -f 1
}

_esokit() {
    local commands='run test hunt shrink generate compare check fmt golf parse trace debug repl lsp quirks'
    local current=$2 previous=$3 command=run
    COMPREPLY=()
    if ((COMP_CWORD > 1)) && [[ " $commands " == *" ${COMP_WORDS[1]} "* ]]; then command=${COMP_WORDS[1]}; fi
    # Bash splits --option=value at the sign.
    if [[ $previous == = ]]; then previous=${COMP_WORDS[COMP_CWORD - 2]}; fi

    case $previous in
    -l | --lang) _esokit_offer_words 'shtriped pipe sts sahutorepol' ;;
    --dialect) _esokit_offer_words 'spec original' ;;
    --quirk) _esokit_offer_words "$("${1/#\~/$HOME}" quirks 2>/dev/null | cut -d ' ' -f 1)" ;;
    --format)
        _esokit_offer_words 'text json'
        if [[ $command == test ]]; then _esokit_offer_words 'tap junit html'; fi
        ;;
    --only | --without) _esokit_offer_words "$(_esokit_features "$1")" ;;
    -I | --out) _esokit_offer_files '^$' ;;
    --input | --save-input | --expected-failures) _esokit_offer_files . ;;
    --cases) _esokit_offer_files '\.test$' ;;
    --program) _esokit_offer_files '\.(st|pipe|sts|sah)$' ;;
    -e | --eval | --timeout | --max-* | -j | --jobs | --filter | --shard | --against | --forward | --arg) ;;
    --text | --seed | --programs | --time | --clientProcessId) ;;
    *)
        if [[ $current == -* ]]; then
            _esokit_offer_words "$(_esokit_options "$command")"
        elif [[ $command == test ]]; then
            _esokit_offer_files '\.test$'
        elif [[ ! $command =~ ^(quirks|lsp|hunt|generate)$ ]]; then
            if ((COMP_CWORD == 1)); then _esokit_offer_words "$commands"; fi
            _esokit_offer_files '\.(st|pipe|sts|sah)$'
        fi
        ;;
    esac
}

complete -o default -F _esokit esokit

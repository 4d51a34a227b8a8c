# Completion for pitwall(1). It reads the program's own --help, so it cannot fall behind.

_pitwall_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "$current")
}

_pitwall_paths() {
    compopt -o filenames 2>/dev/null
    _pitwall_offer "$1"
}

_pitwall() {
    local program=$1 current=$2 previous=$3 command='' commands help value word
    [[ $program != \~/* ]] || program=$HOME/${program#\~/}
    COMPREPLY=()
    commands=$("$program" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ -n $command || $'\n'$commands$'\n' != *$'\n'"$word"$'\n'* ]] || command=$word
    done
    help=$("$program" "${command:-console}" --help 2>/dev/null)

    # What the help shows after the flag: a placeholder, or the choices.
    [[ $previous == --* ]] && value=$(awk -v flag="$previous" \
        '$1 == flag && substr($0, length(flag) + 4, 1) != " " { print $2 }' <<<"$help")
    case ${value-} in
    *\|*) _pitwall_offer -W "${value//|/ }" ;;
    DIR) _pitwall_paths -d ;;
    FILE | LINK) _pitwall_paths -f ;;
    COMMAND) _pitwall_offer -c ;;
    ?*) ;;
    *)
        if [[ $current == -* ]]; then
            _pitwall_offer -W "$(awk '/^  --/ { print $1 }' <<<"$help")"
        elif [[ -z $command ]]; then
            _pitwall_offer -W "$commands"
        else
            _pitwall_offer -W "$(sed -En '/^(Verb|Kind|Device)s:/,/^$/s/^  ([a-z-]+).*/\1/p' <<<"$help")"
            [[ ${#COMPREPLY[@]} -gt 0 && $command != show ]] || _pitwall_paths -f
        fi
        ;;
    esac
    return 0
}

complete -F _pitwall pitwall

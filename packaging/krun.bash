# Bash completion for krun, kompile, kast and kprove. The options come from the command's own --help.
_krun() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=
  local commands="check export grade kast kompile list lsp new prove" command=("$1")
  [[ $COMP_CWORD -gt 1 && " $commands " == *" ${COMP_WORDS[1]} "* ]] && command+=("${COMP_WORDS[1]}")

  case $previous in
    --color | --io) words="on off" ;;
    --diagnostics) words="text json" ;;
    --dialect) words="k7 k5 k2016" ;;
    --engine) words="specialised portable plain" ;;
    -o | --output) [[ ${command[*]} == *@(export|kompile) ]] || words="pretty line program kast json none" ;;
    export) words="latex html maude" ;;
  esac
  if [[ -z $words && $current == -* ]]; then
    words=$("${command[@]}" --help | grep -oE -- '--[a-z][a-z-]+' | sort -u)
  fi
  if [[ -n $words ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
    return
  fi

  if [[ $1 == *krun ]]; then
    [[ $COMP_CWORD == 1 ]] && words=$commands
    [[ $previous == @(-d|--def|--definition|check|latex|html|maude) ]] && words=$("$1" list | cut -d ' ' -f 1)
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current"; compgen -f -- "$current")
}
complete -o filenames -F _krun krun kompile kast kprove

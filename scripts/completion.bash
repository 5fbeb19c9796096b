# Bash completion for sojourn. The program itself says what may follow the words typed so far.
# shellcheck shell=bash

_sojourn() {
  # Bash splits COMP_WORDS at = and :, so name=value is taken from the line itself.
  local line=${COMP_LINE:0:COMP_POINT} words
  read -ra words <<<"$line"
  [[ $line != *[[:space:]] ]] || words+=("")
  mapfile -t COMPREPLY < <("${words[0]/#\~\//$HOME/}" complete "${words[@]:1}" 2>/dev/null)
  if [[ ${COMPREPLY[0]:-} == *= ]]; then compopt -o nospace 2>/dev/null; fi
}

# Where the program offers nothing, file names are offered.
complete -o default -F _sojourn sojourn

# Bash completion for vgm and vgm-mpi. The options come from the program's own help.

_vgm_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@")
}

_vgm() {
    local program=${1/#\~\//$HOME/} word=$2 previous=$3 report='' earlier
    local formats='plain pretty latex json python c fortran'
    local assumptions='compressible incompressible homogeneous inhomogeneous isotropic planar
        anisotropic mirror chiral axisymmetric\\\ x1 axisymmetric\\\ x2 axisymmetric\\\ x3'
    COMPREPLY=()
    for earlier in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ $earlier == report ]] && report=report formats='text plain pretty latex csv json html'
    done

    # Bash splits --format=latex into three words.
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}=
    elif [[ ${COMP_WORDS[COMP_CWORD]} == = ]]; then
        previous+='=' word=''
    fi
    [[ $previous == --periodic= ]] || previous=${previous%=}

    case $previous in
    --format) _vgm_offer -W "$formats" -- "$word" ;;
    --assume) _vgm_offer -W "$assumptions" -- "$word" ;;
    --color) _vgm_offer -W 'auto always never' -- "$word" ;;
    --derivative) _vgm_offer -W 'spectral fd2 fd4 fd6' -- "$word" ;;
    --staggered) _vgm_offer -W 'upper lower' -- "$word" ;;
    --type) _vgm_offer -W 'float32 float64' -- "$word" ;;
    --layout) _vgm_offer -W 'xyzc zyxc cxyz czyx nij nji ijn jin' -- "$word" ;;
    --periodic=) _vgm_offer -W 'true false' -- "$word" ;;
    -e | --threads | --memory | --order | --dataset | --shape | --offset | --components | --box) ;;
    --region | --skip | --speed | --dt | --filter | --scalar | --nu) ;;
    *)
        if [[ $word == -* ]]; then
            _vgm_offer -W "--help $("$program" $report --help 2>/dev/null |
                grep '^  -' | grep -oE ' --?[a-z][a-z-]*' | grep -v -- --help)" -- "$word"
        elif [[ $report ]]; then
            compopt -o default 2>/dev/null
        elif [[ $program == *vgm-mpi ]]; then
            _vgm_offer -W report -- "$word"
        else
            ((COMP_CWORD == 1)) && _vgm_offer -W report -- "$word"
            compopt -o filenames -o default 2>/dev/null
            _vgm_offer -o plusdirs -f -X '!*.vgm' -- "$word"
        fi
        ;;
    esac
}

complete -F _vgm vgm vgm-mpi

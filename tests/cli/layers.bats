#!/usr/bin/env bats
# mbcolor's layers.

load helper

@test "filaments cover what the manual says" { expect layers filaments; }
@test "a glow fades to its ground" { expect layers glow; }
@test "stripes and traps follow their channels" { expect layers textures_follow_their_channels; }
@test "textures fade near the set" { expect layers textures_fade_near_the_set; }
@test "narrow panes fade sooner" { expect layers narrow_panes_fade_sooner; }
@test "contours do not break up" { expect layers contours_do_not_break_up; }
@test "ripples, cells and contours repeat at any depth" { expect layers rings_repeat_at_any_depth; }
@test "cells" { expect layers cells_have_lead_where_the_angle_changes_sign; }
@test "--tint" { expect layers tint_moves_along_the_palette; }
@test "--relief and --shine follow --light" { expect layers light_falls_from_where_it_is_told; }
@test "a bump turns with the ridge" { expect layers a_bump_turns_with_the_ridge; }
@test "ripples are lit from the lamp" { expect layers ripples_are_lit_on_the_side_of_the_lamp; }
@test "--metal" { expect layers metal_keeps_its_colour; }
@test "the inside by multiplier" { expect layers inside_by_multiplier; }
@test "the inside by period" { expect layers inside_by_period; }
@test "--density and --reverse" { expect layers density_and_reverse; }
@test "flat colours stay flat" { expect layers flat_colours_stay_flat; }
@test "slow gradients show no steps" { expect layers slow_gradients_show_no_steps; }

@test "a strength or a width out of range is refused with the limit" {
    for name in stripes traps ripples cells relief shine metal glow filaments contours \
        inside-strength; do
        refuses 2 "--$name: 1.01 .*limit is 1" mbcolor --$name 1.01 /dev/null
        refuses 2 "--$name: -0.1 .*least is 0" mbcolor --$name -0.1 /dev/null
    done
    refuses 2 '--glow-width.*least is 0.001' mbcolor --glow-width 0 /dev/null
    refuses 2 '--inside-method.*period' mbcolor --inside-method cycle /dev/null
    refuses 2 "no palette 'Jem'" mbcolor --inside-palette Jem /dev/null
}

@test "mbcolor warns of an option exactly when it changes nothing" {
    mbcompute -w 48 -i 30 --channels all >field
    for method in $(mbcolor -m list | some); do
        mbcolor -m "$method" field >picture
        raster picture >usual
        for option in -p=Ember -P=Ember --interpolation=none --blend=oklab --step=3 --cycle=7 \
            --offset=0.3 --density=2 --reverse --hue=90 --tint=0.3 --light=30 --relief=1 \
            --stripes=1 --glow-width=3 --ground=red --filament-width=9 --filament-color=red \
            --inside-palette=Gem --inside-strength=0.5; do
            read -ra words <<<"${option/=/ }"
            mbcolor -m "$method" "${words[@]}" field >picture 2>said
            raster picture >changed
            if cmp -s usual changed; then
                [[ $(<said) == "mbcolor: warning: ${words[0]} has no effect "* ]] ||
                    fail "-m $method $option does nothing, silently"
            else
                is_empty "$(<said)"
            fi
        done
    done
    warns '--density has no effect with --cycle' mbcolor --cycle 9 --density 2 field
    warns '--relief has no effect with --metal 1' mbcolor --relief 1 --metal 1 field
    warns '-p has no effect on a list' mbcolor --look list -p Ember
    warns '-p has no effect with -m gray' mbrender -w 8 -m gray -p Ember
}

@test "a row of 16 million samples takes little memory" {
    needs_plain_build
    most=$(peak_memory bash -o pipefail -c \
        'mbcompute -w 1000000 -h 1 -s 16 -x 9 -i 9 --channels mu | mbcolor >picture')
    equal "$(raster picture | wc -c)" 3000000
    ((most < 100000)) || fail "$most kB"
}

@test "rows that are read in pieces get the colours of those read whole" {
    # The channels that nothing reads make the rows too long to hold.
    view=(-w 70000 -h 2 -s 2 -x -0.5 -y 0.6 -i 40)
    mbcompute "${view[@]}" --channels mu >narrow
    mbcompute "${view[@]}" --channels all >wide
    for options in '-p Tide' '--light 30' '-m histogram --light 30'; do
        read -ra words <<<"$options"
        same <(mbcolor "${words[@]}" narrow) <(mbcolor "${words[@]}" wide)
    done
    mbcompute "${view[@]}" --channels mu,distance,normal | mbcolor --look relief |
        same - <(mbcolor --look relief wide)
}

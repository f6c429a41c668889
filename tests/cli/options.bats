#!/usr/bin/env bats
# shellcheck disable=SC2119
# What follows from the tables of options: channels, warnings, and what the server takes.

load helper
# shellcheck source=tests/cli/server.bash
source "$BATS_TEST_DIRNAME/server.bash"

@test "mbrender asks for the channels of every method and layer, and for no others" {
    for colors in $(mbcolor -m list | sed 's/^/-m=/' | some) --inside-method=period \
        $(mbcolor --help | sed -n 's/^ *\(--[a-z]*\) S .*/\1=1/p' | some); do
        channels=$(mbrender -n "$colors" -o a.png | sed -n 's/.*--channels \([a-z,]*\).*/\1/p')
        mbcompute -w 16 --channels "$channels" >field
        mbcolor "$colors" field >picture
        for channel in ${channels//,/ }; do
            [ "$channel" != mu ] || continue
            mbcompute -w 16 --channels "${channels/,$channel/}" >fewer
            refuses 1 "no $channel channel" mbcolor "$colors" fewer
        done
    done
}

@test "an option with no value does not hide the next from the warnings" {
    mbcompute -w 16 >field
    mbcolor -m gray --reverse --ground red --tint 1 field >picture 2>said
    equal "$(<said)" "mbcolor: warning: --reverse has no effect with -m gray
mbcolor: warning: --ground has no effect without --glow
mbcolor: warning: --tint has no effect with -m gray"
}

@test "/choices says what the layers are, and which parameters an explorer keeps" {
    serve
    get 200 choices
    python3 -c 'import json; all = json.load(open("body"))
print(*all["setParameters"])
print(*all["samplingParameters"])
for layer in all["layers"]:
    print(layer["name"], layer["kind"], *layer["adjustedBy"])' >lines
    equal "$(head -n 2 lines)" 'axis formula bailout threshold julia
rotate stretch iterations jitter'
    grep -qx 'stripes texture tint' lines
    grep -qx 'metal light' lines
    grep -qx 'filaments paint filament-width filament-color' lines
    equal "$(tail -n +3 lines | wc -l)" "$(mbcolor --help | grep -c '^ *--[a-z-]* S ')"
}

@test "the server takes no option that is not marked as served" {
    serve
    for name in views channels kernel part max-iter steady print-views film strip list show count \
        --width w; do
        get 400 "mandelbrot?$name=1"
        grep -q "unknown parameter '$name'" body
    done
}

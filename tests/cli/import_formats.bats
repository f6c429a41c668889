#!/usr/bin/env bats
# mbimport: what other programs' keys mean.

load helper

PLACES=$ROOT/tests/fixtures/locations

# gives PATTERN FILE SED_SCRIPT [OPTION...]: the fixture, changed so, silently gives such a line.
gives() {
    sed "$3" "$PLACES/$2" >changed
    is_silent mbimport changed "${@:4}"
    mbimport changed "${@:4}" | tee /dev/stderr | grep -- "$1\$"
}

rejects() {
    sed "$3" "$PLACES/$2" >changed
    refuses 1 "changed: .*$1" mbimport changed
}

@test "--as-drawn gives Kalles Fraktaler's picture, for formulas, hybrids and transforms" {
    expect peers kalles_fraktaler
}

@test "--as-drawn gives Fraktaler 3's picture" {
    expect peers fraktaler_3
}

@test "an exponential map shows the other program's ring, at any size" {
    expect peers exponential_maps
    # The flat view is 1.6e-12 high, and its diagonal is 13/5 of that.
    map='1a ExponentialMap: 1\nImageWidth: 240\nImageHeight: 100'
    gives '^-w 240 -h 100 .* -r 4.16e-12 -i 12000 --rotate 30 --exp-map 1' spiral.kfr "$map"
    gives '^-w 9 -h 9 .* -r 4.16e-12 .*' spiral.kfr "$map" -w 9 -h 9
    gives '^-w 120 -h 50 .* -r 4.16e-12 .*' spiral.kfr "$map\nTargetWidth: 120\nTargetHeight: 50"
    gives '^-w 1024 -h 113 .* --exp-map 1' spiral.kfr '1a ExponentialMap: 1'
    gives '^-w 1024 -h 768 .* --rotate 30' spiral.kfr "${map/Map: 1/Map: 0}"
    gives '^-w 960 -h 400 .* -r 4.16e-12 -i 12000 --exp-map 1' spiral.f3.toml \
        's/= 800/= 960/; 1a transform.exponential_map = true'
    warns 'turned half round' mbimport --as-drawn changed
}

@test "--as-drawn gives the picture of a Fractint GIF: squeezed, askew or mirrored" {
    expect peers fractint
    expect peers write_fractint_gif other.gif 2
    refuses 1 "Fractint.*type number 2" mbimport other.gif
}

@test "the axis is ours, unless the file chooses one or --as-drawn is given" {
    gives '12000 --rotate 30' spiral.kfr ''
    gives '12000 --rotate 30 --axis down' spiral.kfr '' --as-drawn
    gives '12000 --rotate -30' spiral.kfr '1a ImagPointsUp: 1' --as-drawn
    gives '-F burning-ship' spiral.kfr 's/Type: 0/Type: 1/'
    gives '-F burning-ship --axis up' spiral.kfr 's/Type: 0/Type: 1\nImagPointsUp: 1/'
    gives '12000 --rotate -20 --axis down' spiral.f3.toml \
        '1a transform = { reflect = true, rotate = 20.0 }'
    gives '-F burning-ship' spiral.f3.toml 's/abs_x = false/abs_x = true\nabs_y = true/'
}

@test "Fractint's negative magnification mirrors from left to right" {
    mbimport -w 16 <<<'a { type=julia params=-0.8/0.156 center-mag=0.1/0/1 }' >plain
    mbimport -w 16 <<<'a { type=julia params=-0.8/0.156 center-mag=0.1/0/1/-1 }' >mirrored
    grep -- '--axis down' mirrored
    mbrender --views plain -m gray -o - -f ppm | pamflip -lr >flipped
    mbrender --views mirrored -m gray -o - -f ppm | pamflip -null | same - flipped
}

@test "Fractint's bailout is followed, and its other tests are warned of" {
    expect peers fractint_bailout
    for case in 'bailout=100 bailoutest=mod:-b 10' 'bailout=9.9:-b 3' 'bailout=0:150' \
        'bailout=9 potential=255/300/400:-b 20' 'bailout=9 potential=255/300/0:-b 3'; do
        mbimport <<<"a { corners=0/4/0/3 ${case%:*} }" >said 2>&1
        [[ $(<said) == "-w "*" ${case#*:} # a" ]]
    done
    warns 'bailoutest=real is left out' mbimport <<<'a { corners=0/4/0/3 bailoutest=real }'
    warns 'bailout of 1 is left out' mbimport <<<'a { corners=0/4/0/3 bailout=1 }'
    refuses 1 'bailout: .*lots' mbimport <<<'a { corners=0/4/0/3 bailout=lots }'
}

@test "another program's bailout is warned of where it may change the set" {
    for case in 'dust.xpf 4 2a (bailout N)' 'cubic.fct 4 s/4\.0/N/' 'needle.ini 2 2a escape = N' \
        'spiral.f3.toml 2 /^iterations/a escape_radius = N' \
        'spiral.kfr 2 1a BailoutRadiusPreset: 3\nBailoutRadiusCustom: N'; do
        read -r file least script <<<"$case"
        gives '' "$file" "${script/N/$least}"
        sed "${script/N/$((least - 1)).9}" "$PLACES/$file" >small
        warns 'may change the set' mbimport small
    done
    sed 's/^@bailout.*/@bailfunc=real2/' "$PLACES/cubic.fct" >other
    warns 'bailfunc real2 is left out' mbimport other
}

@test "the powers of XaoS and Fractint" {
    gives '-J -0.8,0.156 -F mandelbrot:3' dust.xpf 's/mandel/mandel3/'
    for entry in 'mandel4 -F mandelbrot:4' 'julia4 -J 0.6,0.55 -F mandelbrot:4' \
        'manzpower\ params=0/0/5/0 -F mandelbrot:5' \
        'julzpower\ params=0.1/0.2/3/0 -J 0.1,0.2 -F mandelbrot:3'; do
        # shellcheck disable=SC2162
        read type options <<<"$entry"
        equal "$(mbimport <<<"a { type=$type corners=-2/2/-1.5/1.5 }")" \
            "-w 1024 -h 768 -x 0 -y 0 -r 4 -i 150 $options # a"
    done
    refuses 1 'power 2.5: .*whole' mbimport <<<'a { type=manzpower params=0/0/2.5 corners=0/4/0/3 }'
    refuses 1 'complex powers' mbimport <<<'a { type=manzpower params=0/0/2/1 corners=0/4/0/3 }'
}

@test "Fractadyne" {
    gives '-x -0.74 -y 0.13 -r 8e-6 -i 3000' valley.fdn '' -w 20 -h 10
    gives '-i 3000 -J -0.8,0.156 -F tricorn' valley.fdn 's/julia=0/julia=1/; s/Mandelbrot/Tricorn/'
    gives '-r 6e-6 -i 3000' valley.fdn '1a version=0.2.9 (build 7)' -w 20 -h 10
    gives '-r 8e-6 -i 3000' valley.fdn '1a version=0.2.21-beta.1' -w 20 -h 10
    sed 's/zoom=.*/zoom=inf\nupp_log2=-3/' "$PLACES/valley.fdn" >pitched
    warns 'span is a guess' mbimport pitched
    sed '1s/^/Fractadyne /; 2,$s/^/ /' pitched >text
    pgmmake 0 40 10 | pnmtopng -text text | mbimport 2>&1 | grep -x -- '-w 40 -h 10 .* -r 5 -i 3000'
    rejects 'fractal Phoenix' valley.fdn s/Mandelbrot/Phoenix/
}

@test "DeepDrill" {
    gives '-x -1.9 -y 0 -r 4e-157 -i 60000' needle.ini '' -w 20 -h 10
    gives '-i 700' needle.ini 's/^depth.*/0-9: depth = 700\n10-20: depth = 800\n21: depth = 900/'
}

@test "DeepDrill: a key of each section in its manual leaves the view alone" {
    for key in map.width mapfile.compress video.framerate palette.mode distance.threshold \
        texture.opacity lighting.alpha gpu.scaler perturbation.rounds approximation.coefficients \
        areacheck.enable areachecking.enable attractorcheck.enable periodcheck.enable; do
        gives "$(mbimport "$PLACES/needle.ini")" needle.ini "\$a [${key%.*}]\n${key#*.} = 1"
    done
}

@test "Gnofract 4D" {
    gives '-x -0.25 -y 0.75 -r 0.5 -i 400 -F mandelbrot:3' cubic.fct ''
    gives '-x 0 -y 0 -r 0.5 -i 400 -J -0.25,0.75 -F mandelbrot:3' cubic.fct \
        's/^xy=0/xz=1.5707963\nyw=1.5707963/'
    rejects 'function Nova' cubic.fct 's/Cubic Mandelbrot/Nova/'
    rejects 'planes between' cubic.fct 's/^xy=0/xz=0.5/'
    rejects seed cubic.fct 's/^z=0/z=0.5/'
    {
        head -n 2 "$PLACES/cubic.fct"
        echo 'compressed=['
        tail -n +3 "$PLACES/cubic.fct" | gzip | base64
        echo ']'
    } >packed
    equal "$(mbimport packed)" "$(mbimport "$PLACES/cubic.fct")"
}

@test "a location pasted with its Markdown fences" {
    for name in flat.toml spiral.f3.toml spiral.kfr; do
        equal "$(printf '%s\n' '```toml' "$(cat "$PLACES/$name")" '```' | mbimport)" \
            "$(mbimport "$PLACES/$name")"
    done
}

@test "a limit past our largest becomes that, with a warning" {
    sed s/60000/10000000000/ "$PLACES/needle.ini" >far
    equal "$(mbimport far 2>&1 | sed 's/.* -i //')" 10000000000
    sed s/60000/2000000000000000/ "$PLACES/needle.ini" >far
    warns 'depth 2000000000000000 is lowered' mbimport far
    mbimport far | grep -- '-i 1000000000000000$'
}

@test "no file is taken for a format that it is not" {
    for text in 'name = "x"\nversion = "1"' 'zoom = 3\ncenter_x = 0.5' 'zoom = "2"' \
        '[location]\nlatitude = 5\nlongitude = 6' '[location]\nname = "home"' \
        'program = "other"\nlocation.real = "1"' 'real = "1"\nimag = "0"\nskew = 2' \
        'Zoom: fit\nRe: your mail' 'p { color: red }' 'struct a { type = 1; }' '(define x 1)'; do
        printf '%b\n' "$text" >foreign
        refuses 1 foreign mbimport foreign
    done
}

@test "a key that we do not know is never dropped without a word" {
    rejects transform.shear spiral.f3.toml '1a transform.shear = 2.0'
    rejects location.angle needle.ini '2a angle = 5'
    for case in 'spiral.kfr Shear: 2' 'valley.fdn shear=2' 'cubic.fct shear=2' \
        'dust.xpf (shear 2)' 'spiral.f3.toml shear = 2'; do
        sed "1a ${case#* }" "$PLACES/${case%% *}" >changed
        warns 'hear is not known' mbimport changed
    done
}

@test "another program's picture gives the location in its comment, at its own size" {
    sed '1s/^/Comment /; 2,$s/^/ /' "$PLACES/spiral.kfr" >text
    wanted=$(mbimport -w 30 -h 10 "$PLACES/spiral.kfr")
    equal "$(pgmmake 0 30 10 | pnmtopng -text text | mbimport)" "$wanted"
    for kind in -baseline -progressive; do
        pgmmake 0 30 10 | pnmtojpeg $kind -comment "$(cat "$PLACES/spiral.kfr")" >other.jpg
        equal "$(mbimport <other.jpg)" "$wanted"
    done
}

@test "mbrender draws every kind of location" {
    expect peers write_fractint_gif saved.gif 4
    for file in "$PLACES"/* saved.gif; do
        entry=()
        [[ $file != *.par ]] || entry=(--entry Askew)
        mbimport --as-drawn -w 8 "${entry[@]}" "$file" | mbrender --views - -i 50 -p Tide -o wanted.png
        mbrender "$file" --as-drawn -w 8 "${entry[@]}" -i 50 -p Tide -o - | same - wanted.png
    done
}

@test "--colors lists the palette of a location, or of each entry" {
    gives '# color -p 0000ff,ff8000,0000ff' spiral.kfr '' --colors
    gives '# color -p 000000,0080ff,000000' flat.toml '1i palette = [0, 0, 0, 0, 128, 255]' --colors
    gives '--rotate 30' spiral.kfr '/Colors/d' --colors
    printf '%s { type=mandel corners=0/4/0/3 %s }\n' A 'colors=00z<1>0z0' B '' A colors=z00 >three.par
    equal "$(mbimport --colors three.par | cut -d '#' -f 2-)" \
        "$(printf ' %s\n' 'A # color -p 0000ff,008080,00ff00' B 'A # color -p ff0000,ff0000')"
}

@test "an entry takes only 256 colours from the map that it names" {
    seq 0 299 | awk '{ print int($1 / 2), 0, 0 }' >long.map
    echo 'A { type=mandel corners=0/4/0/3 colors=@long.map }' >long.par
    mbimport --colors long.par | grep ',7e0000,7f0000,7f0000$'
}

@test "mbrender draws a location with its palette, and the picture remembers it" {
    printf 'Re: -0.75\nIm: 0.1\nZoom: 20\nIterations: 200\n' | tee bare.kfr >full.kfr
    echo "Colors: $(seq 3072 | awk '{ printf "%d,", $1 * 37 % 251 }')" >>full.kfr
    mbimport -w 40 full.kfr | mbrender --views - -p ./full.kfr -o wanted.ppm
    is_silent mbrender full.kfr -w 40 -o first.png
    pngtopnm first.png | same - <(pamtopnm wanted.ppm)
    mbrender - -w 40 -o - <full.kfr | same - first.png
    for options in '-p Tide' '--look ink' '-m gray' '--color-with mbcolor'; do
        read -ra options <<<"$options"
        is_silent mbrender full.kfr -w 40 "${options[@]}" -o got.png
        mbrender bare.kfr -w 40 "${options[@]}" -o - | same - got.png
    done
    is_silent mbrender bare.kfr -w 40 -o plain.png
    mbimport -w 40 bare.kfr | mbrender --views - -o - | same - plain.png
    rm full.kfr
    mbrender first.png -o - | same - first.png
}

@test "a palette that cannot be read costs a warning, and not the picture" {
    echo 'A { type=mandel corners=0/4/0/3 colors=@lost.map }' >lost.par
    mbrender lost.par -w 8 -o got.png 2>said
    grep 'warning: lost.par: its palette is left out: A: colors: the map lost.map' said
    mbimport -w 8 lost.par | mbrender --views - -o - | same - got.png
}

@test "Gnofract 4D's early format is refused by name" {
    printf '%s\n' 4 -0.7 0.1 0 0 0.01 0 0 0 0 0 0 256 0 '' 1 colorizer=RGB 1 1 1 >early.fct
    refuses 1 "early.fct: we do not read Gnofract 4D's early format" mbimport early.fct
}

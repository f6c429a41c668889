# A colour stage in awk: the hue is the angle at which a sample escapes.
#
#     mbcompute | mbdump --channels mu,angle | awk -f rays.awk | mbencode > rays.png

# A plain PPM begins with its size, which is known only after the last sample.
function write_frame(    i) {
    if (count)
        print "P3", width, height, 255
    for (i = 0; i < count; i++)
        print pixel[i]
    count = 0
}

function level(mu, angle) {
    return int((0.3 + 0.7 * mu / (mu + 6)) * (140 + 110 * cos(angle)))
}

BEGIN { count = 0 }

NF == 0 { write_frame(); next }

{
    width = $1 + 1
    height = $2 + 1
    mu = $3 > 0 ? $3 : 0
    if ($3 == "inf")
        pixel[count++] = "0 0 0"
    else
        pixel[count++] = level(mu, $4) " " level(mu, $4 + 2.1) " " level(mu, $4 + 4.2)
}

END { write_frame() }

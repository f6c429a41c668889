/* A file is a heading of text, the orbit as it lies in memory, and a hash of both. Its name is a
 * hash of the heading. */
#include "cmd/mbcompute/orbit/orbit_cache.h"

#include "cmd/mbcompute/exact/quad.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/base/hash.h"
#include "common/system/staging.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

/* Raise this with any change to the bytes of an orbit, or to the numbers in it. */
enum { ORBIT_FORMAT = 1 };

static const char *cache_folder;

bool orbit_cache_open(const char *folder, struct fault *fault)
{
    struct stat status;
    if (!*folder || (stat(folder, &status) ? errno == ENOTDIR : !S_ISDIR(status.st_mode)))
        return FAIL(fault, "--orbit-cache: '%s' is not a folder", folder);
    cache_folder = folder;
    return true;
}

/* It names all that can differ between machines: the order of bytes, the sizes of types, and the
 * arithmetic that the orbit is computed in. */
static char *heading_for(const char *identity)
{
    const uint32_t order = 1;
    return xformat("mbtools orbit %d %s %d %zu %s\n%s\n", ORBIT_FORMAT, MBTOOLS_VERSION,
                   *(const unsigned char *)&order, sizeof(struct packed_segment),
                   quads_run_here() ? "fma" : "mpfr", identity);
}

static char *path_for(const char *heading)
{
    return xformat("%s/%016" PRIx64 ".orbit", cache_folder,
                   hash_bytes(HASH_START, heading, strlen(heading)));
}

/* Leaves the file just after those bytes. */
static uint64_t hash_of_first(FILE *file, off_t size)
{
    uint64_t hash = HASH_START;
    char block[BUFSIZ];
    rewind(file);
    for (size_t got; size > 0 && (got = fread(block, 1, (size_t)MIN(size, BUFSIZ), file));
         size -= (off_t)got)
        hash = hash_bytes(hash, block, got);
    return hash;
}

/* Leaves a sound file just after its heading. */
static bool is_sound(FILE *file, off_t size, const char *heading)
{
    uint64_t stored;
    const uint64_t hash = hash_of_first(file, size - (off_t)sizeof stored);
    if (fread(&stored, sizeof stored, 1, file) != 1 || stored != hash)
        return false;
    rewind(file);
    while (*heading && getc(file) == (unsigned char)*heading)
        heading++;
    return !*heading;
}

void orbit_cache_load(struct reference_orbit *orbit, const char *identity)
{
    if (!cache_folder)
        return;
    char *heading = heading_for(identity), *path = path_for(heading);
    struct stat status;
    struct archive archive = {
        .file = !stat(path, &status) && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL};
    if (archive.file && !fstat(fileno(archive.file), &status) &&
        is_sound(archive.file, status.st_size, heading))
        reference_orbit_archive(orbit, &archive);
    if (archive.failed)
        die("%s could be read only once; remove it", path);
    if (archive.file)
        fclose(archive.file);
    free(path);
    free(heading);
}

static bool write_orbit(int descriptor, struct reference_orbit *orbit, char *heading)
{
    struct archive archive = {.file = fdopen(dup(descriptor), "w+b"), .writing = true};
    if (!archive.file)
        return false;
    archive_bytes(&archive, heading, strlen(heading));
    reference_orbit_archive(orbit, &archive);
    archive.failed |= fflush(archive.file) != 0;
    uint64_t hash = hash_of_first(archive.file, ftello(archive.file));
    archive.failed |= fseeko(archive.file, 0, SEEK_END) != 0;
    archive_bytes(&archive, &hash, sizeof hash);
    return !fclose(archive.file) && !archive.failed;
}

/* Makes the folders that a path leads through. What fails here will fail again, with its reason,
 * when the file is made. */
static void make_folders(char *path)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
}

static bool write_file(char *path, struct reference_orbit *orbit, char *heading)
{
    struct staging staging;
    make_folders(path);
    if (!staging_begin(&staging, path))
        return false;
    if (write_orbit(staging.draft->descriptor, orbit, heading))
        return staging_commit(&staging);
    staging_abandon(&staging);
    return false;
}

void orbit_cache_store(struct reference_orbit *orbit, const char *identity)
{
    static bool warned;
    if (!cache_folder || !reference_orbit_has_grown(orbit))
        return;
    char *heading = heading_for(identity), *path = path_for(heading);
    if (!write_file(path, orbit, heading) && !warned) {
        warning("cannot keep the orbit in %s: %s", cache_folder, strerror(errno));
        warned = true;
    }
    free(path);
    free(heading);
}

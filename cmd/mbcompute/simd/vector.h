/*
 * The vectors that every *_tmpl.h file is written in. A template is compiled once for each
 * instruction set, by a file of isa/ that includes one of avx2.h, avx512.h, neon.h or plain.h
 * first. A template that is opened alone, as by an editor, gets plain.h.
 */
#pragma once

#ifndef LANES
#include "cmd/mbcompute/simd/plain.h"
#endif

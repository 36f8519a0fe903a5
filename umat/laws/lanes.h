/* Eight numbers at a time, in single precision. Functions take pointers, because vectors may not be passed between
 * builds for different processors. */
#ifndef BLADELIFE_LANES_H
#define BLADELIFE_LANES_H

#include <stdint.h>

enum { LANES = 8 };

typedef float Lanes __attribute__((vector_size(LANES * sizeof(float)), aligned(sizeof(float))));
typedef int32_t Bits __attribute__((vector_size(LANES * sizeof(float))));

#define WHERE(mask, a, b) ((Lanes)(((mask) & (Bits)(a)) | (~(mask) & (Bits)(b))))
#define LARGER(a, b) WHERE((a) > (b), a, b)
#define SMALLER(a, b) WHERE((a) < (b), a, b)
#define ALL(value) ((Lanes){0} + (float)(value))

/* x becomes log2 x, by the series of atanh((m - 1) / (m + 1)) for its mantissa m. */
static inline void to_log2(Lanes *x) {
    Bits exponent = ((Bits)*x - 0x3f3504f3) >> 23; /* leaves a mantissa from sqrt(1/2) to sqrt(2) */
    Lanes mantissa = (Lanes)((Bits)*x - exponent * (1 << 23));
    Lanes s = (mantissa - 1) / (mantissa + 1);
    Lanes s2 = s * s;
    Lanes series = 1 + s2 * (1 / 3.f + s2 * (1 / 5.f + s2 * (1 / 7.f + s2 * (1 / 9.f))));
    *x = __builtin_convertvector(exponent, Lanes) + 2.8853900818f * s * series; /* 2 / ln 2 */
}

/* x becomes 2^x, or 0 below 2^-90. */
static inline void to_exp2(Lanes *x) {
    Lanes y = LARGER(*x, ALL(-90));
    Bits whole = __builtin_convertvector(y - 0.5f, Bits);
    Lanes t = (y - __builtin_convertvector(whole, Lanes)) * 0.6931471806f; /* 2^y = 2^whole e^t */
    Lanes tail = 1 / 24.f + t * (1 / 120.f + t * (1 / 720.f + t * (1 / 5040.f)));
    Lanes rest = 1 + t * (1 + t * (1 / 2.f + t * (1 / 6.f + t * tail))); /* Taylor's series of e^t */
    Bits power = (Bits)rest + whole * (1 << 23);                         /* adds to the exponent's bits */
    *x = WHERE(*x > -90, power, ALL(0));
}

#endif

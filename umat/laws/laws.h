/* The material laws of BladeLife: linked into CalculiX, and loaded by Python through ctypes.
 *
 * Stresses are in ply axes: 1 along the fibre, 2 across it, 3 through the thickness. They are in the unit of the card's
 * moduli and strengths, which is Pa from Python. A utilisation is a peak stress over its static strength.
 * ccx_bridge/materials/card.py writes the Card; docs/umat.md lists its constants. */
#ifndef BLADELIFE_LAWS_H
#define BLADELIFE_LAWS_H

#include <stdint.h>

enum { FIBRE_TENSION, FIBRE_COMPRESSION, MATRIX_TENSION, MATRIX_COMPRESSION, SHEAR, MODES };
enum { FIBRE, TRANSVERSE, IN_PLANE_SHEAR, DIRECTIONS };
enum { TENSION, COMPRESSION, SENSES };
enum { NO_LIFE_MODEL, GOODMAN, HARRIS, SN_CURVES };
enum { HOLD_STATE, UPDATE_STATE };
enum { PLY_STRESSES = 5 }; /* 11 22 12 13 23 */
enum { MAX_RAYS = 10 };

/* Vector instructions are chosen at run time, so that one binary runs on every x86-64. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define VECTORISED
#endif

/* One S-N curve in the constant-life diagram: its point at one cycle, which shrinks as N^-exponent. */
typedef struct { double mean, amplitude, exponent; } Ray;

typedef struct {
    double model;
    double slope;   /* GOODMAN */
    double a, b, f; /* HARRIS */
    double rays;    /* SN_CURVES: how many, ordered from tension to compression */
} Life;

/* All doubles, so that the constants of *USER MATERIAL are a Card as they stand. */
typedef struct {
    double law;              /* HOLD_STATE or UPDATE_STATE */
    double cycle_rate;       /* cycles per unit of step time */
    double stress_ratio;     /* R of those cycles */
    double e1, e2, e3;       /* Young's moduli */
    double nu12;             /* Poisson's ratio */
    double g12, g13, g23;    /* shear moduli */
    double isotropic;        /* non-zero: any failure takes all stiffness */
    double failed_stiffness; /* share of a modulus that a failure leaves */
    double strength[MODES];  /* 0: the mode is not assessed */
    struct { double alpha, beta; } strength_curve[MODES];                 /* 0: linear loss */
    struct { double lambda, gamma, strain; } stiffness_curve[DIRECTIONS]; /* 0: no gradual loss */
    Life life[DIRECTIONS];
    Ray ray[DIRECTIONS][MAX_RAYS];
    double interaction; /* the exponent 1 / nu of the interaction rule; 0: the linear rule */
    struct {
        double most;  /* the share of the modulus that is lost at a Miner sum of 1; 0: none */
        double onset; /* the Miner sum D0 at which the loss sets in */
    } softening[DIRECTIONS]; /* of a modulus without a stiffness curve */
} Card;

/* Losses are shares of the new value, so all zeros is a new ply. */
typedef struct {
    double strength_loss[MODES];
    double stiffness_loss[DIRECTIONS];
    double failed; /* bit k is set once mode k has failed */
} State;

static inline int has_failed(const State *state, int mode) { return (int)state->failed >> mode & 1; }
static inline void set_failed(State *state, int modes) { state->failed = (int)state->failed | modes; }
static inline int tension_mode(int direction) { return 2 * direction; }
static inline int compression_mode(int direction) {
    return direction == IN_PLANE_SHEAR ? SHEAR : 2 * direction + 1;
}

static inline int has_strength_curve(const Card *card, int direction) {
    return card->strength_curve[tension_mode(direction)].alpha > 0 ||
           card->strength_curve[compression_mode(direction)].alpha > 0;
}

/* stiffness.c */
typedef struct {
    double q11, q22, q12, q66; /* the reduced stiffnesses of plane stress */
    double g13, g23, e3;       /* the moduli out of the plane */
} Stiffness;
int direction_is_lost(const Card *card, const State *state, int direction);
double stiffness_left(const Card *card, const State *state, int direction);
Stiffness ply_stiffness(const Card *card, const State *state);

/* Strains (shears as angles) and stresses in the order 11 22 12 13 23 33. */
static inline void ply_stress(const Stiffness *q, const double strain[6], double stress[6]) {
    stress[0] = q->q11 * strain[0] + q->q12 * strain[1];
    stress[1] = q->q12 * strain[0] + q->q22 * strain[1];
    stress[2] = q->q66 * strain[2];
    stress[3] = q->g13 * strain[3];
    stress[4] = q->g23 * strain[4];
    stress[5] = q->e3 * strain[5];
}

/* life.c */
double log_life(const Card *card, int direction, double mean, double amplitude);

/* degradation.c */
void apply_cycles(const Card *card, State *state, int direction, double mean, double amplitude, double cycles);
double use_in_tension(const Card *card, int direction, double mean, double amplitude);
void apply_among(const Card *card, State *state, int direction, double mean, double amplitude, double cycles,
                 double u_max);
void soften_by_damage(const Card *card, State *state, int direction, double damage);

/* hashin.c */
void inverse_strengths(const Card *card, const State *state, double inverse[MODES]);
void hashin(const double inverse[MODES], const double stress[DIRECTIONS], double index[MODES]);
int failing_modes(const double index[MODES]);

/* rainflow.c */
int64_t rainflow(const double *series, int64_t length, int64_t *stack, int64_t *first, int64_t *second, double *count);

#endif

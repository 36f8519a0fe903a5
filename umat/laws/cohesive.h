/* Traction-separation laws. Jumps and tractions are in the order: two shears, then the opening.
 * ccx_bridge/materials/cohesive.py writes the CohesiveCard; docs/umat.md lists its constants. */
#ifndef BLADELIFE_COHESIVE_H
#define BLADELIFE_COHESIVE_H

enum { BILINEAR = 2, EXPONENTIAL, BROKEN }; /* they go on from a ply's laws, so the first constant tells cards apart */
enum { TIP, BRIDGING, SPRINGS };
enum { OPENING = 2 };

typedef struct {
    double normal_strength, shear_strength; /* the tractions at which damage starts in pure opening and pure shear */
    double g1c, g2c;                        /* the toughness in modes I and II, as energy per area */
    double eta;                             /* the exponent of Benzeggagh and Kenane (1996) */
    double stiffness;                       /* K in opening, as traction per jump */
} Spring;

typedef struct {
    double law;
    /* These three are for the UMAT alone. */
    double thickness;       /* of the element */
    double viscosity;       /* in step time */
    double cycle_rate;      /* cycles per unit of step time */
    Spring spring[SPRINGS]; /* side by side; a stiffness of 0 leaves the second out */
    struct {
        double ratio;    /* R of the cycles */
        double gamma;    /* the cycles to failure at the endurance limit */
        double epsilon;  /* the endurance limit over the strength, in opening at R = -1 */
        double eta;      /* the brittleness, which scales the exponent beta */
        double p_offset; /* p - beta */
    } fatigue;           /* CF20 */
} CohesiveCard;

/* All zeros is a new interface. */
typedef struct {
    double loss[SPRINGS]; /* the share of each spring's secant stiffness that is lost in opening */
    double shear_loss;    /* the same for the tip in shear */
    double damage;        /* the share of the tip's toughness that is spent */
} CohesiveState;

typedef struct {
    double traction[3];
    double secant[3];     /* traction / jump */
    double tangent[3][3]; /* d(traction i) / d(jump j) */
    double reach;         /* the jump over the one at which damage goes on */
    double mix;           /* the mode mix B: the share of shear in the stored energy */
} Response;

/* `share` is how much of the new damage takes effect: 1, unless there is viscosity. */
Response cohesive_response(const CohesiveCard *card, const CohesiveState *old, const double jump[3], double share,
                           CohesiveState *state);
void cohesive_fatigue_rates(const CohesiveCard *card, const CohesiveState *state, const double jump[3],
                            double rate[SPRINGS]);
void cohesive_add_damage(const CohesiveCard *card, CohesiveState *state, const double jump[3],
                         const double added[SPRINGS]);

#endif

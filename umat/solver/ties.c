/* The ties across a parted bond line. Each is a weighted sum of displacements of brick nodes: its jump. The same
 * weights spread its force over those nodes. The matrix knows nothing of them; ccx_bridge/solver/session.py closes
 * them. */
#include <stdlib.h>

#include "session.h"

/* A place is BRICK_NODES * element + the node's number in the brick. */
static int node_at(const Session *session, int64_t place) {
    return brick_nodes(session->model, place / BRICK_NODES)[place % BRICK_NODES] - 1;
}

void send_coordinates(const Session *session, int channel, int64_t count) {
    int64_t *places = received(channel, count, sizeof(int64_t));
    for (int64_t k = 0; k < count; k++)
        transfer(channel, session->model->co + 3 * node_at(session, places[k]), sizeof(double[3]), 1);
    free(places);
}

void receive_ties(Session *session, int channel, int64_t count) {
    Ties *ties = &session->ties;
    free(ties->starts);
    free(ties->dofs);
    free(ties->weights);
    ties->count = count;
    ties->starts = received(channel, count + 1, sizeof(int64_t));
    ties->dofs = received(channel, ties->starts[count], sizeof(int64_t));
    ties->weights = received(channel, ties->starts[count], sizeof(double));
}

void add_tie_force(const Session *session, int64_t tie, const Sides *force, Sides *at_equations) {
    const Ties *ties = &session->ties;
    for (int64_t k = ties->starts[tie]; k < ties->starts[tie + 1]; k++) {
        int node = node_at(session, ties->dofs[k] / 3);
        FOR_TERMS(term, session, node, ties->dofs[k] % 3)
            add_scaled(&at_equations[term->equation], ties->weights[k] * term->weight, force);
    }
}

void add_tie_jump(const Session *session, int64_t tie, const Sides *at_equations, Sides *jump) {
    const Ties *ties = &session->ties;
    for (int64_t k = ties->starts[tie]; k < ties->starts[tie + 1]; k++) {
        int node = node_at(session, ties->dofs[k] / 3);
        FOR_TERMS(term, session, node, ties->dofs[k] % 3)
            add_scaled(jump, ties->weights[k] * term->weight, &at_equations[term->equation]);
    }
}

/* One triangle of F = B K^-1 B': the jumps of all ties under a unit force on each. */
void send_flexibility(const Session *session, int channel) {
    const Ties *ties = &session->ties;
    Loads loads = {(int)ties->count, 0, NULL};
    for (int filling = 0; filling < 2; filling++) { /* count the entries, then list them */
        if (filling) {
            loads.entries = allocate(loads.count, sizeof(Load));
            loads.count = 0;
        }
        for (int tie = 0; tie < ties->count; tie++)
            for (int64_t k = ties->starts[tie]; k < ties->starts[tie + 1]; k++) {
                int node = node_at(session, ties->dofs[k] / 3);
                FOR_TERMS(term, session, node, ties->dofs[k] % 3) {
                    if (filling)
                        loads.entries[loads.count] = (Load){term->equation, tie, ties->weights[k] * term->weight};
                    loads.count++;
                }
            }
    }
    double *products = allocate(ties->count * ties->count, sizeof(double));
    flexibility_of(&loads, products);
    transfer(channel, products, ties->count * ties->count * sizeof(double), 1);
    free(products);
    free(loads.entries);
}

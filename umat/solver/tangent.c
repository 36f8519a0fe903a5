/* The material part of a brick's stiffness under large deflection, which is over half of a Newton step in CalculiX.
 *
 * For two nodes whose shape functions have the gradients g and h, it is  K_ij = F_im C_mknl F_jn g_k h_l,  with F the
 * deformation gradient. CalculiX works all of that out for each of the 210 pairs at a point. F C F is the same for
 * them all, so here it is kept from the first pair. */
#include "solver.h"

static void push_forward(const double slopes[3][3], const double packed[21], double pushed[9][9]) {
    static const int voigt[3][3] = {{0, 3, 4}, {3, 1, 5}, {4, 5, 2}};
    double half[3][3][3][3]; /* F_im C_mknl as [l][k][n][i] */
    for (int l = 0; l < 3; l++)
        for (int k = 0; k < 3; k++)
            for (int n = 0; n < 3; n++) {
                double c[3];
                for (int m = 0; m < 3; m++) {
                    int a = voigt[m][k];
                    int b = voigt[n][l];
                    c[m] = packed[a > b ? a * (a + 1) / 2 + b : b * (b + 1) / 2 + a];
                }
                for (int i = 0; i < 3; i++)
                    half[l][k][n][i] = c[i] + slopes[0][i] * c[0] + slopes[1][i] * c[1] + slopes[2][i] * c[2];
            }
    for (int kl = 0; kl < 9; kl++)
        for (int j = 0; j < 3; j++)
            for (int i = 0; i < 3; i++) {
                double (*h)[3] = half[kl / 3][kl % 3];
                pushed[kl][3 * j + i] =
                    h[j][i] + slopes[0][j] * h[0][i] + slopes[1][j] * h[1][i] + slopes[2][j] * h[2][i];
            }
}

/* Arrays are Fortran's: `products` is g_k h_l, `slopes` is F - I, and `row` and `column` count from 1. */
void __wrap_anisonl_(const double products[9], const double slopes[3][3], const double packed[21],
                     double stiffness[BRICK_DOFS][BRICK_DOFS], const int *row, const int *column,
                     const double *weight) {
    static _Thread_local double pushed[9][9];
    if (*row == 1 && *column == 1) push_forward(slopes, packed, pushed);
    double block[9] = {0};
    for (int kl = 0; kl < 9; kl++)
        for (int ij = 0; ij < 9; ij++) block[ij] += pushed[kl][ij] * products[kl];
    for (int j = 0; j < 3; j++)
        for (int i = 0; i < 3; i++) stiffness[*column - 1 + j][*row - 1 + i] += *weight * block[3 * j + i];
}
